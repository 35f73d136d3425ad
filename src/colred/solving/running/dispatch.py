"""Keeps the workers of a pool busy with the units of one job."""

import math
import time
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from colred.engines.search import Outcome, Turn
from colred.model import Point
from colred.model.stop import Stop, never
from colred.solving.running.guard import Guard
from colred.solving.running.job import Job
from colred.solving.running.pools import Pool, Reply

_POLL_SECONDS = 0.05
# A worker may idle for a turn at the end, so a turn is a small share of the time so far.
_TURN_SHARE = 1 / 16


def _ignore(*_: object) -> None:
    pass


@dataclass(eq=False, repr=False)
class Dispatcher:
    job: Job
    stop: Stop = never
    """Ends the running turns at once."""
    enough: Stop = never
    """Starts no more turns, but lets the running ones end."""
    deadline: float = math.inf
    """Turns are timed to end by then."""
    work: float | None = None
    """If given, turns are cut by counted work alone, to end when the job has done this much."""
    nodes: float = math.inf
    """Turns end when the job has this many."""
    most_slots: int | None = None
    record: Callable[[Sequence[Point]], None] = _ignore
    """Takes new points as part of the same change that counts them."""
    deliver: Callable[[Sequence[Point]], object] = _ignore
    tick: Callable[[], None] = _ignore
    """Called often, whenever the books are in order."""
    guard: Guard = field(default_factory=Guard)
    clock: Callable[[], float] = time.monotonic

    def drive(self, pool: Pool, turns: float = math.inf) -> None:
        """Run until the job is done, `stop` or `enough` fires, or `turns` turns are over."""
        self._pool, self._turns_left, self._timed = pool, turns, self.clock()
        cancelled = False

        def stop_turn() -> bool:
            return cancelled or self.stop()

        try:
            self._fill(stop_turn)
            while self.job.running:
                points = self._accept(pool.collect(_POLL_SECONDS))
                if not cancelled and (self.job.done or self.stop()):
                    cancelled = True
                    pool.hurry()
                if points:
                    self.deliver(points)
                self._fill(stop_turn)
                self.tick()
        finally:
            cancelled = True
            pool.abandon()
            with self.guard:
                self.job.recall()

    def _accept(self, reply: Reply | None) -> Sequence[Point]:
        if reply is not None:
            self.job.check(reply.outcome.points, reply.outcome.ray)
        with self.guard:
            before, self._timed = self._timed, self.clock()
            self.job.add_time(self._timed - before)
            if reply is None:
                return ()
            points = self.job.accept(reply.unit, self._with_spare(reply.outcome), reply.seconds)
            if points:
                self.record(points)
            return points

    def _with_spare(self, outcome: Outcome) -> Outcome:
        """Restock from a unit that outlasted its turn, since that one is known to be large."""
        search, rest = self.job.search, outcome.rest
        slots = self._slots()
        if slots > 1 and rest and search.proof and len(self.job.waiting) + len(rest) <= slots:
            return replace(outcome, rest=[*rest[:-1], *search.split(rest[-1])])
        return outcome

    def _fill(self, stop_turn: Stop) -> None:
        job = self.job
        if not self._turns_left or job.done or stop_turn():
            return
        if self.enough():
            self._turns_left = 0
            return
        slots = self._slots()
        idle = slots - len(job.running)
        if slots > 1 and idle > 0:
            with self.guard:
                self._cut(idle + 1 if job.search.proof else idle)  # trials never run out
        seconds = self._turn_seconds(len(job.waiting) < idle)
        nodes = self.nodes - job.totals.nodes
        turn = Turn(job.goal, seconds, stop_turn, job.cutoff, nodes=nodes, lists=job.lists)
        if self.work is not None:
            (shortest, longest), done = self._pool.turn_range(), job.totals.work
            work = max(shortest, min(longest, done * _TURN_SHARE, self.work - done))
            turn = replace(turn, seconds=math.inf, work=work)
        while self._turns_left and job.waiting and len(job.running) < slots:
            self._turns_left -= 1
            with self.guard:
                unit = job.start()
            self._pool.start(job, unit, turn)

    def _slots(self) -> int:
        slots = self._pool.slots(self.job.search)
        return slots if self.most_slots is None else min(slots, self.most_slots)

    def _cut(self, wanted: int) -> None:
        """Split the waiting units, breadth first, until there are `wanted` or none can be cut."""
        waiting = self.job.waiting
        if len(waiting) >= wanted:
            return
        queue = deque(waiting.take() for _ in range(len(waiting)))
        whole: list[str] = []
        while queue and len(queue) + len(whole) < wanted:
            parts = self.job.search.split(queue.popleft())
            (queue if len(parts) > 1 else whole).extend(parts)
        waiting.add([*whole, *queue])

    def _turn_seconds(self, starving: bool) -> float:
        shortest, longest = self._pool.turn_range()
        if starving:  # come back soon, with something to share
            return shortest
        in_time = 0.8 * (self.deadline - self.clock())  # a cluster drops the replies that are late
        return max(shortest, min(longest, self.job.totals.seconds * _TURN_SHARE, in_time))
