"""Exact arithmetic on numbers and intervals. `None` is an infinite end."""

from collections.abc import Iterable
from fractions import Fraction
from typing import TypeAlias

from colred.model import Number, Problem, Terms
from colred.model.numbers import normal

Interval: TypeAlias = tuple[Number | None, Number | None]


def divide(numerator: Number, denominator: Number) -> Number:
    return normal(Fraction(numerator, denominator))


def magnitude(value: Number) -> Number:
    """`abs`, in a form that keeps its type for the checker."""
    return -value if value < 0 else value


def clamp(value: Number, lower: Number | None, upper: Number | None) -> Number:
    if lower is not None and value < lower:
        return lower
    return upper if upper is not None and value > upper else value


def term_range(coefficient: Number, lower: Number | None, upper: Number | None) -> Interval:
    low = None if lower is None else coefficient * lower
    high = None if upper is None else coefficient * upper
    return (low, high) if coefficient > 0 else (high, low)


def total(values: Iterable[Number | None]) -> Number | None:
    """A sum in which `None` is infinite."""
    result: Number = 0
    for value in values:
        if value is None:
            return None
        result += value
    return normal(result)


def box_range(problem: Problem, terms: Terms, offset: Number = 0) -> Interval:
    """The least and the most that the variables' bounds allow a linear form."""
    variables = problem.variables
    ends = [term_range(a, variables[j].lower, variables[j].upper) for j, a in terms]
    least, most = (total([offset, *(pair[side] for pair in ends)]) for side in (0, 1))
    return least, most
