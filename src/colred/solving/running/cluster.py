"""Runs turns on a dask.distributed cluster.

A turn may run twice: Dask repeats it when a worker dies, and we do when one is silent past its
deadline. That is harmless, since a turn changes nothing on the worker and only one reply is taken.
"""

import asyncio
import hashlib
import time
import uuid
from concurrent.futures import CancelledError
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from typing import Any

from colred._version import __version__
from colred.engines.search import Outcome, Search, Turn, Unit
from colred.model import InputError
from colred.solving.running.connection import connected, require_version, survey
from colred.solving.running.job import Job
from colred.solving.running.pools import Reply
from colred.solving.running.remote import entry_point, pack

_SURVEY_SECONDS = 0.5
_MOST_KILLS = 3
GRACE_SECONDS = 5.0
_OVERSTAY = 4
"""A turn is overdue at this many times its length, or the longest so far, and the grace."""


def turn_range(slots: int) -> tuple[float, float]:
    """The scheduler takes a few milliseconds for a task, so many workers need long turns."""
    return max(0.05, 0.004 * slots), max(1.0, 0.02 * slots)


@dataclass(eq=False)
class _Task:
    unit: Unit
    turn: Turn
    futures: list[Any] = field(default_factory=list)
    deadline: float = 0.0
    kills: int = 0


def _release(task: _Task) -> None:
    while task.futures:
        task.futures.pop().release()


class Cluster:
    """A `Pool`. Replies are fetched on the client's own thread, so no dead worker blocks ours."""

    def __init__(self, target: Any) -> None:
        """`target` is an address, or a client, which stays open."""
        self._function = entry_point()
        self._tasks: set[_Task] = set()
        self._ended: SimpleQueue[tuple[_Task, Any, Any]] = SimpleQueue()
        self._returned: list[Reply] = []
        self._search: Search | None = None
        self._key = self._packed = ""
        self._sent, self._longest = 0, 0.0
        self._silent: set[str] = set()
        """The workers that sit on an overdue turn. They get no other until they answer a call."""
        self._calls: list[Any] = []
        self._held: dict[str, list[str]] = {}
        with ExitStack() as exits:
            self._client = exits.enter_context(connected(target))
            self._address = self._client.scheduler.address
            self._workers = survey(self._client, self._function)
            exits.callback(self._spawn(self._follow_workers()).cancel)
            self._exits = exits.pop_all()

    @property
    def threads(self) -> int:
        return sum(self._workers.get(at, 0) for at in self._healthy())

    def slots(self, search: Search) -> int:
        # With no worker one task waits, which also makes an adaptive cluster start some.
        return max(1, self.threads if search.releases_gil else len(self._healthy()))

    def turn_range(self) -> tuple[float, float]:
        return turn_range(self.threads)

    def start(self, job: Job, unit: Unit, turn: Turn) -> None:
        if job.search is not self._search:
            self._packed = pack(job.problem, job.search)
            self._key = hashlib.sha256(self._packed.encode()).hexdigest()
            self._search, self._sent = job.search, 0
        self._sent += 1
        self._submit(_Task(unit, turn), with_search=self._sent <= self.slots(job.search))

    def collect(self, timeout: float) -> Reply | None:
        if self._returned:
            return self._returned.pop()
        self._repeat_overdue()
        try:
            task, future, result = self._ended.get(timeout=timeout)
        except Empty:
            self._require_connection()
            return None
        if task not in self._tasks or not any(future is own for own in task.futures):
            return None
        self._tasks.remove(task)
        _release(task)
        if isinstance(result, BaseException):
            self._retry(task, result)
        elif "outcome" in result:
            self._longest = max(self._longest, result["seconds"])
            return Reply(task.unit, Outcome(**result["outcome"]), result["seconds"])
        elif "version" in result:
            require_version({result["worker"]: result["version"]})
        else:
            self._submit(task, with_search=True)
        return None

    def hurry(self) -> None:
        returned = [Reply(task.unit, Outcome(rest=[task.unit]), 0.0) for task in self._tasks]
        self.abandon()
        self._returned = returned

    def abandon(self) -> None:
        self._returned = []
        while self._tasks:
            _release(self._tasks.pop())

    def close(self) -> None:
        self.abandon()
        for call in self._calls:
            call.cancel()
        self._exits.close()

    def _submit(self, task: _Task, with_search: bool) -> None:
        self._require_connection()
        request = {
            "key": self._key,
            "packed": self._packed if with_search else None,
            "unit": task.unit,
            "goal": task.turn.goal.value,
            "seconds": task.turn.seconds,
            "cutoff": task.turn.cutoff,
            "lists": task.turn.lists,
        }
        key = f"colred-{uuid.uuid4().hex}"
        healthy = self._healthy()
        places = {"workers": healthy} if self._silent and healthy else {}
        future = self._client.submit(self._function, __version__, request, key=key, **places)
        task.futures.append(future)
        allowed = _OVERSTAY * max(task.turn.seconds, self._longest) + GRACE_SECONDS
        task.deadline = time.monotonic() + allowed * 2 ** (len(task.futures) - 1)
        self._tasks.add(task)
        self._spawn(self._fetch(task, future))

    def _repeat_overdue(self) -> None:
        now = time.monotonic()
        for task in [task for task in self._tasks if now > task.deadline]:
            holders = [at for at, keys in self._held.items() if task.futures[-1].key in keys]
            for at in set(holders) - self._silent:
                self._silent.add(at)
                self._calls.append(self._spawn(self._await_answer(at)))
            if self._healthy() and (holders or self._silent):
                self._submit(task, with_search=True)

    def _healthy(self) -> list[str]:
        return [at for at in self._workers if at not in self._silent]

    def _retry(self, task: _Task, error: BaseException) -> None:
        from distributed import KilledWorker

        if isinstance(error, CancelledError | asyncio.CancelledError | OSError):
            self._require_connection()
        elif not isinstance(error, KilledWorker):
            raise error
        task.kills += 1
        if task.kills >= _MOST_KILLS:
            raise InputError(f"the cluster at {self._address} keeps losing a task: {error}")
        self._submit(task, with_search=True)

    def _require_connection(self) -> None:
        if self._client.status != "running":
            raise InputError(f"lost the connection to the Dask scheduler at {self._address}")

    def _spawn(self, coroutine: Any) -> Any:
        return asyncio.run_coroutine_threadsafe(coroutine, self._client.loop.asyncio_loop)

    async def _fetch(self, task: _Task, future: Any) -> None:
        try:
            result = await future
        except (Exception, asyncio.CancelledError) as error:
            result = error
        self._ended.put((task, future, result))

    async def _await_answer(self, worker: str) -> None:
        """A worker that was only slow, or has thawed, gets work again."""
        while worker in self._workers:
            with suppress(OSError):
                await self._client.run(self._function, __version__, None, workers=[worker])
                break
            await asyncio.sleep(_SURVEY_SECONDS)
        await asyncio.sleep(GRACE_SECONDS)
        self._silent.discard(worker)

    async def _follow_workers(self) -> None:
        while self._client.status == "running":
            with suppress(OSError):
                self._workers = await self._client.nthreads()
                if any(time.monotonic() > task.deadline for task in list(self._tasks)):
                    self._held = await self._client.processing()
            await asyncio.sleep(_SURVEY_SECONDS)
