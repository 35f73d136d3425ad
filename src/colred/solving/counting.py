"""Counting and listing: one solution for each feasible assignment of the integer variables."""

import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace

from colred.engines.search import Goal
from colred.model import (
    ColredWarning,
    InputError,
    Point,
    Problem,
    Proof,
    Result,
    Status,
    require_solution,
)
from colred.presolve import Presolved, presolve
from colred.solving.running import Runner
from colred.solving.settings import OnSolution, Settings
from colred.solving.strategy import shape
from colred.solving.strategy.points import PointSearch
from colred.solving.strategy.state import PRESOLVE


def count_solutions(problem: Problem, runner: Runner, settings: Settings) -> Result:
    on_solution = settings.on_solution
    warn_of_meaning(problem)
    region = replace(problem, objective=(), offset=0)
    form = presolve(region, counting=True, stop=runner.stop)
    if form is None:
        return Result(status=Status.INFEASIBLE, count=0, proof=Proof.EXACT, engine=PRESOLVE.engine)
    searched, factor = (form.problem, 1) if on_solution else _without_loose(form.problem)
    if endless := _unbounded_integer(searched, runner):
        search = PointSearch(searched, Goal.FIRST, runner, settings)
    else:
        on_points = on_solution and _lister(problem, form, on_solution)
        search = PointSearch(searched, Goal.ALL, runner, settings, on_points)
    search.step(None)
    statistics, solution = search.statistics, None
    if statistics.point is not None:
        if endless:
            raise InputError(
                f"there are infinitely many solutions, as {endless} is unbounded among them: "
                "give it bounds to count or list solutions"
            )
        point = form.restore(statistics.point)
        require_solution(problem, point)
        solution = dict(zip(problem.names, point, strict=True))
    status = Status.FEASIBLE if statistics.count else Status.INFEASIBLE
    return Result(
        status=status if statistics.finished else Status.LIMIT,
        objective=problem.offset if solution is not None and not problem.objective else None,
        solution=solution,
        count=statistics.count * factor,
        proof=search.source.proof if statistics.finished else None,
        engine=search.source.engine,
    )


def warn_of_meaning(problem: Problem) -> None:
    if problem.objective:
        message = "the objective is ignored: every feasible solution counts, not only the best"
        warnings.warn(message, ColredWarning, stacklevel=2)
    if not shape.is_pure(problem):
        message = "solutions that differ only in continuous variables count as one"
        warnings.warn(message, ColredWarning, stacklevel=2)


def _without_loose(problem: Problem) -> tuple[Problem, int]:
    """Fix the bounded integers that are in no row, and say by what they multiply the count."""
    used = {j for row in problem.rows for j, _ in row.terms}
    variables, sizes = list(problem.variables), []
    for j, v in enumerate(problem.variables):
        if j not in used and v.integer and v.lower is not None and v.upper is not None:
            sizes.append(int(v.upper - v.lower) + 1)
            variables[j] = replace(v, upper=v.lower)
    return replace(problem, variables=tuple(variables)), math.prod(sizes)


def _unbounded_integer(problem: Problem, runner: Runner) -> str | None:
    """An integer variable that the region does not bound. One solution then means no end."""
    if shape.is_boxed(problem):
        return None
    boxed = presolve(problem, counting=True, as_box=True, stop=runner.stop)
    if boxed is None or shape.is_boxed(boxed.problem):
        return None
    from colred.lp import ranges

    variables = problem.variables
    open_ = [j for j, v in enumerate(variables) if v.integer and None in (v.lower, v.upper)]
    extremes = ranges(problem, [((j, 1),) for j in open_], runner.stop) or []
    return next(
        (variables[j].name for j, e in zip(open_, extremes, strict=False) if None in e), None
    )


def _lister(
    problem: Problem, form: Presolved, on_solution: OnSolution
) -> Callable[[Sequence[Point]], None]:
    from colred.model.batch import require_solutions

    names = problem.names

    def deliver(points: Sequence[Point]) -> None:
        restored = form.restore_all(points)
        require_solutions(problem, restored)
        for point in restored:
            on_solution(dict(zip(names, point, strict=True)))

    return deliver
