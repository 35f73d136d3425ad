"""A problem in a form that can be edited, which records how to undo each edit."""

import math
from dataclasses import dataclass

from colred.model import Number, Problem, Row, Variable
from colred.model.intervals import Interval, divide
from colred.model.numbers import normal
from colred.presolve.steps import Affine, Presolved, Step


class ContradictionError(Exception):
    """The problem has no solution."""


@dataclass(slots=True)
class DraftRow:
    name: str
    terms: dict[int, Number]
    lower: Number | None
    upper: Number | None

    def shift(self, amount: Number) -> None:
        self.lower = None if self.lower is None else normal(self.lower + amount)
        self.upper = None if self.upper is None else normal(self.upper + amount)

    def sides_over(self, divisor: Number) -> tuple[Number | None, Number | None]:
        """The sides of this row once it is divided by `divisor`."""
        lower = None if self.lower is None else divide(self.lower, divisor)
        upper = None if self.upper is None else divide(self.upper, divisor)
        return (lower, upper) if divisor > 0 else (upper, lower)

    def frozen(self) -> Row:
        return Row(self.name, tuple(self.terms.items()), self.lower, self.upper)

    @property
    def is_equality(self) -> bool:
        return self.lower is not None and self.lower == self.upper


class Draft:
    """Rows and variables keep their original indices. The objective is minimised."""

    def __init__(self, problem: Problem) -> None:
        sign = -1 if problem.maximize else 1
        self.names = problem.names
        self.lower = [variable.lower for variable in problem.variables]
        self.upper = [variable.upper for variable in problem.variables]
        self.integer = [variable.integer for variable in problem.variables]
        self.cost = {j: sign * value for j, value in problem.objective}
        self.offset = sign * problem.offset
        self.rows = {
            i: DraftRow(row.name, dict(row.terms), row.lower, row.upper)
            for i, row in enumerate(problem.rows)
        }
        self.columns: dict[int, set[int]] = {j: set() for j in range(len(self.names))}
        """The rows in which each remaining variable occurs."""
        for i, row in self.rows.items():
            for j in row.terms:
                self.columns[j].add(i)
        self.steps: list[Step] = []
        self.touched = set(self.rows)
        """Rows that have changed, or whose variables have, since they were last looked at."""
        for j in self.columns:
            self.round_bounds(j)

    def variable(self, j: int) -> Variable:
        return Variable(self.names[j], self.lower[j], self.upper[j], self.integer[j])

    def is_integral(self, row: DraftRow) -> bool:
        return all(self.integer[j] for j in row.terms)

    def round_bounds(self, j: int) -> None:
        self.restrict(j, self.lower[j], self.upper[j])

    def restrict(self, j: int, lower: Number | None, upper: Number | None) -> None:
        """Intersect a variable's bounds with these."""
        if self.integer[j]:
            lower, upper = rounded_inward(lower, upper)
        bounds = intersect((self.lower[j], self.upper[j]), (lower, upper))
        if bounds != (self.lower[j], self.upper[j]):
            self.lower[j], self.upper[j] = bounds
            self.touched |= self.columns[j]

    def fix(self, j: int, value: Number) -> None:
        self._shift(j, value)
        self.drop_variable(j)
        self.steps.append(Affine(j, value))

    def make_integer(self, j: int, shift: Number, scale: Number) -> None:
        """Replace a continuous x by shift + scale * z, with z integer and scale positive."""
        self._shift(j, shift)
        for terms in [self.rows[i].terms for i in self.columns[j]] + [self.cost] * (j in self.cost):
            terms[j] = normal(terms[j] * scale)
        for bounds in (self.lower, self.upper):
            if (bound := bounds[j]) is not None:
                bounds[j] = divide(bound - shift, scale)
        self.integer[j] = True
        self.round_bounds(j)
        self.touched |= self.columns[j]
        self.steps.append(Affine(j, shift, scale))

    def drop_variable(self, j: int) -> None:
        self.cost.pop(j, None)
        for i in self.columns.pop(j):
            del self.rows[i].terms[j]
            self.touched.add(i)

    def drop_row(self, i: int) -> None:
        for j in self.rows.pop(i).terms:
            self.columns[j].discard(i)

    def finish(self) -> Presolved:
        position = {j: k for k, j in enumerate(self.columns)}

        def renumbered(terms: dict[int, Number]) -> tuple[tuple[int, Number], ...]:
            return tuple([(position[j], value) for j, value in terms.items()])

        rows = [Row(r.name, renumbered(r.terms), r.lower, r.upper) for r in self.rows.values()]
        variables = tuple(map(self.variable, position))
        problem = Problem(variables, tuple(rows), renumbered(self.cost), self.offset)
        return Presolved(problem, list(position), self.steps, len(self.names))

    def _shift(self, j: int, amount: Number) -> None:
        if amount:
            self.offset += self.cost.get(j, 0) * amount
            for i in self.columns[j]:
                self.rows[i].shift(-self.rows[i].terms[j] * amount)


def rounded_inward(lower: Number | None, upper: Number | None) -> Interval:
    return None if lower is None else math.ceil(lower), None if upper is None else math.floor(upper)


def intersect(first: Interval, second: Interval) -> Interval:
    """Raises `ContradictionError` if nothing is left."""
    lower = max((side for side in (first[0], second[0]) if side is not None), default=None)
    upper = min((side for side in (first[1], second[1]) if side is not None), default=None)
    if lower is not None and upper is not None and lower > upper:
        raise ContradictionError
    return lower, upper
