"""How the enumerate engine spends its time: on reduction, on trials, on the complete search.

Reduction climbs a ladder. Each rung may take several times as long as the last, and is taken
only if the estimated search would repay it. For a first solution, pruned trials go ahead of each
rung and of the complete search, but never for long enough to double the cost of a proof.
"""

import math
import time
from collections.abc import Callable, Sequence
from typing import cast

from colred.engines.enumerate import (
    EnumerationSearch,
    NotEnumerableError,
    TrialSearch,
    prepare_enumeration,
)
from colred.engines.search import Goal
from colred.model import Point, Problem, StoppedError
from colred.solving.running import Runner, Statistics
from colred.solving.running.statistics import CONVINCING_HITS
from colred.solving.settings import Settings

OnPoints = Callable[[Sequence[Point]], object]

_EFFORTS = (0.01, 0.08, 0.6, 5.0, 40.0, 300.0)
"""The most seconds of reduction on each rung."""
_REPAYMENT = 50
"""A rung is taken if the search is estimated at this many times the last rung's effort."""
_STALLED = 0.9
"""A rung that leaves this share of the estimate is the last: the solutions are the cost."""
_WORTH_TRIALS = 0.05
"""Seconds of complete search below which trials are not worth setting up."""
_FORECAST_EFFORT = 0.2
_TRIALS = "trials"


def estimate_box(problem: Problem, goal: Goal, settings: Settings, runner: Runner) -> float | None:
    """About how many seconds one core needs, or `None` if the problem cannot be enumerated.

    It rests on the best reduction so far, or a quick one, so it errs high for a long search.
    """
    plan = _Plan(problem, goal, runner, settings, None)
    if plan.earlier_answer():
        return 0.0
    try:
        seconds = plan.search(plan.estimating_rung()).estimated_seconds
    except NotEnumerableError:
        return None
    if goal is Goal.FIRST and seconds > 1:
        trials = cast(TrialSearch, runner.search(problem, _TRIALS, plan.build_trials))
        return min(seconds, trials.forecast(_FORECAST_EFFORT, runner.stop))
    return seconds


def search_box(
    problem: Problem,
    goal: Goal,
    runner: Runner,
    settings: Settings,
    *,
    seconds: float | None = None,
    on_points: OnPoints | None = None,
) -> Statistics:
    """Go on with the search for about `seconds`. May raise `NotEnumerableError`."""
    try:
        return _Plan(problem, goal, runner, settings, on_points).follow(seconds)
    except StoppedError:
        return Statistics()


