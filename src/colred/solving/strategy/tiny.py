"""A model with very few candidate points is tried point by point, sooner than an engine loads."""

import itertools

from colred.model import violations
from colred.presolve import Presolved, presolve
from colred.solving.strategy import shape
from colred.solving.strategy.state import PRESOLVE, SolveState

_MOST_BITS = 10
_MOST_ROWS = 20


def settle_if_tiny(form: Presolved, state: SolveState) -> None:
    if len(form.problem.variables) > _MOST_BITS or len(form.problem.rows) > _MOST_ROWS:
        return
    if (boxed := presolve(form.problem, as_box=True)) is not None:
        problem = boxed.problem
        if not shape.is_pure(problem) or shape.box_bits(problem) > _MOST_BITS:
            return
        spans = [range(int(v.lower or 0), int(v.upper or 0) + 1) for v in problem.variables]
        candidates = sorted(itertools.product(*spans), key=problem.objective_value)
        best = next((point for point in candidates if not violations(problem, point)), None)
        if best is not None:
            state.offer(form.restore(boxed.restore(best)), PRESOLVE.engine)
    state.close(PRESOLVE)
