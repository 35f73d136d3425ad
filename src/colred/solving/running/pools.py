"""Where turns run: on the calling thread or on threads of this process."""

import os
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, Protocol

from colred.engines.search import Outcome, Search, Turn, Unit
from colred.model import StoppedError
from colred.solving.running.job import Job

if TYPE_CHECKING:
    from concurrent.futures import Future

LOCAL_TURNS = (0.005, 0.25)


class Reply(NamedTuple):
    unit: Unit
    outcome: Outcome
    seconds: float


class Pool(Protocol):
    """Gives exactly one reply for each turn that is started."""

    def slots(self, search: Search) -> int:
        """How many turns can run at once, just now."""

    def turn_range(self) -> tuple[float, float]:
        """The shortest turn that is worth its overhead, and the longest that is needed."""

    def start(self, job: Job, unit: Unit, turn: Turn) -> None: ...

    def collect(self, timeout: float) -> Reply | None:
        """The next reply. What a turn raised is raised here."""

    def hurry(self) -> None:
        """The `stop` of the running turns has fired: tell those that cannot poll it."""

    def abandon(self) -> None:
        """Discard the replies that are still due."""

    def close(self) -> None: ...


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def take_turn(search: Search, unit: Unit, turn: Turn) -> Reply:
    began = time.perf_counter()
    try:
        outcome = search.run(unit, turn)
    except StoppedError:
        if not turn.stop():
            raise
        outcome = Outcome(rest=[unit])
    return Reply(unit, outcome, time.perf_counter() - began)


class CallingThread:
    """Runs a turn when its reply is asked for."""

    def __init__(self) -> None:
        self._due: Callable[[], Reply] | None = None

    def slots(self, search: Search) -> int:
        return 1

    def turn_range(self) -> tuple[float, float]:
        return LOCAL_TURNS

    def start(self, job: Job, unit: Unit, turn: Turn) -> None:
        self._due = lambda: take_turn(job.search, unit, turn)

    def collect(self, timeout: float) -> Reply | None:
        due, self._due = self._due, None
        return due() if due else None

    def hurry(self) -> None:
        pass

    def abandon(self) -> None:
        self._due = None

    def close(self) -> None:
        pass


class Threads:
    def __init__(self, count: int) -> None:
        from concurrent.futures import ThreadPoolExecutor
        from queue import SimpleQueue

        self._count = count
        self._executor = ThreadPoolExecutor(count, "colred")
        self._ended: SimpleQueue[Future[Reply]] = SimpleQueue()

    def slots(self, search: Search) -> int:
        return self._count

    def turn_range(self) -> tuple[float, float]:
        # One thread hands out all turns, so many workers need longer ones.
        return LOCAL_TURNS[0], max(LOCAL_TURNS[1], self._count * 0.005)

    def start(self, job: Job, unit: Unit, turn: Turn) -> None:
        self._executor.submit(take_turn, job.search, unit, turn).add_done_callback(self._ended.put)

    def collect(self, timeout: float) -> Reply | None:
        from queue import Empty

        try:
            ended = self._ended.get(timeout=timeout)
        except Empty:
            return None
        return ended.result()

    def hurry(self) -> None:
        pass

    def abandon(self) -> None:
        self._ended = type(self._ended)()

    def close(self) -> None:
        self._executor.shutdown(cancel_futures=True)
