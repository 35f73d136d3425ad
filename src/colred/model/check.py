"""The exact check that every solution passes before anyone sees it."""

from dataclasses import dataclass
from typing import Literal

from colred.model.constructs import with_quotients
from colred.model.decimals import format_decimal
from colred.model.errors import CheckError
from colred.model.numbers import Number, normal
from colred.model.points import as_point
from colred.model.problem import Point, Problem, Row, Variable, evaluate


@dataclass(frozen=True, slots=True)
class Violation:
    """A requirement that a point misses. `limit` is the allowed value nearest to `value`."""

    kind: Literal["row", "bound", "integrality", "condition"]
    name: str
    value: Number
    limit: Number
    text: str = ""
    """For a condition, such as an indicator row or an SOS: what is wrong."""

    @property
    def amount(self) -> Number:
        return normal(max(self.value - self.limit, self.limit - self.value))

    def __str__(self) -> str:
        if self.text:
            return self.text
        value, limit, amount = map(format_decimal, (self.value, self.limit, self.amount))
        if self.kind == "integrality":
            return f"variable {self.name} is {value}, which is {amount} from an integer"
        owner = "row" if self.kind == "row" else "variable"
        side = "below its lower" if self.value < self.limit else "above its upper"
        return f"{owner} {self.name} is {value}, {side} bound {limit} by {amount}"


def violations(problem: Problem, point: Point) -> list[Violation]:
    """Every row, bound and integrality requirement that `point` misses, in exact arithmetic."""
    if len(point) != len(problem.variables) or not all(type(value) is int for value in point):
        point = as_point(problem.names, point)
    found: list[Violation] = []
    values = with_quotients(problem.quotients, point)
    for row in problem.rows:
        found += _outside("row", row, evaluate(row.terms, values))
    for condition in problem.conditions:
        if miss := condition.miss(values):
            found.append(Violation("condition", condition.name, *miss))
    for variable, value in zip(problem.variables, point, strict=True):
        found += _outside("bound", variable, value)
        if variable.integer and value.denominator != 1:
            found.append(Violation("integrality", variable.name, value, round(value)))
    return found


def require_solution(problem: Problem, point: Point) -> None:
    """Raise `CheckError`, naming the first violation, unless `point` solves `problem`."""
    if found := violations(problem, point):
        others = f" (and {len(found) - 1} more)" if len(found) > 1 else ""
        raise CheckError(f"the point is not a solution: {found[0]}{others}")


def _outside(
    kind: Literal["row", "bound"], owner: Row | Variable, value: Number
) -> list[Violation]:
    if owner.lower is not None and value < owner.lower:
        return [Violation(kind, owner.name, value, owner.lower)]
    if owner.upper is not None and value > owner.upper:
        return [Violation(kind, owner.name, value, owner.upper)]
    return []
