"""Runs jobs. Scoring goes to another process, so that it never holds up the chat."""

import asyncio
import multiprocessing
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

from bot.pulse import Pulse
from bot.worker_process import settle_in
from handlers.assistant import Assistant
from handlers.timeline.jobs import LookUpVideos

_IDLE_SECONDS = 1
_BREATH_SECONDS = 0.5  # lets a burst of logs share one rescoring


class Worker:
    def __init__(self, assistant: Assistant, pulse: Pulse, look_up: LookUpVideos | None) -> None:
        self.assistant, self.pulse, self.look_up = assistant, pulse, look_up
        self.pool: ProcessPoolExecutor | None = None

    async def step(self) -> None:
        planned = await asyncio.to_thread(self.assistant.next_job, self.look_up)
        if not planned:
            await self.pulse.wait("jobs", _IDLE_SECONDS)
            return
        job_id, plan = planned
        try:
            outcome = await (self._elsewhere(plan.work) if plan.heavy else asyncio.to_thread(plan.work))
            await asyncio.to_thread(self.assistant.finish_job, job_id, plan, outcome)
        except Exception as error:
            await asyncio.to_thread(self.assistant.job_failed, job_id, error)
        self.pulse.beat()
        if plan.heavy:
            await asyncio.sleep(_BREATH_SECONDS)

    async def _elsewhere(self, work: Callable[[], object]) -> object:
        self.pool = self.pool or ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), settle_in)
        try:
            return await asyncio.wrap_future(self.pool.submit(work))
        except BrokenExecutor:
            self.pool = None
            raise

    def stop(self) -> None:
        """A job that is cut off is still in the queue at the next start."""
        if self.pool:
            for child in multiprocessing.active_children():
                child.terminate()
            self.pool.shutdown(cancel_futures=True)
