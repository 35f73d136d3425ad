"""Counting and listing: one solution for each feasible assignment of the integer variables."""

import math
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from colred.engines.search import Goal
from colred.model import (
    ColredWarning,
    InputError,
    Point,
    Problem,
    Proof,
    Result,
    Status,
    StoppedError,
    require_solution,
)
from colred.model.stop import Stop
from colred.presolve import Presolved, presolve
from colred.solving.interrupts import keeping
from colred.solving.portfolio import features
from colred.solving.portfolio.context import Context
from colred.solving.portfolio.question import Question
from colred.solving.portfolio.scheduler import Scheduler
from colred.solving.portfolio.state import PRESOLVE
from colred.solving.portfolio.subsolvers.asking import ask
from colred.solving.portfolio.task import until_stopped
from colred.solving.settings import OnSolution


def count_solutions(problem: Problem, context: Context) -> Result:
    on_solution, stop = context.settings.on_solution, context.runner.stop
    warn_of_meaning(problem)
    region = replace(problem, objective=(), offset=0)
    simplify = partial(presolve, region, counting=True, congruences=context.presolves_congruences())
    form = until_stopped(lambda stop: simplify(stop=stop), stop)
    if form is None:
        return Result(status=Status.INFEASIBLE, count=0, proof=Proof.EXACT, engine=PRESOLVE.engine)
    searched, factor = (form.problem, 1) if on_solution else _without_loose(form.problem)
    if endless := until_stopped(partial(_unbounded_integer, searched), stop):
        question = Question(searched, Goal.FIRST)
    else:
        on_points = on_solution and _lister(problem, form, on_solution)
        question = Question(searched, Goal.ALL, on_points=on_points)

    def result() -> Result:
        totals, solution = question.leader, None
        if totals.point is not None:
            point = form.restore(totals.point)
            require_solution(problem, point)
            solution = dict(zip(problem.names, point, strict=True))
        status = Status.FEASIBLE if totals.count else Status.INFEASIBLE
        return Result(
            status=status if totals.finished else Status.LIMIT,
            objective=problem.offset if solution is not None and not problem.objective else None,
            solution=solution,
            count=totals.count * factor,
            proof=question.source.proof if totals.finished else None,
            engine=question.source.engine,
        )

    with keeping(result), suppress(StoppedError):
        ask(context, question)
        is_knapsack_system = features.is_knapsack_system(searched)
        Scheduler(context, is_knapsack_system, lambda: math.inf if question.is_open else 0).run()
    if endless and question.leader.point is not None:
        raise InputError(
            f"there are infinitely many solutions, as {endless} is unbounded among them: "
            "give it bounds to count or list solutions"
        )
    return result()


def warn_of_meaning(problem: Problem) -> None:
    if problem.objective:
        message = "the objective is ignored: every feasible solution counts, not only the best"
        warnings.warn(message, ColredWarning, stacklevel=2)
    if not features.is_pure(problem):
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


def _unbounded_integer(problem: Problem, stop: Stop) -> str | None:
    """An integer variable that the region does not bound. One solution then means no end."""
    if features.is_boxed(problem):
        return None
    boxed = presolve(problem, counting=True, as_box=True, stop=stop)
    if boxed is None or features.is_boxed(boxed.problem):
        return None
    from colred.lp import ranges

    variables = problem.variables
    open_ = [j for j, v in enumerate(variables) if v.integer and None in (v.lower, v.upper)]
    extremes = ranges(problem, [((j, 1),) for j in open_], stop) or []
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
