"""A first solution of a wide system, looked for in small cores of it. Failure proves nothing."""

from functools import cached_property
from typing import TYPE_CHECKING

from colred.engines.search import Goal
from colred.model import Point, Problem
from colred.solving.running import Runner
from colred.solving.settings import Settings
from colred.solving.strategy import shape
from colred.solving.strategy.box_turns import BoxTurns
from colred.solving.strategy.race import FAVOURITE

if TYPE_CHECKING:
    from colred.solving.strategy.cores import Cores

# With fewer variables or solutions than these, the trials do as well on the whole system.
_FEWEST_VARIABLES = 100
_FEWEST_BITS = 30
_CORE_BITS = 10
_MOST_ROWS = 100
_MOST_ATTEMPTS = 6


class CoreTurns:
    def __init__(self, problem: Problem, runner: Runner, settings: Settings) -> None:
        self._problem, self._runner, self._settings = problem, runner, settings
        self._attempts = 0
        self._box: BoxTurns | None = None

    @cached_property
    def _cores(self) -> "Cores | None":
        problem = self._problem
        if not (
            len(problem.variables) > _FEWEST_VARIABLES
            and len(problem.rows) <= _MOST_ROWS
            and shape.is_pure(problem)
            and shape.is_boxed(problem)
            and all(row.terms and None not in (row.lower, row.upper) for row in problem.rows)
            and shape.is_knapsack_system(problem)
        ):
            return None
        from colred.solving.strategy.cores import Cores

        try:
            cores = Cores(problem)
        except OverflowError:
            return None
        return cores if cores.typical.bits > _FEWEST_BITS else None

    def share(self) -> float:
        """Each core without a solution casts doubt on the estimate."""
        if self._attempts == _MOST_ATTEMPTS or self._cores is None:
            return 0
        return 100 * FAVOURITE / 10.0**self._attempts

    def step(self, seconds: float | None) -> Point | None:
        assert self._cores is not None
        if self._box is None:
            seed = self._settings.seed * _MOST_ATTEMPTS + self._attempts
            core = self._cores.core(_CORE_BITS + 3 * self._attempts, seed)
            self._box = BoxTurns(core, Goal.FIRST, self._runner, self._settings)
        statistics = self._box.step(seconds, None)
        if statistics.point is None and (statistics.finished or not self._box.share()):
            self._box, self._attempts = None, self._attempts + 1
        return statistics.point
