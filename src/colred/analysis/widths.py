"""Widths of a linear relaxation along integer directions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from colred.files.atomic import FilePath
from colred.formats.source import as_problem
from colred.model import Number, Problem
from colred.model.arguments import vector
from colred.model.numbers import normal, to_json
from colred.model.problem import make_terms
from colred.model.stop import Stop, never
from colred.presolve.switches import as_linear


@dataclass(frozen=True, slots=True)
class Width:
    """The range of `direction . x` over a linear relaxation. `None` is infinite."""

    direction: tuple[int, ...]
    min: Number | None
    max: Number | None

    @property
    def width(self) -> Number | None:
        """`max - min`; `None` if it is infinite."""
        return None if self.min is None or self.max is None else normal(self.max - self.min)

    @property
    def integer_width(self) -> int | None:
        """How many integers lie in the range: the nodes made by branching on the direction."""
        if self.min is None or self.max is None:
            return None
        return math.floor(self.max) - math.ceil(self.min) + 1

    def to_json(self) -> dict[str, object]:
        """The keys that `colred analyze --json` prints for a direction."""
        return {
            "direction": list(self.direction),
            "min": to_json(self.min),
            "max": to_json(self.max),
            "width": to_json(self.width),
            "integer_width": self.integer_width,
        }


def width(problem: Problem | FilePath, direction: Sequence[int]) -> Width | None:
    """The exact width of any problem in any direction; `None` if its relaxation is empty."""
    problem = as_linear(as_problem(problem), "a width")
    found = widths(problem, [vector("the direction", direction, len(problem.variables))])
    return found[0] if found else None


def widths(
    problem: Problem, directions: Sequence[tuple[int, ...]], stop: Stop = never
) -> list[Width] | None:
    from colred.lp import ranges

    found = ranges(problem, [make_terms(enumerate(row)) for row in directions], stop)
    if found is None:
        return None
    return [Width(row, *ends) for row, ends in zip(directions, found, strict=True)]
