"""The real bot against the loopback server: in a thread with a clock to move, or as a process to kill."""

import asyncio
import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from bot.service import Service
from bot.settings import Settings, open_assistant
from bot.telegram_api.pacing import Pace
from handlers.committee.opening import open_contest
from scoring.rules.editing import new_edition
from scoring.rules.loading import rules_source
from storage.queues import ready_jobs
from storage.tables import Inbox, Outbox
from tests.support.bot_api import TOKEN, until
from tests.support.club import ADMIN, Club

QUICK = Pace(chat=0, group=0, overall=0, first_retry=0.01, tick=0.05)


class TelegramClub(Club):
    def __init__(self, api, folder, **settings):
        super().__init__()
        self.api, self.now, self.thread, self.taken = api, datetime(2020, 1, 1, tzinfo=UTC), None, 0
        self.settings = Settings(
            token=TOKEN,
            admins={ADMIN},
            data=folder,
            api_url=api.url,
            youtube_url=f"{api.url}/youtube",
            **settings,
        )
        self.assistant = open_assistant(self.settings, lambda: self.now)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
        self.assistant.store.close()

    def start(self):
        """With nothing from the last run but the data folder."""
        self.service = Service(self.settings, open_assistant(self.settings, lambda: self.now), QUICK)
        self.loop = asyncio.new_event_loop()
        self.task = self.loop.create_task(self.service.run())

        def run():
            with suppress(asyncio.CancelledError):
                self.loop.run_until_complete(self.task)
            self.loop.run_until_complete(self.loop.shutdown_default_executor())
            self.loop.close()

        self.thread = threading.Thread(target=run)
        self.thread.start()
        self.settle(ticking=True)

    def stop(self):
        if self.thread:
            self.loop.call_soon_threadsafe(self.task.cancel)
            self.thread.join()
            self.service.assistant.store.close()
            self.thread = None

    def restart(self):
        self.stop()
        self.start()

    def post(self, who, **content):
        self.api.post(who, date=self.now.timestamp(), **content)
        if self.thread:
            self.settle()

    def wait_until(self, at):
        self.now = at
        if self.thread:
            self.settle(ticking=True)

    def settle(self, *, ticking=False):
        def is_idle():
            if self.api.updates:
                return False
            with self.assistant.store.reading() as records:
                waiting = records.count(Inbox, state="waiting") + records.count(Outbox, state="waiting")
                return not waiting and not (ticking and ready_jobs(records, self.now))

        if ticking:
            until(lambda: self.service.poller.heard_until == self.now)
        for _ in range(1 + 2 * ticking):
            threading.Event().wait(3 * QUICK.tick * ticking)
            until(is_idle)
        for delivery in self.api.sent[self.taken :]:
            self.received[delivery.chat_id].append(delivery)
            self.taken += 1


class BotProcess:
    """`panitia run`, on an edition of IMOTA that ended an hour ago."""

    def __init__(self, api, folder, *, started_hours_ago=25):
        self.api, self.process, self.output = api, None, []
        self.environment = os.environ | {
            "PANITIA_TOKEN": TOKEN,
            "PANITIA_ADMINS": str(ADMIN),
            "PANITIA_DATA": str(folder),
            "PANITIA_API_URL": api.url,
        }
        self.assistant = open_assistant(Settings(data=folder, admins={ADMIN}))
        self.start_time = datetime.now(UTC).replace(second=0, microsecond=0) - timedelta(
            hours=started_hours_ago
        )
        with self.assistant.writing() as ctx:
            open_contest(
                ctx, new_edition(rules_source("imota-2024"), "uji", self.start_time), allow_past=True
            )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()
        self.assistant.store.close()

    def start(self):
        command = [sys.executable, "-m", "bot", "run"]
        self.process = subprocess.Popen(command, env=self.environment, stderr=subprocess.PIPE, text=True)
        threading.Thread(target=self.output.extend, args=(self.process.stderr,), daemon=True).start()

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.wait()

    def terminate(self):
        self.process.send_signal(signal.SIGTERM)
        return self.process.wait(30)

    def command(self, *arguments, **settings):
        command = [sys.executable, "-m", "bot", *map(str, arguments)]
        return subprocess.run(
            command, env=self.environment | settings, capture_output=True, text=True, timeout=60
        )

    def rows(self, table, **equal):
        with self.assistant.store.reading() as records:
            return records.all(table, **equal)
