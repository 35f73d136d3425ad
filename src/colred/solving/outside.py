"""The round trip through an outside solver: reformulate, solve, map back, check exactly."""

import warnings
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from colred.model import (
    CheckError,
    ColredWarning,
    Number,
    Point,
    Problem,
    Proof,
    Result,
    Status,
    require_solution,
)
from colred.model.numbers import exact, format_number
from colred.model.stop import never
from colred.solving.rays import improving_ray
from colred.solving.running import Runner
from colred.solving.settings import Settings

if TYPE_CHECKING:
    from colred.engines.outside import OutsideAnswer
    from colred.reformulation import Reformulation

_TOLERANCE = Fraction(1, 10**6)


def round_trip(problem: Problem, runner: Runner, settings: Settings) -> Result:
    from colred.engines.outside import require_solver, solve_outside

    title = require_solver(settings.engine).title
    change = _reformulation(problem, runner, settings)
    if change is not None and change.infeasible:
        return Result(status=Status.INFEASIBLE, proof=Proof.EXACT)
    model = problem
    if change is not None:
        from colred.reformulation.for_solver import prepare

        prepared = prepare(change.problem, stop=runner.stop)
        model = replace(prepared.problem, offset=prepared.problem.offset + prepared.shift)
    runner.report(phase=title)
    answer = solve_outside(
        model,
        settings.engine,
        threads=settings.threads,
        seed=settings.seed,
        priorities=None if change is None else change.priorities,
        stop=runner.stop,
    )
    try:
        return _checked(problem, change, answer)
    except CheckError as error:
        raise CheckError(
            f"{title}'s answer was wrong: {error}. For an exact answer, use the engine auto or tree"
        ) from None


def agrees(value: Number | None, claimed: float | None) -> bool:
    """Whether an exact value is a solver's figure, up to a solver's usual tolerance."""
    if value is None or claimed is None:
        return False
    return abs(value - Fraction(claimed)) <= _TOLERANCE * max(1, value, -value)


def _reformulation(problem: Problem, runner: Runner, settings: Settings) -> "Reformulation | None":
    if settings.method == "none":
        return None
    from colred.reformulation import reformulate
    from colred.reformulation.blocks import TooLargeError

    try:
        return reformulate(
            problem, method=settings.method, reduction=settings.reduction, stop=runner.stop
        )
    except TooLargeError as error:
        if settings.method != "auto":
            raise
        warnings.warn(f"the model is solved as it is: {error}", ColredWarning, stacklevel=2)
        return None


def _checked(problem: Problem, change: "Reformulation | None", answer: "OutsideAnswer") -> Result:
    result = Result(status=answer.status, proof=Proof.FLOATING_POINT, nodes=answer.nodes)
    if answer.status is Status.LIMIT:
        bound = None if answer.bound is None or not problem.objective else exact(answer.bound)
        result = replace(result, bound=bound, proof=None if bound is None else result.proof)
    if answer.point is None:
        return result
    point = _exact_point(problem, change, answer.point)
    value = problem.objective_value(point)
    result = replace(result, solution=dict(zip(problem.names, point, strict=True)))
    if answer.status is Status.UNBOUNDED:
        ray = dict(zip(problem.names, improving_ray(problem, never), strict=True))
        return replace(result, ray=ray, proof=Proof.EXACT)
    if not problem.objective:
        return replace(result, status=Status.FEASIBLE, objective=value, proof=Proof.EXACT)
    if answer.status is Status.LIMIT:
        return replace(result, objective=value)
    if answer.bound is not None and not agrees(value, answer.bound):
        raise CheckError(
            f"it claimed the optimum {answer.bound:.12g}, "
            f"but the exact value of its point is {format_number(value)}"
        )
    return replace(result, objective=value, bound=value)


def _exact_point(
    problem: Problem, change: "Reformulation | None", approximate: tuple[float, ...]
) -> Point:
    from colred.reformulation.repair import exact_point

    if change is None:
        return exact_point(problem, approximate)
    point = change.to_original(exact_point(change.problem, approximate))
    require_solution(problem, point)
    return point