class _Plan:
    """Holds no state of its own: the runner knows how far each search has come."""

    def __init__(
        self,
        problem: Problem,
        goal: Goal,
        runner: Runner,
        settings: Settings,
        on_points: OnPoints | None,
    ) -> None:
        self._problem, self._goal, self._runner = problem, goal, runner
        self._settings, self._on_points = settings, on_points
        self._deadline = math.inf

    def follow(self, seconds: float | None) -> Statistics:
        self._deadline = time.monotonic() + (math.inf if seconds is None else seconds)
        if label := self.earlier_answer():
            return self._run(label, self.build_trials, None)
        rung = max([0, *(rung for rung in range(len(_EFFORTS)) if self._peek(_label(rung)).kind)])
        while not self._is_last(rung):
            if answer := self._head_start(rung, _EFFORTS[rung + 1]):
                return answer
            # A rung cannot be interrupted, so it waits for a turn that has room for it.
            if seconds is not None and _EFFORTS[rung + 1] > 8 * seconds + _EFFORTS[2]:
                return self._fill_step(rung)
            if self._is_turn_over():
                return Statistics()
            rung += 1
        return self._head_start(rung, 0) or self._finish(rung)

    def earlier_answer(self) -> str | None:
        """The label of a search that already settled the question."""
        labels = [_TRIALS, *map(_label, range(len(_EFFORTS)))]
        return next((label for label in labels if self._is_answer(self._peek(label))), None)

    def estimating_rung(self) -> int:
        """Trials have their own forecast. For a count, the first rungs can be off by 10^10."""
        if self._goal is Goal.FIRST:
            return 0
        known = (k for k in range(len(_EFFORTS)) if self._runner.knows(self._problem, _label(k)))
        return max([next((rung for rung in (0, 1) if self._is_last(rung)), 2), *known])

    def search(self, rung: int) -> EnumerationSearch:
        search = self._runner.search(self._problem, _label(rung), lambda: self._build(rung))
        return cast(EnumerationSearch, search)

    def build_trials(self) -> TrialSearch:
        return self.search(0).trials(self._settings.seed)

    def _build(self, rung: int) -> EnumerationSearch:
        settings, stop = self._settings, self._runner.stop
        if rung > 0:
            left = self._runner.seconds_left()
            effort = min(_EFFORTS[rung], self._weight(rung - 1) / 20)
            effort = effort if left is None else min(effort, left / 4)
            return self.search(rung - 1).improved(effort, settings.seed + rung, stop)
        return prepare_enumeration(
            self._problem,
            method=settings.method,
            reduction=settings.reduction,
            seed=settings.seed,
            effort=_EFFORTS[0],
            stop=stop,
        )

    def _is_last(self, rung: int) -> bool:
        # Points that were passed on tie a count to its basis.
        begun = self._goal is Goal.ALL and self._peek(_label(rung)).kind
        if begun or rung + 1 == len(_EFFORTS) or not self._is_free_to_reduce():
            return True
        estimate = self.search(rung).estimated_seconds
        if rung > 1 and estimate > _STALLED * self.search(rung - 1).estimated_seconds:
            return True
        return self._weight(rung) < _REPAYMENT * _EFFORTS[rung]

    def _weight(self, rung: int) -> float:
        """The search's seconds against those of reduction, for which the other workers wait."""
        return self.search(rung).estimated_seconds / max(1, self._runner.threads / 2)

    def _is_free_to_reduce(self) -> bool:
        return self._settings.method != "none" and self._settings.reduction in ("auto", "bkz")

    def _wants_trials(self, rung: int) -> bool:
        if self._goal is not Goal.FIRST or not self._is_free_to_reduce():
            return False
        return self.search(rung).estimated_seconds > _WORTH_TRIALS

    def _head_start(self, rung: int, next_effort: float) -> Statistics | None:
        """Run trials for as long as they are the better bet. Returns an answer, if any."""
        if not self._wants_trials(rung):
            return None
        estimate = self.search(rung).estimated_seconds
        # Before the last rung, the estimate may still be many times too high.
        most = min(estimate / 2, max(16 * next_effort, estimate / 100) if next_effort else math.inf)
        while not self._is_turn_over():
            trials = self._peek(_TRIALS)
            if trials.work_seconds >= (
                most if trials.expected_hits < CONVINCING_HITS else next_effort
            ):
                return None
            # Where solutions abound, the complete search reaches one at once.
            if answer := self._share_step(rung, 16, most - trials.work_seconds):
                return answer
        return None

    def _finish(self, rung: int) -> Statistics:
        """The complete search. Trials keep a small share, in case their model was too hopeful."""
        if not self._wants_trials(rung):
            return self._complete(rung, math.inf)
        while not self._is_turn_over():
            if answer := self._share_step(rung, 1 / 8, math.inf):
                return answer
        return Statistics()

    def _fill_step(self, rung: int) -> Statistics:
        while self._wants_trials(rung) and not self._is_turn_over():
            if answer := self._share_step(rung, 1, math.inf):
                return answer
        return Statistics()

    def _share_step(self, rung: int, trials_share: float, most_work: float) -> Statistics | None:
        """Run whichever of the two is behind its share. Returns an answer, if any."""
        trials, complete = self._peek(_TRIALS), self._peek(_label(rung))
        ahead = trials.work_seconds / trials_share - complete.work_seconds
        if ahead > 0 or not complete.kind:
            statistics = self._complete(rung, (2 * ahead + 0.004) / self._runner.threads)
        else:
            # Each change of search leaves workers idle, so the changes grow rarer.
            goal = trials.work_seconds + min(most_work, 3 * trials.work_seconds + 2)
            hits = CONVINCING_HITS if trials.expected_hits < CONVINCING_HITS else math.inf
            if trials_share < 1:
                goal = min(goal, trials.work_seconds - ahead * trials_share)
            statistics = self._run(
                _TRIALS,
                self.build_trials,
                math.inf,
                lambda now: (
                    now.trials > trials.trials
                    and (now.work_seconds >= goal or now.expected_hits >= hits)
                ),
            )
        return statistics if self._is_answer(statistics) else None

    def _complete(self, rung: int, seconds: float) -> Statistics:
        return self._run(_label(rung), lambda: self._build(rung), seconds)

    def _run(
        self,
        label: str,
        build: Callable[[], EnumerationSearch | TrialSearch],
        seconds: float | None,
        until: Callable[[Statistics], bool] | None = None,
    ) -> Statistics:
        if seconds is not None:
            seconds = min(seconds, max(self._deadline - time.monotonic(), 0.005))
        return self._runner.run(
            self._problem,
            label,
            build,
            self._goal,
            seconds=None if seconds == math.inf else seconds,
            until=until,
            on_points=self._on_points,
        )

    def _peek(self, label: str) -> Statistics:
        return self._runner.peek(self._problem, label, self._goal) or Statistics()

    def _is_answer(self, statistics: Statistics) -> bool:
        return statistics.finished or (self._goal is Goal.FIRST and statistics.point is not None)

    def _is_turn_over(self) -> bool:
        return time.monotonic() >= self._deadline or self._runner.stop()


def _label(rung: int) -> str:
    return f"enumerate {rung}"
