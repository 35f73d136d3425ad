"""A `Problem` in a solver's numbers, or the reason why a solver cannot hold it."""

import math
from dataclasses import dataclass
from fractions import Fraction

from colred.engines.outside.job import FloatModel, FloatRow
from colred.engines.outside.solvers import Solver
from colred.model import InputError, Number, Problem, Row, Terms, Variable
from colred.model.intervals import magnitude
from colred.model.numbers import normal, primitive_scale

_INFINITE = 10**20
"""The floating-point solvers take a bound, a side or a cost from this size up as infinite."""
_LARGEST_INTEGER = 2**62
_LARGEST_GRID_COST = 10**9
_USUAL_COST = 10**6


def cost_scale(problem: Problem, solver: Solver) -> Fraction:
    """The factor that makes the costs coprime integers, since a solver's tolerances are absolute.

    Where those would be too long for it, the costs are only kept from being small.
    """
    scale = primitive_scale(cost for _, cost in problem.objective)
    largest = max((magnitude(cost) for _, cost in problem.objective), default=1)
    if solver.is_integral or largest * scale <= _LARGEST_GRID_COST:
        return scale
    return Fraction(1 << max(int(_USUAL_COST / Fraction(largest)).bit_length() - 1, 0))


def to_floats(
    problem: Problem, solver: Solver, scale: Fraction
) -> tuple[FloatModel | None, str | None]:
    """The model for `solver` with its costs scaled, and the place of an integer that was rounded.

    There is none if crossed bounds or an empty row make it infeasible. Solvers disagree on whether
    those are errors, so they never see them.
    """
    bounds = [_whole_bounds(variable) for variable in problem.variables]
    if any(_crossed(*pair) for pair in bounds) or any(map(_is_absurd, problem.rows)):
        return None, None
    for variable, pair in zip(problem.variables, bounds, strict=True):
        if solver.is_integral and (None in pair or not variable.integer):
            fault = "unbounded" if variable.integer else "continuous"
            raise InputError(
                f"{solver.title} takes only bounded integers, but {variable.name!r} is {fault}"
            )
    converter = _Converter(solver, problem.names)
    sides = [
        converter.sides(*pair, f"a bound of {name!r}")
        for name, pair in zip(problem.names, bounds, strict=True)
    ]
    rows = [row for row in problem.rows if row.terms and (row.lower, row.upper) != (None, None)]
    if solver.is_integral and any(map(_is_absurd, rows := [*map(_whole_row, rows)])):
        return None, None
    model = FloatModel(
        converter.costs(tuple((j, normal(cost * scale)) for j, cost in problem.objective)),
        [lower for lower, _ in sides],
        [upper for _, upper in sides],
        [variable.integer for variable in problem.variables],
        [converter.row(row) for row in rows],
        problem.maximize,
    )
    return model, converter.rounded


def _whole_row(row: Row) -> Row:
    scale = normal(primitive_scale(value for _, value in row.terms))
    return Row(
        row.name,
        tuple((j, value * scale) for j, value in row.terms),
        None if row.lower is None else math.ceil(row.lower * scale),
        None if row.upper is None else math.floor(row.upper * scale),
    )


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
        costs: list[float] = [0] * len(self.names)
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
            raise self._refusal(place, f"sizes up to {self.solver.smallest_entry:.0e} as zero")
        sides = self.sides(row.lower, row.upper, f"a side of row {row.name!r}")
        return FloatRow([index for index, _ in row.terms], values, *sides)

    def _number(self, value: Number, place: str, limit: int = _INFINITE) -> float:
        if self.solver.is_integral:
            if not (isinstance(value, int) and abs(value) < _LARGEST_INTEGER):
                raise self._refusal(place, "only integers of 64 bits")
            return value
        # The second test catches a number that reaches the limit only once it is rounded.
        if not -limit < value < limit or abs(nearest := float(value)) >= limit:
            raise self._refusal(place, f"sizes from {limit:.0e} up as infinite")
        if isinstance(value, int) and nearest != value:
            self.rounded = self.rounded or place
        return nearest

    def _refusal(self, place: str, rule: str) -> InputError:
        return InputError(
            f"{self.solver.title} cannot hold {place}: it takes {rule}. "
            "The exact engines have no such limit (--engine auto or --engine tree)"
        )
