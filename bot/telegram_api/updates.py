"""A Telegram update, as the handlers' `Message`."""

import logging
from contextlib import suppress
from datetime import datetime
from typing import Any

import msgspec
import telegram

from handlers.messages import IncomingFile, Message

_logger = logging.getLogger(__name__)


def read_update(raw: dict[str, Any], now: datetime) -> tuple[str, Message] | None:
    """With a key that tells a repeat. The update's id cannot serve: it starts anew after an idle week."""
    try:
        keyed = _to_message(telegram.Update.de_json(raw, None), now)
        msgspec.json.decode(msgspec.json.encode(keyed), type=tuple[str, Message] | None)  # as the inbox will
    except Exception:
        _logger.exception("Update %s cannot be read", raw["update_id"])
        with suppress(LookupError, TypeError, ValueError):
            if (chat_id := int(raw["message"]["chat"]["id"])) > 0:
                garbled = Message(chat_id=chat_id, person_id=chat_id, sent_at=now, garbled=True)
                return f"garbled {chat_id} {raw['update_id']}", garbled
        return None
    return keyed


def _to_message(update: telegram.Update, now: datetime) -> tuple[str, Message] | None:
    if press := update.callback_query:
        source = press.message
        message = Message(
            chat_id=source.chat.id if source else press.from_user.id,
            sent_at=now,  # a press has no date, and Telegram keeps it only for 150 seconds
            button=press.data or "?",
            message_id=source.message_id if source else None,
        )
        return f"press {press.id}", _from(press.from_user, message)
    sent = update.effective_message
    if not sent:
        return None
    links = [entity.url for entity in (*sent.entities, *sent.caption_entities) if entity.url]
    edited = bool(update.edited_message or update.edited_channel_post)
    message = Message(
        chat_id=sent.chat.id,
        chat_title=sent.chat.title or "",
        sent_at=(edited and sent.edit_date) or sent.date,
        text=sent.text or sent.caption or "",
        links=links,
        album=sent.media_group_id or "",
        edited=edited,
        moved_to=sent.migrate_to_chat_id,
    )
    # An edit that swaps the file is a new upload; one that only touches its caption is a repeat.
    version = str(int(message.sent_at.timestamp())) + "e" * edited
    if file := sent.document or (sent.photo[-1] if sent.photo else None):
        name = sent.document.file_name if sent.document else ""
        message.file = IncomingFile(file.file_id, name or "", file.file_size or 0)
        version = file.file_unique_id
    if sent.from_user and not sent.sender_chat:
        message = _from(sent.from_user, message)
    if not (message.is_private or message.moved_to or message.text.startswith("/")):
        return None
    return f"{sent.chat.id} {sent.message_id} {version}", message


def _from(user: telegram.User, message: Message) -> Message:
    message.person_id = user.id
    message.person_name = user.full_name
    message.language = user.language_code or ""
    return message
