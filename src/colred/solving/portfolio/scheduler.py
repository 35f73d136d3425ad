"""The one loop: whoever is furthest behind its share works next."""

import math
import time
from collections import defaultdict
from collections.abc import Callable
from threading import get_ident
from typing import NamedTuple

from colred.solving.portfolio import params, policy
from colred.solving.portfolio.context import Context
from colred.solving.portfolio.subsolver import Budget, Mode, Subsolver


class _Place(NamedTuple):
    due: float
    """The age of the run, in core-seconds, at which its share covers what it has had."""
    share: float
    subsolver: Subsolver
    left: float


class Scheduler:
    """One subsolver at a time works in this process. Outside solvers take the other cores."""

    def __init__(
        self, context: Context, is_knapsack_system: bool, seconds_left: Callable[[], float]
    ) -> None:
        """`seconds_left` is 0 once the answer is known."""
        self._context, self._runner = context, context.runner
        self._is_knapsack_system, self._seconds_left = is_knapsack_system, seconds_left
        self._accounts: defaultdict[str, float] = defaultdict(float)
        self._spent: dict[Subsolver, float] = {}
        self._urgent: set[Subsolver] = set()
        self._running: list[Subsolver] = []
        self._logged: tuple[dict[Subsolver, int], float] = {}, 0.0
        self._thread, self._next_poll, self._news = get_ident(), 0.0, math.inf

    def run(self) -> None:
        """Until the answer is known, a limit comes, or nobody is left."""
        try:
            while self._seconds_left() > 0 and not self._runner.stop() and (queue := self._queue()):
                self._step(queue)
        finally:
            _close_all(self._context.subsolvers)

    @property
    def elapsed(self) -> float:
        return sum(self._accounts.values())

    def _queue(self) -> list[_Place]:
        everyone = self._context.subsolvers
        for done in [subsolver for subsolver in everyone if subsolver.mode is Mode.DONE]:
            everyone.remove(done)
            self._spent.pop(done, None)
            done.close()
        ready = [subsolver for subsolver in everyone if subsolver.mode is not Mode.WAITING]
        histories = [
            s.history()._replace(earlier=self._accounts[s.name] - self._spent.get(s, 0))
            for s in ready
        ]
        shares = policy.shares(self._is_knapsack_system, histories, self.elapsed)
        queue = []
        for subsolver, history, share in zip(ready, histories, shares, strict=True):
            charged = self._accounts[subsolver.name] + history.ahead
            if subsolver not in self._spent:
                idled = 1 if subsolver.mode is Mode.PROCESS else max(1, self._runner.threads / 2)
                charged += subsolver.setup * idled
            elif subsolver.mode is Mode.PROCESS:  # starting on a spare core is no claim on ours
                charged = max(charged, subsolver.setup)
            due = 0 if subsolver in self._urgent else charged / share
            left = history.forecast.left if history.forecast else math.inf
            queue.append(_Place(due, share, subsolver, left))
        self._urgent.clear()
        return sorted(queue, key=lambda place: place.due)

    def _allot(self, queue: list[_Place]) -> tuple[dict[Subsolver, int], float]:
        """The cores of those who work next, and the `due` of the first who must wait for them."""
        cores: dict[Subsolver, int] = {}
        free, waiting, is_busy = self._runner.threads, math.inf, False
        for place in queue:
            subsolver, mode = place.subsolver, place.subsolver.mode
            if not free or (is_busy and mode is not Mode.PROCESS):
                waiting = min(waiting, place.due)
            elif cores and (start := self._start_time(place, queue[0])) > self.elapsed:
                waiting = min(waiting, start)
            else:
                cores[subsolver] = free if mode is Mode.PARALLEL else 1
                free, is_busy = free - cores[subsolver], is_busy or mode is not Mode.PROCESS
        return cores, waiting

    def _start_time(self, place: _Place, lead: _Place) -> float:
        """From when it gets a core that would be idle. A set-up costs memory and bandwidth too."""
        if place.subsolver in self._spent:
            return 0
        earliest = (
            params.SPARE_CORE_AFTER * self._runner.threads
            if place.subsolver.mode is Mode.PROCESS
            else 0
        )
        if not lead.due:  # a brief call, after which the core is wanted back
            return max(earliest, place.due)
        is_near = place.due <= params.SPARE_CORE_LEAD * lead.due
        return earliest if is_near else max(earliest, place.due / params.SPARE_CORE_LEAD)

    def _length(self, queue: list[_Place], cores: dict[Subsolver, int], waiting: float) -> float:
        """Until one of those who work has passed the first who waits."""
        age = self.elapsed / self._runner.threads
        lengths = [params.LONGEST_STEP * max(age, 0.5)]
        for due, share, subsolver, left in queue:
            if subsolver in cores and (due <= waiting or subsolver is queue[0].subsolver):
                passed = params.STEP_GROWTH * waiting * share - self._accounts[subsolver.name]
                expected = max(params.COMPLETE_SLACK * left, self.elapsed / 4)
                lengths.append(min(passed, expected) / cores[subsolver])
        return min(max(min(lengths), params.SHORTEST_STEP), self._seconds_left())

    def _step(self, queue: list[_Place]) -> None:
        cores, waiting = self._allot(queue)
        own = next((s for s in cores if s.mode is not Mode.PROCESS), None)
        # Serial work keeps the parallel searches from the idle cores, so it pays for those too.
        is_wanted = any(place.subsolver.mode is Mode.PARALLEL for place in queue)
        idle = is_wanted * (self._runner.threads - sum(cores.values()))
        charged = {s: count + idle * (s is own) for s, count in cores.items()}
        seconds = self._length(queue, charged, waiting)
        self._announce(queue, cores, seconds, own)
        began, self._news = time.monotonic(), math.inf
        self._running = [subsolver for subsolver in cores if subsolver is not own]
        for subsolver in self._context.subsolvers:
            subsolver.let_run(subsolver in self._running)
        budget = Budget(seconds, 1, self._context.is_repeatable, self._enough, self._stop)
        budget.overstay = params.KNAPSACK_OVERSTAY * self._is_knapsack_system
        if own is not None:
            budget.threads = cores[own]
            own.step(budget)
        else:
            while (left := began + seconds - time.monotonic()) > 0 and not self._enough():
                time.sleep(min(left, params.POLL))
        used = budget.work + 1e-4 if budget.is_counted else time.monotonic() - began
        for subsolver, count in charged.items():
            self._accounts[subsolver.name] += used * count
            self._spent[subsolver] = self._spent.get(subsolver, 0) + used * count
        self._listen()

    def _enough(self) -> bool:
        if get_ident() == self._thread and time.monotonic() >= self._next_poll:
            self._listen()
        return self._news < math.inf or self._runner.stop()

    def _stop(self) -> bool:
        self._enough()
        return time.monotonic() >= self._news or self._seconds_left() <= 0 or self._runner.stop()

    def _listen(self) -> None:
        now = time.monotonic()
        self._next_poll = now + params.POLL
        for subsolver in self._running:
            if (within := subsolver.listen()) is not None:
                self._news = min(self._news, now + within)
                self._urgent.add(subsolver)

    def _announce(
        self,
        queue: list[_Place],
        cores: dict[Subsolver, int],
        seconds: float,
        own: Subsolver | None,
    ) -> None:
        is_preparing = own is not None and own.mode is Mode.SERIAL and len(cores) == 1
        self._runner.report(
            phase=" and ".join(subsolver.name for subsolver in cores),
            activity="preparing" if is_preparing else "searching",
            workers=sum(cores.values()),
        )
        is_new = cores != self._logged[0] or time.monotonic() > self._logged[1]
        if self._context.settings.verbose and is_new:
            self._logged = cores, time.monotonic() + seconds
            parts = [
                f"{s.name} ({cores[s]} core{'s' * (cores[s] > 1)}, share {share:.1%}"
                + (f", {left:.2g} s left by estimate)" if left < math.inf else ")")
                for _, share, s, left in queue
                if s in cores
            ]
            self._context.log(f"next {seconds:.2f} s: {', '.join(parts)}")


def _close_all(subsolvers: list[Subsolver]) -> None:
    """Each is closed whatever the others raise."""
    if subsolvers:
        try:
            subsolvers.pop().close()
        finally:
            _close_all(subsolvers)
