"""The tree engine on one problem, a turn at a time."""

import math
import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from colred.engines.search import Goal, Search
from colred.model import Problem, StoppedError
from colred.solving.running import Runner, Statistics
from colred.solving.settings import Settings

if TYPE_CHECKING:
    from colred.engines.tree import Preparation

LONG_SHOT_SECONDS = 0.2
"""The setup_limit with a tree that must not hold up the favourite."""

_OVERRUN_SECONDS = 0.5
"""How long a first turn may grow for the preparation, which settles most small problems."""

Until = Callable[[Statistics], bool]


class TreeTurns:
    def __init__(self, problem: Problem, goal: Goal, runner: Runner, settings: Settings) -> None:
        self._problem, self._goal, self._runner, self._settings = problem, goal, runner, settings
        self._preparation: Preparation | None = None
        self._failures = 0

    def step(
        self,
        seconds: float | None,
        *,
        setup_limit: float,
        until: Until | None = None,
        **options: Any,
    ) -> Statistics:
        """A preparation goes on from turn to turn, and `until` sees the points that it meets.

        It is given up only if a single step outlasts `setup_limit`, and then gets more next time.
        """
        length = math.inf if seconds is None else seconds
        longest_step = max(length, 2 * setup_limit * 3**self._failures)
        if self._preparation is None:
            length = max(length, min(setup_limit, _OVERRUN_SECONDS))
        build = partial(self._prepare, length, longest_step, until)
        statistics = self._runner.run(
            self._problem, "tree", build, self._goal, seconds=seconds, until=until, **options
        )
        return statistics if statistics.kind else self._so_far()

    def _so_far(self) -> Statistics:
        if self._goal is Goal.BEST and self._preparation is not None:
            return Statistics(point=self._preparation.point)
        return Statistics()

    def _prepare(self, seconds: float, longest_step: float, until: Until | None) -> Search:
        from colred.engines.tree import Preparation

        settings = self._settings
        preparation = self._preparation = self._preparation or Preparation(
            self._problem,
            self._goal,
            method=settings.method,
            reduction=settings.reduction,
            seed=settings.seed,
        )
        # Processor time, so that a busy machine does not throw a step away.
        pause = _after(seconds)
        while (search := self._step(preparation, pause, longest_step)) is None:
            if (until and until(self._so_far())) or pause():
                raise StoppedError("the turn ended before the tree was prepared")
        return search

    def _step(
        self, preparation: "Preparation", pause: Callable[[], bool], longest: float
    ) -> Search | None:
        is_due, is_overdue = _after(min(longest / 4, 0.05)), _after(longest)
        try:
            return preparation.step(
                lambda: pause() or is_due(), lambda: self._runner.stop() or is_overdue()
            )
        except StoppedError:
            self._failures += 1
            raise


def _after(seconds: float) -> Callable[[], bool]:
    end = time.process_time() + seconds
    return lambda: time.process_time() > end
