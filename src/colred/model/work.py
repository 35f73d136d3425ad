"""A clock that runs on counted work, so that a search cut by it is the same in every run."""

import threading

_TICKS = 10**9


class _Clock(threading.local):
    ticks = 0
    """Whole numbers, so that a difference does not depend on what came before."""


_clock = _Clock()


def charge(work: float) -> None:
    """Count work to this thread, in units of about one second of a core."""
    _clock.ticks += int(work * _TICKS)


class WorkMeter:
    """Reads what its thread has been charged since it was made."""

    def __init__(self) -> None:
        self._start = _clock.ticks

    @property
    def work(self) -> float:
        return (_clock.ticks - self._start) / _TICKS
