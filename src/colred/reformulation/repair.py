"""Turns a floating-point solver's point into an exact solution."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from colred.model import CheckError, InputError, Number, Point, Problem, Violation, violations
from colred.model.check import require_solution
from colred.model.numbers import exact, normal
from colred.model.stop import Stop, never

INTEGER_TOLERANCE = Fraction(1, 10**4)
"""Ten times the loosest default among the solvers whose files are read."""

_ROUNDING = Fraction(1, 10**5)


def exact_point(problem: Problem, approximate: Sequence[Any], stop: Stop = never) -> Point:
    """Round the integer variables and repair the continuous ones, or raise `CheckError`."""
    return repaired(problem, rounded(problem, approximate), stop)


def rounded(problem: Problem, approximate: Sequence[Any]) -> list[Number]:
    """The point with its integer variables rounded; each must be within the tolerance."""
    if len(approximate) != len(problem.variables):
        raise InputError(f"{len(approximate)} values for {len(problem.variables)} variables")
    point: list[Number] = []
    for variable, given in zip(problem.variables, approximate, strict=True):
        try:
            value = exact(given)
        except InputError as error:
            raise CheckError(f"variable {variable.name}: {error.cause}") from None
        if variable.integer and abs(Fraction(value - round(value))) > INTEGER_TOLERANCE:
            violation = Violation("integrality", variable.name, value, round(value))
            raise CheckError(f"the point is not a solution: {violation}")
        point.append(round(value) if variable.integer else value)
    return point


def repaired(problem: Problem, point: Point, stop: Stop = never) -> Point:
    """A solution with the same integer values, or a `CheckError` that names what is violated.

    A point that is already a solution stays, unless it is the rounded image of a better one.
    """
    if all(variable.integer for variable in problem.variables):
        require_solution(problem, point)
        return point
    missed = violations(problem, point)
    if not missed and not problem.objective:
        return point
    from colred.lp import complete_point

    completed = complete_point(problem, point, stop)
    if completed is None and missed:
        worst = max(missed, key=lambda violation: violation.amount)
        raise CheckError(
            f"the point is not a solution: {worst}; "
            "no values of the continuous variables make it one"
        )
    if completed is None or not (missed or _slightly_better(problem, completed, point)):
        return point
    require_solution(problem, completed)
    return [normal(value) for value in completed]


def is_rounding(first: Number, second: Number, size: Number = 0) -> bool:
    """Whether a solver's tolerances and printed digits explain a difference of sums of `size`."""
    return abs(Fraction(first - second)) <= _ROUNDING * max(first, -first, second, -second, size, 1)


def _slightly_better(problem: Problem, completed: Point, point: Point) -> bool:
    best, given = problem.objective_value(completed), problem.objective_value(point)
    return best != given and is_rounding(best, given)
