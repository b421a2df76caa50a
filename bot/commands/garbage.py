"""Python's garbage collector, and the commands that are quicker without it."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def uncollected() -> Iterator[None]:
    """For work whose objects all live until the process ends: searching them for garbage only costs time."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def abandon(*objects: object) -> None:
    """Inside `uncollected`: leaves them to the system, which frees millions much sooner than Python does."""
    cycle = list(objects)
    cycle.append(cycle)
