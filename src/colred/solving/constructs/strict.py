"""Strict inequalities over real variables: they hold if all can keep one positive margin."""

from dataclasses import replace

from colred.model import InputError, Problem, Proof, Result, Row, Status, Variable
from colred.model.constructs import Strict
from colred.model.helpers import helper_names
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
    limit = Result(status=Status.LIMIT, bound=closed.bound)
    if closed.status is Status.LIMIT:
        return limit
    tries = [problem]
    if closed.status is Status.OPTIMAL and closed.objective is not None:
        value = closed.objective - problem.offset
        best = Row("optimum", problem.objective, value, value)
        tries.insert(0, replace(problem, rows=(*problem.rows, best)))
    for region in tries:
        inner = _widest_margin(region, strict, solves)
        if inner.objective and region is tries[0]:
            return replace(closed, solution=inner.solution)
        if inner.objective:
            raise InputError(
                "the objective's best value with <= in place of the strict inequalities over real "
                f"variables, such as {strict[0].name}, is not attained with them; use <= or >="
            )
        if inner.status is Status.LIMIT:
            return limit
    return Result(status=Status.INFEASIBLE)


def _widest_margin(problem: Problem, strict: list[Strict], solves: Subsolves) -> Result:
    margin = ((len(problem.variables), 1),)
    widened = Problem(
        (*problem.variables, Variable(next(helper_names("e", problem.names)), 0, 1, False)),
        (*problem.rows, *(Row(s.name, s.terms + margin, None, s.upper) for s in strict)),
        margin,
        maximize=True,
    )
    solves.known.update(best=None, bound=None)
    found = solves.run(widened, until=lambda progress: bool(progress.best), proves=False)
    if found.proof is Proof.FLOATING_POINT and not found.objective:
        # The margin may be smaller than an outside solver's tolerance.
        return solves.run(widened, until=lambda progress: bool(progress.best), engine="tree")
    return found
