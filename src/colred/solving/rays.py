"""The direction that shows a problem to be unbounded."""

from colred.model import CheckError, Number, Point, Problem, Row, Variable
from colred.model.problem import evaluate
from colred.model.stop import Stop


def improving_ray(problem: Problem, stop: Stop) -> Point:
    """A checked integer direction in which the objective improves without end."""
    from colred.lp import solve_lp

    ray = solve_lp(problem, stop).ray
    if ray is None or not is_improving_ray(problem, ray):
        raise CheckError("the objective does not improve without end in any direction")
    return ray


def is_improving_ray(problem: Problem, ray: Point) -> bool:
    slope = evaluate(problem.objective, ray)
    return (
        (slope > 0 if problem.maximize else slope < 0)
        and all(step.denominator == 1 for step in ray)
        and all(map(allows, problem.variables, ray))
        and all(allows(row, evaluate(row.terms, ray)) for row in problem.rows)
    )


def allows(owner: Variable | Row, step: Number) -> bool:
    return step == 0 or (owner.upper if step > 0 else owner.lower) is None
