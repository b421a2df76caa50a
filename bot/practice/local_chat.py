"""A chat with the real handlers and store, but no network, and a clock that can be moved."""

import uuid
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from handlers.assistant import Assistant
from handlers.context import Setup
from handlers.messages import IncomingFile, Message
from handlers.timeline.jobs import LookUpVideos
from storage.tables import Due
from storage.upgrade import open_store


class Account(NamedTuple):
    id: int
    name: str
    language: str = "id"


class Delivery(NamedTuple):
    chat_id: int
    text: str
    buttons: list[tuple[str, str]]  # label and data
    file_name: str
    content: bytes


class LocalChat:
    def __init__(
        self, folder: Path, now: datetime, setup: Setup, look_up: LookUpVideos | None = None
    ) -> None:
        self.now, self.look_up = now, look_up
        self.assistant = Assistant(open_store(folder, now), lambda: self.now, setup)
        self.unreachable: set[int] = set()

    def message(self, account: Account, text: str, *, file: tuple[str, bytes] | None, button: str) -> Message:
        return Message(
            chat_id=account.id,
            person_id=account.id,
            person_name=account.name,
            language=account.language,
            sent_at=self.now,
            text=text,
            button=button,
            file=IncomingFile("", file[0], len(file[1])) if file else None,
        )

    def send(
        self, account: Account, text: str = "", *, file: tuple[str, bytes] | None = None, button: str = ""
    ) -> list[Delivery]:
        return self.post(self.message(account, text, file=file, button=button), file[1] if file else None)

    def post(self, message: Message, data: bytes | None = None) -> list[Delivery]:
        assistant = self.assistant
        assistant.accept({uuid.uuid4().hex: message})
        while waiting := assistant.next_from(message.person_id or message.chat_id):
            assistant.handle(*waiting, data if assistant.wants_file(waiting[1]) else None)
        return self.settle()

    def settle(self) -> list[Delivery]:
        """Does all that is due or queued, and returns what the bot sent."""
        assistant, sent, busy = self.assistant, [], True
        while busy:
            assistant.tick(self.now)
            busy = False
            while planned := assistant.next_job(self.look_up):
                job_id, plan = planned
                try:
                    assistant.finish_job(job_id, plan, plan.work())
                    busy = True
                except Exception as error:
                    assistant.job_failed(job_id, error)
            sent += self._drain(broadcast=False) + self._drain(broadcast=True)
        return sent

    def _drain(self, *, broadcast: bool) -> list[Delivery]:
        assistant, sent = self.assistant, []
        while waiting := assistant.next_message(broadcast=broadcast, skipping=set()):
            row = waiting[0]
            if row.chat_id in self.unreachable:
                assistant.undeliverable(row, chat_is_gone=True)
                continue
            content = assistant.store.files.get(row.file) if row.file else row.content or b""
            buttons = [(label, data) for keys in row.buttons for label, data in keys]
            if row.text or row.file_name:
                sent.append(Delivery(row.chat_id, row.text, buttons, row.file_name, content))
            assistant.delivered(*waiting)
        return sent

    def next_due(self) -> datetime | None:
        with self.assistant.store.reading() as records:
            dues = records.all(Due, Due.at > self.now, Due.kind != "erasure", done=False)
            return min((due.at for due in dues), default=None)

    def wait_until(self, at: datetime) -> list[Delivery]:
        """Stops at each due time on the way, as a running bot would."""
        sent = []
        while self.now < at:
            self.now = min(at, self.next_due() or at)
            sent += self.settle()
        return sent

    def close(self) -> None:
        self.assistant.store.close()
