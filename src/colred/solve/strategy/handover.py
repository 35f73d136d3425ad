"""When `auto` lets HiGHS have a model, and what it makes of the answer."""

import math
import warnings
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

from colred.model import CheckError, ColredWarning, InputError, Problem, Proof, Status
from colred.solve.outside import agrees
from colred.solve.presolve import Presolved
from colred.solve.running import Runner
from colred.solve.settings import Settings
from colred.solve.strategy import shape
from colred.solve.strategy.exact import ExactSearch
from colred.solve.strategy.standing import Source, Standing

if TYPE_CHECKING:
    from colred.engines.outside import OutsideAnswer

HIGHS = Source("highs", Proof.FLOATING_POINT)

_FIRST_TURN_SECONDS = 0.5
_MOST_SMALL_VARIABLES = 500


@dataclass(frozen=True, slots=True)
class _Plan:
    """HiGHS cannot be paused, so each of its turns starts anew, four times as long."""

    exact_seconds: float
    """What the exact engines get before each turn of HiGHS; it grows in the same way."""
    highs_seconds: float
    is_trusted: bool = True
    """If not, HiGHS only supplies solutions."""


_ORDINARY = _Plan(0, math.inf)
_MOSTLY_EQUATIONS = _Plan(0.5, 2)
_SUITS_LATTICES = _Plan(15, 2)
_RISKY = _Plan(5, 1, is_trusted=False)


class Handover:
    def __init__(
        self, form: Presolved, standing: Standing, runner: Runner, settings: Settings
    ) -> None:
        self._form, self._standing, self._runner, self._settings = form, standing, runner, settings
        self.nodes = 0
        self.float_bound: float | None = None

    def run(self, exact: ExactSearch) -> None:
        """Alternate with HiGHS until the answer is known, or HiGHS is of no further use."""
        exact.turn(_FIRST_TURN_SECONDS)
        if self._is_over() or exact.favours_box:
            return
        # Presolve may have cut the big Ms down to size, but it also scales rows to integers.
        use_presolved = shape.is_risky(self._standing.problem)
        model = self._form.problem if use_presolved else self._standing.problem
        plan, growth = self._plan(model), 1.0
        while not self._is_over():
            if plan.exact_seconds:
                exact.turn(growth * plan.exact_seconds)
            if self._is_over() or not self._highs_turn(model, growth * plan.highs_seconds, plan):
                return
            growth *= 4

    def _is_over(self) -> bool:
        return self._standing.is_over or self._runner.stop()

    def _plan(self, model: Problem) -> _Plan:
        problem = self._form.problem
        if shape.is_risky(model):
            return _RISKY
        if len(problem.variables) > _MOST_SMALL_VARIABLES:
            return _ORDINARY
        if shape.is_knapsack_system(problem) or shape.is_small_and_wide(problem):
            return _SUITS_LATTICES
        equations = sum(row.is_equality for row in problem.rows)
        if shape.is_pure(problem) and 2 * equations > len(problem.rows):
            return _MOSTLY_EQUATIONS
        return _ORDINARY

    def _highs_turn(self, model: Problem, seconds: float, plan: _Plan) -> bool:
        """Returns whether a longer turn could give more."""
        from colred.engines.outside import solve_outside

        runner, settings = self._runner, self._settings
        runner.report(phase="HiGHS")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", ColredWarning)  # about rounding: we check anyway
                answer = solve_outside(
                    model,
                    "highs",
                    time_limit=None if seconds == math.inf else seconds,
                    threads=settings.threads,
                    seed=settings.seed,
                    stop=runner.stop,
                )
            self.nodes += answer.nodes
            self._take_point(model, answer)
        except (CheckError, InputError):
            return False
        finally:
            runner.report(phase="")
        if plan.is_trusted:
            self._take_claim(model, answer)
        return answer.status is Status.LIMIT

    def _take_point(self, model: Problem, answer: "OutsideAnswer") -> None:
        from colred.reformulate.repair import exact_point

        if answer.point is not None:
            point = exact_point(model, answer.point)
            is_original = model is self._standing.problem
            self._standing.offer(point if is_original else self._form.restore(point), "highs")

    def _take_claim(self, model: Problem, answer: "OutsideAnswer") -> None:
        """Accept a claim only if it agrees with all that is known exactly."""
        standing = self._standing
        if answer.bound is not None and model.objective:
            self.float_bound = -answer.bound if model.maximize else answer.bound
        if answer.status is Status.UNBOUNDED:
            with suppress(CheckError):
                standing.close_unbounded()
        elif answer.status is Status.INFEASIBLE:
            if standing.point is None:
                standing.close(HIGHS)
        elif answer.status is Status.OPTIMAL and agrees(standing.value, self.float_bound):
            standing.close(HIGHS)
