"""A model's rows and bounds, as limits on integer directions in the treated variables."""

import math
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from colred.lattice.affine import Direction
from colred.model import Number, Problem, Row, Terms
from colred.model.numbers import normal
from colred.reformulation.selection import Selection

Interval: TypeAlias = tuple[Number | None, Number | None]


class Source(NamedTuple):
    """A row of the original model, or a variable's bounds, times `scale`."""

    kind: Literal["row", "bound"]
    index: int  # type: ignore[assignment]
    scale: Number = 1


class Part(NamedTuple):
    """What one row or bound says of a direction. The row is `source.scale` times the direction."""

    source: Source
    lower: Number | None
    upper: Number | None
    exact: bool
    """Whether the row has no other variables, whose share of it is only estimated."""


@dataclass(slots=True)
class Form:
    """A direction with coprime coefficients, the first positive, and all that limits it."""

    direction: Direction
    parts: list[Part] = field(default_factory=list)

    def limits(self) -> tuple[int | None, int | None]:
        """The least and the greatest integer that the parts allow."""
        lower, upper = _tightest(self.parts)
        return (
            None if lower is None else math.ceil(lower),
            None if upper is None else math.floor(upper),
        )

    def equality(self, among: Collection[int] | None) -> tuple[Number, list[Source]] | None:
        """The value to which the direction is held, and by what. `among` restricts the rows."""
        parts = [part for part in self.parts if part.exact]
        if among is not None:
            parts = [p for p in parts if p.source.kind == "row" and p.source.index in among]
        for part in parts:
            if part.lower is not None and part.lower == part.upper:
                return part.lower, [part.source]
        lower, upper = _tightest(parts)
        if lower is None or lower != upper:
            return None
        below = next(part.source for part in parts if part.lower == lower)
        return lower, [below, next(part.source for part in parts if part.upper == upper)]


def collect_forms(problem: Problem, selection: Selection) -> list[Form]:
    """One form for each treated variable, and one for each set of parallel rows."""
    forms: dict[Direction, Form] = {}
    for j in sorted(selection.variables):
        part = Part(Source("bound", j), *_bounds(problem, j), True)
        forms[((j, 1),)] = Form(((j, 1),), [part])
    slacks = _penalized_slacks(problem)
    for i in selection.rows:
        row = problem.rows[i]
        if terms := [term for term in row.terms if term[0] in selection.variables]:
            direction, scale = primitive(terms)
            others = tuple(term for term in row.terms if term[0] not in selection.variables)
            limits = _share(problem, row, others, slacks)
            part = Part(Source("row", i, scale), *divide(limits, scale), not others)
            forms.setdefault(direction, Form(direction)).parts.append(part)
    return list(forms.values())


def primitive(terms: Collection[tuple[int, Number]]) -> tuple[Direction, Number]:
    """The direction of nonzero terms, and the factor that gives them back."""
    denominator = math.lcm(*(value.denominator for _, value in terms))
    whole = [(j, value.numerator * (denominator // value.denominator)) for j, value in terms]
    divisor = math.gcd(*(value for _, value in whole)) * (1 if whole[0][1] > 0 else -1)
    direction = tuple([(j, value // divisor) for j, value in whole])
    return direction, normal(Fraction(divisor, denominator))


def divide(interval: Interval, divisor: Number) -> Interval:
    if divisor == 1:
        return interval
    lower, upper = (None if end is None else normal(Fraction(end, divisor)) for end in interval)
    return (lower, upper) if divisor > 0 else (upper, lower)


def _share(problem: Problem, row: Row, others: Terms, slacks: Collection[int]) -> Interval:
    """The values that the other variables leave to the treated part of a row."""
    lower, upper = row.lower, row.upper
    for j, factor in others:
        ends = _bounds(problem, j)
        if j in slacks:
            ends = (0, 0)
        least, most = ends if factor > 0 else ends[::-1]
        lower = None if lower is None or most is None else lower - factor * most
        upper = None if upper is None or least is None else upper - factor * least
    return lower, upper


def _penalized_slacks(problem: Problem) -> set[int]:
    """Variables in a single row that the objective drives to 0. Good points have them small."""
    if not problem.objective:
        return set()
    uses = Counter(j for row in problem.rows for j, _ in row.terms)
    return {
        j
        for j, cost in problem.objective
        if uses[j] == 1 and _bounds(problem, j)[(cost > 0) == problem.maximize] == 0
    }


def _bounds(problem: Problem, j: int) -> Interval:
    return problem.variables[j].lower, problem.variables[j].upper


def _tightest(parts: Iterable[Part]) -> Interval:
    return (
        max((part.lower for part in parts if part.lower is not None), default=None),
        min((part.upper for part in parts if part.upper is not None), default=None),
    )
