"""Telegram's flood limits, and how long to wait after a failure."""

import warnings
from dataclasses import dataclass
from datetime import timedelta
from time import monotonic

from telegram.error import RetryAfter


@dataclass(frozen=True)
class Pace:
    """Seconds between messages, a little inside the limits: 1 a second, 20 a minute, 30 a second."""

    chat: float = 1.0
    group: float = 3.1
    overall: float = 1 / 28
    first_retry: float = 0.5
    tick: float = 1.0

    def backoff(self, attempt: int) -> float:
        return self.first_retry * min(1 << min(attempt, 10), 120)


class Pacer:
    def __init__(self, pace: Pace) -> None:
        self.pace = pace
        self.free_at = 0.0
        self.chats_free_at: dict[int, float] = {}

    def resting_chats(self) -> set[int]:
        now = monotonic()
        self.chats_free_at = {chat: at for chat, at in self.chats_free_at.items() if at > now}
        return set(self.chats_free_at)

    def until_a_chat_is_free(self) -> float:
        return max(0.005, min(self.chats_free_at.values(), default=float("inf")) - monotonic())

    def sending(self, chat_id: int) -> None:
        self.free_at = max(self.free_at, monotonic() + self.pace.overall)
        self.chats_free_at[chat_id] = float("inf")

    def sent(self, chat_id: int, extra_wait: float = 0) -> None:
        """Counted from the answer, since the request may have been slow to arrive."""
        gap = self.pace.group if chat_id < 0 else self.pace.chat
        self.chats_free_at[chat_id] = monotonic() + max(gap, extra_wait)


def seconds_to_wait(error: RetryAfter) -> float:
    with warnings.catch_warnings(action="ignore"):  # the library is changing this from int to timedelta
        wait = error.retry_after
    return wait.total_seconds() if isinstance(wait, timedelta) else wait
