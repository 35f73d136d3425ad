"""The level of a form is its value, less its value at the origin of a tree's coordinates."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from colred.model import Number

Level: TypeAlias = Number | float
"""Exact, or an infinity; only a dual bound may be another double.

Python compares all of these exactly, but cannot add a double to a number beyond 1e308.
"""

Sides: TypeAlias = tuple[Level, Level]
Bounds: TypeAlias = dict[int, Sides]
Row: TypeAlias = Mapping[int, Number]


class Node(NamedTuple):
    bounds: Bounds
    dual_bound: Level = -math.inf
    """A proven lower bound on the level of the cost."""


def shifted(level: Level, shift: Number) -> Level:
    """The exact sum, in which an infinity stays."""
    if isinstance(level, float):
        return Fraction(level) + shift if math.isfinite(level) else level
    return level + shift


def magnitude(value: Number) -> Number:
    """`abs`, in a form that keeps its type."""
    return -value if value < 0 else value


def float_below(value: Level) -> float:
    """The largest double that is at most `value`, or a smaller one if `value` is vast."""
    if isinstance(value, float):
        return value
    if not -(10**200) < value < 10**200:
        return -math.inf if value < 0 else 1e199
    nearest = float(value)
    return nearest if nearest <= value else math.nextafter(nearest, -math.inf)


def float_above(value: Level) -> float:
    return -float_below(-value)
