"""When `auto` lets HiGHS have a model, and what it makes of the answer."""

import math
import time
import warnings
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

from colred.model import CheckError, ColredWarning, InputError, Problem, Proof, Status, StoppedError
from colred.presolve import Presolved
from colred.solving.outside import agrees
from colred.solving.running import Runner
from colred.solving.settings import Settings
from colred.solving.strategy import shape
from colred.solving.strategy.exact import ExactSearch
from colred.solving.strategy.state import PRESOLVE, SolveState, Source

if TYPE_CHECKING:
    from colred.engines.outside import OutsideAnswer

HIGHS = Source("highs", Proof.FLOATING_POINT)

_FIRST_TURN_SECONDS = 0.5
_MOST_TINY_VARIABLES = 50
_MOST_SMALL_VARIABLES = 500
_MOST_VARIABLES_FOR_A_FIRST_TURN = 2000


@dataclass(frozen=True, slots=True)
class _Plan:
    """HiGHS cannot be paused, so each of its turns starts anew, four times as long."""

    exact_seconds: float
    """What the exact engines get before each turn of HiGHS; it grows in the same way."""
    highs_seconds: float
    setup_limit: float
    """As in `Settings`."""
    is_trusted: bool = True
    """If not, HiGHS only supplies solutions."""


_ORDINARY = _Plan(0, math.inf, setup_limit=0.5)
_MOSTLY_EQUATIONS = _Plan(0.2, 2, setup_limit=0.5)
_WITHIN_REACH = _Plan(1.5, 0.5, setup_limit=0.5)
_SUITS_LATTICES = _Plan(15, 2, setup_limit=5)
_RISKY = _Plan(1, 0.2, setup_limit=5, is_trusted=False)


def _choose_plan(presolved: Problem, model: Problem) -> _Plan:
    if shape.is_badly_scaled(model):
        return _RISKY
    if len(presolved.variables) > _MOST_SMALL_VARIABLES:
        return _ORDINARY
    signs = shape.is_knapsack_system, shape.has_fine_knapsacks, shape.is_small_and_wide
    if any(shows(presolved) for shows in signs):
        return _SUITS_LATTICES
    equations = sum(row.is_equality for row in presolved.rows)
    if shape.is_pure(presolved) and 2 * equations > len(presolved.rows):
        return _MOSTLY_EQUATIONS
    return _ORDINARY


class Handover:
    def __init__(
        self, form: Presolved, state: SolveState, runner: Runner, settings: Settings
    ) -> None:
        self._form, self._state, self._runner, self._settings = form, state, runner, settings
        # Presolve may have cut the big Ms down to size, but it also scales rows to integers.
        self._model = form.problem if shape.is_badly_scaled(state.problem) else state.problem
        self.plan = _choose_plan(form.problem, self._model)

    def run(self, exact: ExactSearch) -> None:
        """Alternate with HiGHS until the answer is known, or HiGHS is of no further use."""
        # On a large model even setting up the tree outlasts the turn, so presolve stands for it.
        if len(self._form.problem.variables) <= _MOST_VARIABLES_FOR_A_FIRST_TURN:
            self._first_step(exact)
            if self._is_over() or exact.favours_box:
                return
        if self._runner.seconds_left() is not None:
            self._bound_by_lp()
        plan, growth = self.plan, 1.0
        while not self._is_over():
            if plan in (_ORDINARY, _MOSTLY_EQUATIONS) and exact.expects_point_soon:
                plan = _WITHIN_REACH
            if plan.exact_seconds:
                exact.step(growth * plan.exact_seconds)
            if self._is_over() or not self._highs_step(growth * plan.highs_seconds):
                return
            growth *= 4

    def _first_step(self, exact: ExactSearch) -> None:
        size, seconds = len(self._form.problem.variables), _FIRST_TURN_SECONDS
        if size <= _MOST_SMALL_VARIABLES and self._model is not self._state.problem:
            seconds *= 20 if self.plan.is_trusted else 1  # whoever wrote a big M wants a proof
        elif size <= _MOST_TINY_VARIABLES:
            seconds *= 2
        if not self._is_over():
            exact.step(seconds)

    def _bound_by_lp(self) -> None:
        """HiGHS's bound is not proven, so a run that may end at a limit needs one of ours."""
        from colred.lp import solve_lp

        deadline, problem = time.monotonic() + _FIRST_TURN_SECONDS, self._form.problem
        with suppress(StoppedError):
            relaxed = solve_lp(problem, lambda: self._runner.stop() or time.monotonic() > deadline)
            if relaxed.value is not None:
                self._state.raise_bound(relaxed.value, PRESOLVE)

    def _is_over(self) -> bool:
        return self._state.is_over or self._runner.stop()

    def _highs_step(self, seconds: float) -> bool:
        """Returns whether a longer turn could give more."""
        from colred.engines.outside import solve_outside

        model, runner, settings = self._model, self._runner, self._settings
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
            self._state.outside_nodes += answer.nodes
            self._take_point(model, answer)
        except (CheckError, InputError):
            return False
        finally:
            runner.report(phase="")
        if self.plan.is_trusted:
            self._take_claim(model, answer)
        return answer.status is Status.LIMIT

    def _take_point(self, model: Problem, answer: "OutsideAnswer") -> None:
        from colred.reformulation.repair import exact_point

        if answer.point is not None:
            point = exact_point(model, answer.point)
            is_original = model is self._state.problem
            self._state.offer(point if is_original else self._form.restore(point), "highs")

    def _take_claim(self, model: Problem, answer: "OutsideAnswer") -> None:
        """Accept a claim only if it agrees with all that is known exactly."""
        state = self._state
        bound = answer.bound and answer.bound * (-1 if model.maximize else 1)
        if answer.status is Status.UNBOUNDED:
            with suppress(CheckError):
                state.close_unbounded()
        elif answer.status is Status.INFEASIBLE:
            if state.point is None:
                state.close(HIGHS)
        elif answer.status is Status.OPTIMAL and agrees(state.value, bound):
            state.close(HIGHS)
