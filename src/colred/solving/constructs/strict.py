"""Strict inequalities over real variables: they hold if all can keep one positive margin."""

from dataclasses import replace

from colred.model import (
    InputError,
    Point,
    Problem,
    Result,
    Row,
    Status,
    StoppedError,
    Variable,
)
from colred.model.constructs import Strict
from colred.model.helpers import helper_names
from colred.model.numbers import primitive_scale
from colred.model.problem import evaluate, make_terms
from colred.solving.constructs.subsolves import Subsolves


def solve_strictly(problem: Problem, solves: Subsolves) -> Result:
    strict = [condition for condition in problem.conditions if isinstance(condition, Strict)]
    if len(strict) < len(problem.conditions):
        raise InputError(f"the strict inequality {strict[0].name} cannot go with a disjunction")
    rows = (*problem.rows, *(Row(s.name, s.terms, None, s.upper) for s in strict))
    closed = solves.run(replace(problem, rows=rows))
    point = [*(closed.solution or {}).values()]
    if closed.solution is None or not any(s.miss(point) for s in strict):
        return closed
    try:
        if closed.status is Status.LIMIT:
            raise StoppedError
        if (inner := _inner_point(problem, strict, solves)) is None:
            return Result(status=Status.INFEASIBLE)
        if closed.status is not Status.OPTIMAL:
            return replace(closed, solution=dict(zip(problem.names, inner, strict=True)))
        best = _best_inner_point(problem, strict, solves, point, inner)
    except StoppedError:
        return Result(status=Status.LIMIT, bound=closed.bound)
    value, solution = problem.objective_value(best), dict(zip(problem.names, best, strict=True))
    return replace(closed, objective=value, bound=value, solution=solution)


def _best_inner_point(
    problem: Problem, strict: list[Strict], solves: Subsolves, optimum: Point, inner: Point
) -> Point:
    """`optimum` is the best point with <= for <. An integer objective is bisected from there."""
    scale = primitive_scale(a for _, a in problem.objective) * (-1 if problem.maximize else 1)
    costs = make_terms((j, a * scale) for j, a in problem.objective)
    is_discrete = all(problem.variables[j].integer for j, _ in costs)
    least = side = evaluate(costs, optimum)
    while least < evaluate(costs, inner):
        cut = replace(problem, rows=(*problem.rows, Row("cutoff", costs, None, side)))
        if (better := _inner_point(cut, strict, solves)) is not None:
            inner = better
        elif is_discrete:
            least = side + 1
        else:
            raise InputError(
                "the objective's best value with <= in place of the strict inequalities over real "
                f"variables, such as {strict[0].name}, is not attained with them; use <= or >="
            )
        side = (least + evaluate(costs, inner)) // 2
    return inner


def _inner_point(problem: Problem, strict: list[Strict], solves: Subsolves) -> Point | None:
    margin = ((len(problem.variables), 1),)
    widened = Problem(
        (*problem.variables, Variable(next(helper_names("e", problem.names)), 0, 1, False)),
        (*problem.rows, *(Row(s.name, s.terms + margin, None, s.upper) for s in strict)),
        margin,
        maximize=True,
    )
    solves.known.update(best=None, bound=None)
    # The margin may be smaller than an outside solver's tolerance.
    found = solves.run(widened, until=lambda progress: bool(progress.best), require_proof=True)
    if found.objective and found.solution is not None:
        return [*found.solution.values()][:-1]
    if found.status is Status.LIMIT:
        raise StoppedError
    return None
