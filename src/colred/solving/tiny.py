"""A model with very few candidate points is tried point by point, sooner than an engine loads."""

import itertools

from colred.model import violations
from colred.presolve import Presolved, presolve
from colred.solving.portfolio import features, params
from colred.solving.portfolio.state import PRESOLVE, SolveState


def settle_if_tiny(form: Presolved, state: SolveState) -> None:
    if len(form.problem.variables) > params.TINY_BITS or len(form.problem.rows) > params.TINY_ROWS:
        return
    if (boxed := presolve(form.problem, as_box=True)) is not None:
        problem = boxed.problem
        if not features.is_pure(problem) or features.box_bits(problem) > params.TINY_BITS:
            return
        spans = [range(int(v.lower or 0), int(v.upper or 0) + 1) for v in problem.variables]
        candidates = sorted(itertools.product(*spans), key=problem.objective_value)
        best = next((point for point in candidates if not violations(problem, point)), None)
        if best is not None:
            state.offer(form.restore(boxed.restore(best)), PRESOLVE.engine)
    state.close(PRESOLVE)
