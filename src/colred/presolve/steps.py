"""The way back: each step gives values to the variables that one reduction took out."""

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from colred.model import Number, Point, Problem, Row, Variable, violations
from colred.model.intervals import clamp, divide, magnitude
from colred.model.numbers import normal
from colred.model.problem import evaluate


class Affine(NamedTuple):
    """x = shift + scale * (the variable that replaced it); with scale 0, x was fixed."""

    column: int
    shift: Number
    scale: Number = 0

    def undo(self, values: list[Number]) -> None:
        values[self.column] = normal(self.shift + self.scale * values[self.column])


class Slacks(NamedTuple):
    """Variables that occur in `row` alone, and take up whatever it misses."""

    row: Row
    slacks: Sequence[tuple[int, Number, Variable]]
    """Each one's index, coefficient and bounds."""

    def undo(self, values: list[Number]) -> None:
        for index, _, variable in self.slacks:
            values[index] = clamp(0, variable.lower, variable.upper)
        activity = evaluate(self.row.terms, values)
        missing = clamp(activity, self.row.lower, self.row.upper) - activity
        for index, coefficient, variable in self.slacks:
            wanted = normal(values[index] + divide(missing, coefficient))
            value = clamp(wanted, variable.lower, variable.upper)
            missing -= (value - values[index]) * coefficient
            values[index] = value


class Escape(NamedTuple):
    """A variable that satisfies all its `rows` by going far enough in `direction`."""

    column: int
    variable: Variable
    direction: int
    rows: Sequence[Row]

    def undo(self, values: list[Number]) -> None:
        values[self.column] = clamp(0, self.variable.lower, self.variable.upper)
        for row in self.rows:
            activity = evaluate(row.terms, values)
            missing = clamp(activity, row.lower, row.upper) - activity
            distance = magnitude(divide(missing, dict(row.terms)[self.column]))
            step = math.ceil(distance) if self.variable.integer else distance
            values[self.column] = normal(values[self.column] + self.direction * step)


Step: TypeAlias = Affine | Slacks | Escape


class Presolved(NamedTuple):
    """A simpler problem with the same optimum. It minimises, so a maximum is negated."""

    problem: Problem
    kept: Sequence[int]
    """The original index of each variable of `problem`."""
    steps: Sequence[Step]
    original_size: int

    def restore(self, point: Point) -> Point:
        """The original problem's point for a point of `problem`, with the same objective."""
        if not self.steps:
            return point
        values: list[Number] = [0] * self.original_size
        for index, value in zip(self.kept, point, strict=True):
            values[index] = value
        for step in reversed(self.steps):
            step.undo(values)
        return values

    def image(self, point: Point) -> Point | None:
        """A solution of `problem` for one of the original, unless a reduction has ruled it out."""
        values = list(point)
        for step in self.steps:
            if isinstance(step, Affine) and step.scale:
                values[step.column] = divide(values[step.column] - step.shift, step.scale)
        kept = [values[index] for index in self.kept]
        return None if violations(self.problem, kept) else kept

    def restore_all(self, points: Sequence[Point]) -> Sequence[Point]:
        return [self.restore(point) for point in points] if self.steps else points
