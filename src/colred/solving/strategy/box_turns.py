"""The enumerate engine on one problem, a turn at a time, and the time that it deserves."""

import math
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

from colred.engines.search import Goal
from colred.model import ColredWarning, Point, Problem
from colred.presolve import Presolved, presolve
from colred.solving.running import Runner, Statistics
from colred.solving.settings import Settings
from colred.solving.strategy import shape
from colred.solving.strategy.race import FAVOURITE

OnPoints = Callable[[Sequence[Point]], None]

_MOST_VARIABLES = 1000
_TINY_BOX_BITS = 20
_QUICK_SECONDS = {Goal.FIRST: 0.05, Goal.ALL: 1.0}
_NEAR_SECONDS = 100
# The share against the tree's 1, up to each estimate in seconds. The tree may be lucky with one
# point or one split, but to count it has to visit every solution.
_SHARES = {
    Goal.FIRST: ((_NEAR_SECONDS, 4.0), (1e4, 1.0), (math.inf, 0.2)),
    Goal.ALL: ((_NEAR_SECONDS, FAVOURITE), (1e4, 10.0), (1e7, 1.0), (math.inf, 0.2)),
}
_SURE = 3 * FAVOURITE
"""For market split and its like, since a turn of the tree leaves all other workers idle."""


class BoxTurns:
    """Points come back in the variables of `problem`."""

    def __init__(self, problem: Problem, goal: Goal, runner: Runner, settings: Settings) -> None:
        self._problem, self._goal, self._runner, self._settings = problem, goal, runner, settings
        self._is_forced = settings.engine == "enumerate"
        self._is_out = not self._is_forced and len(problem.variables) > _MOST_VARIABLES
        self._estimate: float | None = None
        self._spent = 0.0
        self.is_eager = False
        """Whether a rival has had its chance on like problems, so that an estimate comes first."""
        self.has_waived = False
        """Whether the last turn was too short for the next step of reduction."""

    @cached_property
    def form(self) -> Presolved | None:
        """The problem over bounded integers, as far as possible; `None` if it has no point."""
        counting = self._goal is Goal.ALL
        return presolve(self._problem, counting=counting, as_box=True, stop=self._runner.stop)

    @cached_property
    def is_favourite(self) -> bool:
        if self._is_out or self.form is None or not shape.is_pure(self.form.problem):
            return False
        return shape.fills_its_box(self.form.problem)

    @property
    def is_promising(self) -> bool:
        """Whether it may well finish before a tree is even prepared."""
        if self.is_favourite:
            return True
        return shape.is_boxed(self._problem) if self._estimate is None else self.is_near

    @property
    def is_near(self) -> bool:
        return self._estimate is not None and self._estimate < _NEAR_SECONDS

    def share(self) -> float:
        if self._is_out:
            return 0
        if self._is_forced or self.form is None:
            return FAVOURITE
        if not shape.is_pure(self.form.problem):
            return 0
        if self.is_favourite:
            return _SURE
        if self._estimate is None:
            return FAVOURITE if self._is_worth_an_estimate_at_once(self.form.problem) else 0.3
        if self._quick_seconds_left() > 0:
            return FAVOURITE
        if self._goal is Goal.ALL and self.is_near and self._is_a_boxed_system(self.form.problem):
            return _SURE
        return next(share for most, share in _SHARES[self._goal] if self._estimate <= most)

    def step(self, seconds: float | None, on_points: OnPoints | None) -> Statistics:
        from colred.engines.enumerate import NotEnumerableError
        from colred.solving.box import estimate_box, search_box

        if (form := self.form) is None:
            return Statistics(finished=True)
        if not form.problem.variables and not form.problem.rows:
            return only_point(form.restore(()), on_points)
        self.has_waived = False
        arguments = form.problem, self._goal
        try:
            if self._estimate is None and not self._is_forced and not self.is_favourite:
                self._estimate = estimate_box(*arguments, self._settings, self._runner)
                self._is_out = self._estimate is None
                return Statistics()  # the estimate changes the share
            if seconds is not None and self._quick_seconds_left() > 0:
                seconds = min(seconds, max(self._quick_seconds_left(), 0.02))
            started = time.monotonic()
            statistics = search_box(
                *arguments,
                self._runner,
                self._settings,
                seconds=seconds,
                on_points=on_points and _restoring(form, on_points),
            )
            if self._estimate and self._goal is Goal.ALL and not self._runner.stop():
                self._estimate = estimate_box(*arguments, self._settings, self._runner)
        except NotEnumerableError as error:
            self._is_out = True
            if self._is_forced:
                warn_of_fallback(str(error))
            return Statistics()
        used = time.monotonic() - started
        self.has_waived = seconds is not None and used < seconds / 2
        self._spent += max(used, seconds or 0)
        return (
            statistics
            if statistics.point is None
            else replace(statistics, point=form.restore(statistics.point))
        )

    def _is_worth_an_estimate_at_once(self, box: Problem) -> bool:
        if shape.box_bits(box) <= _TINY_BOX_BITS:
            return True
        if self._goal is Goal.ALL:
            return shape.is_boxed(box)
        return self._is_a_boxed_system(box)

    def _is_a_boxed_system(self, box: Problem) -> bool:
        # A lone knapsack often falls to one split. Bounds that only the rows imply mean a simplex,
        # which is a small corner of its box.
        return (self.is_eager or len(box.rows) > 2) and shape.is_boxed(self._problem)

    def _quick_seconds_left(self) -> float:
        """A short search is simply tried, but not trusted far past its estimate."""
        if self._estimate is None or self._estimate > _QUICK_SECONDS[self._goal]:
            return 0
        return 3 * self._estimate + 0.05 - self._spent


def only_point(point: Point, on_points: OnPoints | None) -> Statistics:
    """The outcome of a search that presolve left nothing to do."""
    if on_points:
        on_points([point])
    return Statistics(finished=True, count=1, point=point)


def warn_of_fallback(reason: str) -> None:
    message = f"the tree engine takes over from the enumerate engine: {reason}"
    warnings.warn(message, ColredWarning, stacklevel=2)


def _restoring(form: Presolved, on_points: OnPoints) -> OnPoints:
    return lambda points: on_points(form.restore_all(points))
