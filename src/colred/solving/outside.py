"""The round trip through an outside solver: reformulate, solve, map back, check exactly."""

import math
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from colred.engines.outside.job import Options
from colred.engines.outside.process import SolverProcess
from colred.engines.outside.run import OutsideAnswer, start_outside
from colred.engines.outside.solvers import Solver, require_solver
from colred.model import (
    CheckError,
    ColredWarning,
    InputError,
    Point,
    Problem,
    Proof,
    Result,
    Status,
    require_solution,
)
from colred.model.numbers import exact, format_number
from colred.model.stop import Stop, never
from colred.presolve import presolve
from colred.reformulation.repair import exact_point
from colred.solving.interrupts import carry
from colred.solving.portfolio import features
from colred.solving.portfolio.task import until_stopped
from colred.solving.rays import improving_ray
from colred.solving.running import Runner
from colred.solving.settings import Settings

_REPLY_SECONDS = 0.1
"""A solver is told to end this much before the limit, so that its last bound arrives in time."""


class _Handed(NamedTuple):
    """The model that the solver gets, and the way back."""

    model: Problem
    to_original: Callable[[Point], Point] = lambda point: point
    priorities: list[int] | None = None


def round_trip(problem: Problem, runner: Runner, settings: Settings) -> Result:
    solver = require_solver(settings.engine)
    handed = until_stopped(partial(_hand_over, problem, solver, settings), runner.stop)
    if handed is None:
        return Result(status=Status.INFEASIBLE, proof=Proof.EXACT)
    runner.report(phase=solver.title, activity="searching")
    left = runner.seconds_left()
    options = Options(
        deadline=math.inf if left is None else time.monotonic() + max(left - _REPLY_SECONDS, 0),
        threads=settings.threads,
        seed=settings.seed,
        node_limit=settings.node_limit,
        priorities=handed.priorities,
    )
    with SolverProcess(solver) as process:
        run = start_outside(handed.model, process, options)
        try:
            answer = run.finish(runner.stop)
        except KeyboardInterrupt as interrupt:
            with suppress(CheckError):
                carry(interrupt, _checked(problem, handed, run.answer))
            raise
    try:
        result = _checked(problem, handed, answer)
    except CheckError as error:
        raise CheckError(
            f"{solver.title}'s answer was wrong: {error}. For an exact answer, use the engine auto "
            "or tree"
        ) from None
    best = result.objective if result.status is Status.OPTIMAL else None
    if best is not None and not features.can_tell_optimum(
        problem, best, is_exact=solver.is_integral
    ):
        warnings.warn(
            f"the costs are finer than {solver.title} can tell apart, so a slightly better "
            "solution may exist: add --require-proof, or use the engine auto",
            ColredWarning,
            stacklevel=2,
        )
    return result


def _hand_over(problem: Problem, solver: Solver, settings: Settings, stop: Stop) -> _Handed | None:
    """`None` if there is no solution."""
    if not solver.is_integral:
        return _reformulated(problem, settings, stop)
    form = presolve(problem, as_box=True, stop=stop)
    if form is None or (boxed := _boxed(form.problem, stop)) is None:
        return None
    for variable in boxed.variables:
        if not variable.integer or None in (variable.lower, variable.upper):
            fault = "unbounded" if variable.integer else "continuous"
            raise InputError(
                f"{solver.title} takes only bounded integers, but {variable.name!r} is {fault}"
            )
    if problem.maximize:  # presolve has negated it
        costs = tuple((j, -cost) for j, cost in boxed.objective)
        boxed = replace(boxed, objective=costs, offset=-boxed.offset, maximize=True)
    handed = _reformulated(boxed, settings, stop)
    if handed is None or (model := _boxed(handed.model, stop)) is None:
        return None
    return _Handed(model, lambda point: form.restore(handed.to_original(point)))


def _boxed(problem: Problem, stop: Stop) -> Problem | None:
    """With the bounds that the relaxation gives its integers, where they lack one."""
    variables = list(problem.variables)
    unbounded = [j for j, v in enumerate(variables) if v.integer and None in (v.lower, v.upper)]
    if not unbounded:
        return problem
    from colred.lp import ranges

    if (extents := ranges(problem, [((j, 1),) for j in unbounded], stop)) is None:
        return None
    for j, (lower, upper) in zip(unbounded, extents, strict=True):
        variables[j] = replace(variables[j], lower=lower, upper=upper)
    return replace(problem, variables=tuple(variables))


def _reformulated(problem: Problem, settings: Settings, stop: Stop) -> _Handed | None:
    if settings.method == "none":
        return _Handed(problem)
    from colred.reformulation import reformulate
    from colred.reformulation.blocks import TooLargeError
    from colred.reformulation.for_solver import prepare

    try:
        change = reformulate(
            problem, method=settings.method, reduction=settings.reduction, stop=stop
        )
    except TooLargeError as error:
        if settings.method != "auto":
            raise
        warnings.warn(f"the model is solved as it is: {error}", ColredWarning, stacklevel=2)
        return _Handed(problem)
    if change.infeasible:
        return None
    prepared = prepare(change.problem, stop=stop)
    model = replace(prepared.problem, offset=prepared.problem.offset + prepared.shift)
    return _Handed(model, change.to_original, change.priorities)


def _checked(problem: Problem, handed: _Handed, answer: OutsideAnswer) -> Result:
    result = Result(status=answer.status, proof=Proof.FLOATING_POINT, nodes=answer.nodes)
    if answer.status is Status.LIMIT:
        bound = (
            exact(float(answer.bound)) if answer.bound is not None and problem.objective else None
        )
        result = replace(result, bound=bound, proof=None if bound is None else result.proof)
    if answer.point is None:
        return result
    point = handed.to_original(exact_point(handed.model, answer.point))
    require_solution(problem, point)
    value = problem.objective_value(point)
    result = replace(result, solution=dict(zip(problem.names, point, strict=True)))
    if answer.status is Status.UNBOUNDED:
        ray = dict(zip(problem.names, improving_ray(problem, never), strict=True))
        return replace(result, ray=ray, proof=Proof.EXACT)
    if not problem.objective:
        return replace(result, status=Status.FEASIBLE, objective=value, proof=Proof.EXACT)
    if answer.status is Status.LIMIT:
        return replace(result, objective=value)
    if answer.bound is not None and not features.agrees(problem, value, answer.bound):
        raise CheckError(
            f"it claimed the optimum {float(answer.bound):.12g}, "
            f"but the exact value of its point is {format_number(value)}"
        )
    return replace(result, status=Status.OPTIMAL, objective=value, bound=value)
