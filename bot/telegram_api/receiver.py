"""Works through the inbox: each sender's messages in order, and senders side by side."""

import asyncio
import errno
import logging

import telegram
from sqlalchemy.exc import OperationalError
from telegram.error import BadRequest, RetryAfter, TelegramError

from bot.logbook import describe
from bot.pulse import Pulse
from bot.telegram_api.pacing import Pace, seconds_to_wait
from handlers.assistant import Assistant
from handlers.messages import Message
from scoring.logs import limits
from storage.queues import waiting_senders

_HANDLER_TRIES = 3
_DOWNLOAD_TRIES = 6
_DOWNLOAD_SECONDS = 180
_AT_ONCE = 3  # handlers share one writer; more threads would only wait for it
_logger = logging.getLogger(__name__)


class BrokenDownload(Exception):
    pass


def is_the_machines_fault(error: Exception) -> bool:
    """A full or failing disk is no reason to give up on a message."""
    trouble = (errno.ENOSPC, errno.EDQUOT, errno.EIO, errno.EROFS, errno.EFBIG, errno.EMFILE, errno.ENOMEM)
    cause = getattr(getattr(error, "orig", None), "sqlite_errorname", "")
    if isinstance(error, OperationalError):
        return cause.startswith(
            ("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_BUSY", "SQLITE_CANTOPEN", "SQLITE_READONLY")
        )
    return isinstance(error, OSError) and error.errno in trouble


class Receiver:
    def __init__(self, bot: telegram.Bot, assistant: Assistant, pulse: Pulse, pace: Pace) -> None:
        self.bot, self.assistant, self.pulse, self.pace = bot, assistant, pulse, pace
        self.serving: dict[int, asyncio.Task[None]] = {}
        self.handlers = asyncio.Semaphore(_AT_ONCE)

    async def step(self) -> None:
        for sender_id in await asyncio.to_thread(self._waiting):
            if sender_id not in self.serving:
                self.serving[sender_id] = asyncio.create_task(self._serve(sender_id))
        await self.pulse.wait("inbox", 1)

    def _waiting(self) -> list[int]:
        with self.assistant.store.reading() as records:
            return waiting_senders(records)

    async def _serve(self, sender_id: int) -> None:
        try:
            while waiting := await asyncio.to_thread(self.assistant.next_from, sender_id):
                await self._handle(*waiting)
                self.pulse.beat()
        except Exception as error:
            _logger.error("A message cannot be stored now, and stays in the inbox: %s", describe(error))
            await asyncio.sleep(self.pace.backoff(2))
        finally:
            del self.serving[sender_id]

    async def _handle(self, update_id: int, message: Message) -> None:
        if message.garbled:
            await asyncio.to_thread(self.assistant.park, update_id, message)
            return
        try:
            wanted = bool(message.file) and await asyncio.to_thread(self.assistant.wants_file, message)
            data = await self._download(message) if wanted else None
        except BrokenDownload:
            _logger.error("The file of update %s cannot be downloaded", update_id)
        else:
            for attempt in range(_HANDLER_TRIES):
                try:
                    async with self.handlers:
                        await asyncio.to_thread(self.assistant.handle, update_id, message, data)
                    return
                except Exception as error:
                    if is_the_machines_fault(error):
                        raise
                    _logger.exception("Update %s failed", update_id)
                    await asyncio.sleep(self.pace.backoff(attempt))
        await asyncio.to_thread(self.assistant.park, update_id, message)

    async def _download(self, message: Message) -> bytes | None:
        assert message.file
        for attempt in range(_DOWNLOAD_TRIES):
            wait = self.pace.backoff(attempt)
            try:
                async with asyncio.timeout(_DOWNLOAD_SECONDS):
                    file = await self.bot.get_file(message.file.reference)
                    message.file.size = file.file_size or 0
                    if message.file.size > limits.FILE_BYTES:
                        return None
                    data = bytes(await file.download_as_bytearray(read_timeout=60))
                if len(data) >= message.file.size:
                    return data
            except BadRequest as error:
                if "too big" in error.message:
                    message.file.size = limits.FILE_BYTES + 1
                    return None
                if attempt >= _HANDLER_TRIES - 1:
                    break
            except RetryAfter as error:
                wait = seconds_to_wait(error)
            except (TelegramError, TimeoutError, RuntimeError) as error:
                _logger.warning("A download failed and will be tried again: %s", describe(error))
            await asyncio.sleep(wait)
        raise BrokenDownload
