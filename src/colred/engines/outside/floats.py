"""A `Problem` in doubles, or the reason why a solver cannot hold it."""

import math
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from colred.engines.outside.solvers import Solver
from colred.model import ColredWarning, InputError, Number, Problem, Row, Terms, Variable

# All four solvers take a bound, a side or a cost from this size up as infinite.
_INFINITE = 10**20


class FloatRow(NamedTuple):
    indices: list[int]
    values: list[float]
    lower: float
    upper: float


@dataclass(frozen=True, slots=True)
class FloatModel:
    """The model without its names and its offset, and without empty or free rows."""

    costs: list[float]
    lower: list[float]
    upper: list[float]
    integer: list[bool]
    rows: list[FloatRow]
    maximize: bool

    def one_sided_rows(self) -> Iterator[tuple[FloatRow, Literal["E", "G", "L"], float]]:
        """Each row with its sense and right-hand side; a ranged row comes twice."""
        for row in self.rows:
            if row.lower == row.upper:
                yield row, "E", row.lower
                continue
            if row.lower > -math.inf:
                yield row, "G", row.lower
            if row.upper < math.inf:
                yield row, "L", row.upper


def to_floats(problem: Problem, solver: Solver) -> FloatModel | None:
    """The model for `solver`, or `None` if crossed bounds or an empty row make it infeasible.

    Solvers disagree on whether those are errors, so they never see them.
    """
    bounds = [_whole_bounds(variable) for variable in problem.variables]
    if any(_crossed(*pair) for pair in bounds) or any(map(_is_absurd, problem.rows)):
        return None
    converter = _Converter(solver, problem.names)
    sides = [
        converter.sides(*pair, f"a bound of {name!r}")
        for name, pair in zip(problem.names, bounds, strict=True)
    ]
    model = FloatModel(
        converter.costs(problem.objective),
        [lower for lower, _ in sides],
        [upper for _, upper in sides],
        [variable.integer for variable in problem.variables],
        [
            converter.row(row)
            for row in problem.rows
            if row.terms and (row.lower, row.upper) != (None, None)
        ],
        problem.maximize,
    )
    if converter.rounded:
        message = f"{solver.title} works in doubles, which round {converter.rounded}"
        warnings.warn(f"{message}: it solves a slightly different model", ColredWarning, 2)
    return model


def _whole_bounds(variable: Variable) -> tuple[Number | None, Number | None]:
    lower, upper = variable.lower, variable.upper
    if not variable.integer:
        return lower, upper
    return None if lower is None else math.ceil(lower), None if upper is None else math.floor(upper)


def _crossed(lower: Number | None, upper: Number | None) -> bool:
    return lower is not None and upper is not None and lower > upper


def _is_absurd(row: Row) -> bool:
    if row.terms:
        return _crossed(row.lower, row.upper)
    return _crossed(row.lower, 0) or _crossed(0, row.upper)


@dataclass(slots=True)
class _Converter:
    solver: Solver
    names: tuple[str, ...]
    rounded: str | None = None
    """The place of the first integer that a double cannot hold."""

    def costs(self, objective: Terms) -> list[float]:
        costs = [0.0] * len(self.names)
        for index, cost in objective:
            costs[index] = self._number(cost, f"the cost of {self.names[index]!r}")
        return costs

    def sides(self, lower: Number | None, upper: Number | None, place: str) -> tuple[float, float]:
        return (
            -math.inf if lower is None else self._number(lower, place),
            math.inf if upper is None else self._number(upper, place),
        )

    def row(self, row: Row) -> FloatRow:
        place = f"a coefficient in row {row.name!r}"
        values = [self._number(value, place, self.solver.largest_entry) for _, value in row.terms]
        if min(map(abs, values)) <= self.solver.smallest_entry:
            raise self._refusal(place, f"up to {self.solver.smallest_entry:.0e} as zero")
        sides = self.sides(row.lower, row.upper, f"a side of row {row.name!r}")
        return FloatRow([index for index, _ in row.terms], values, *sides)

    def _number(self, value: Number, place: str, limit: int = _INFINITE) -> float:
        # The second test catches a number that reaches the limit only once it is rounded.
        if not -limit < value < limit or abs(nearest := float(value)) >= limit:
            raise self._refusal(place, f"from {limit:.0e} up as infinite")
        if isinstance(value, int) and nearest != value:
            self.rounded = self.rounded or place
        return nearest

    def _refusal(self, place: str, rule: str) -> InputError:
        return InputError(
            f"{self.solver.title} cannot hold {place}: it takes sizes {rule}. "
            "The exact engines have no such limit (--engine auto or --engine tree)"
        )
