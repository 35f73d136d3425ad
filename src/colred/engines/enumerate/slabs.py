"""A bounded integer problem as integer forms, each between two finite integers."""

import math
from collections import Counter
from dataclasses import dataclass, replace

from colred.lattice.matrix import polled
from colred.model import ColredError, Problem, Row, Terms, Variable
from colred.model.numbers import primitive_scale
from colred.model.stop import Stop
from colred.presolve.propagation import Limits, activity, propagate

_PROPAGATION_ROUNDS = 10
# Rounding makes a narrower range tell more than the row that implies it.
_WIDE_RANGE = 8


class NotEnumerableError(ColredError):
    """The problem is beyond the enumeration engine; the message says why."""


@dataclass(frozen=True, slots=True)
class Slab:
    terms: tuple[tuple[int, int], ...]
    lower: int
    upper: int


@dataclass(frozen=True, slots=True)
class Slabs:
    """The same integer points as the problem. Rows that the bounds imply are left out."""

    bounds: list[Slab]
    rows: list[Slab]

    @property
    def equalities(self) -> list[Slab]:
        return [slab for slab in self.bounds + self.rows if slab.lower == slab.upper]

    def deciding(self) -> list[Slab]:
        """Without the bounds of quotients: variables in one row, which implies their wide range.

        Such a bound cuts off nothing, and would distort the ball around the box.
        """
        uses = Counter(j for row in self.rows for j, _ in row.terms)
        box: dict[int, Limits] = {j: (b.lower, b.upper) for j, b in enumerate(self.bounds)}
        implied = set()
        for row in self.rows:
            if own := [(abs(a), j) for j, a in row.terms if uses[j] == 1]:
                j = max(own)[1]
                lower, upper = self.bounds[j].lower, self.bounds[j].upper
                if upper - lower >= _WIDE_RANGE:
                    freed = {k: box[k] for k, _ in row.terms} | {j: (None, None)}
                    propagate([(row.terms, (row.lower, row.upper))], freed, 1)
                    if _closed(((j, 1),), (lower, upper), freed) == _closed(
                        ((j, 1),), (None, None), freed
                    ):
                        implied.add(j)
        return [bound for j, bound in enumerate(self.bounds) if j not in implied] + self.rows


def find_slabs(problem: Problem, stop: Stop) -> Slabs | None:
    """The problem's slabs, or `None` if finding them shows that it has no point."""
    if not all(variable.integer for variable in problem.variables):
        raise NotEnumerableError("the model has continuous variables")
    box = {j: _rounded(((j, 1),), variable)[1] for j, variable in enumerate(problem.variables)}
    rows = [_rounded(row.terms, row) for row in polled(problem.rows, stop)]
    if not propagate(rows, box, _PROPAGATION_ROUNDS) or not _bound_by_lp(problem, box, stop):
        return None
    slabs = Slabs([_closed(((j, 1),), limits, box) for j, limits in box.items()], [])
    for terms, limits in polled(rows, stop):
        slab = _closed(terms, limits, box)
        if slab.lower > slab.upper or (slab.lower, slab.upper) != activity(terms, box):
            slabs.rows.append(slab)
    return None if any(slab.lower > slab.upper for slab in slabs.bounds + slabs.rows) else slabs


def _rounded(terms: Terms, sides: Row | Variable) -> tuple[tuple[tuple[int, int], ...], Limits]:
    ratio = primitive_scale(value for _, value in terms)
    scale = 1 if ratio == 1 else ratio
    return tuple([(j, int(value * scale)) for j, value in terms]), (
        None if sides.lower is None else math.ceil(sides.lower * scale),
        None if sides.upper is None else math.floor(sides.upper * scale),
    )


def _closed(terms: tuple[tuple[int, int], ...], limits: Limits, box: dict[int, Limits]) -> Slab:
    """A form with both its sides, once the box is finite."""
    (least, most), (lower, upper) = activity(terms, box), limits
    assert least is not None
    assert most is not None
    return Slab(
        terms,
        least if lower is None else max(lower, least),
        most if upper is None else min(upper, most),
    )


def _bound_by_lp(problem: Problem, box: dict[int, Limits], stop: Stop) -> bool:
    """Make the bounds that are still infinite finite. False if the relaxation is empty."""
    unbounded = [j for j, limits in box.items() if None in limits]
    if not unbounded:
        return True
    from colred.lp import ranges

    variables = [
        replace(variable, lower=lower, upper=upper)
        for variable, (lower, upper) in zip(problem.variables, box.values(), strict=True)
    ]
    extents = ranges(Problem(tuple(variables), problem.rows), [((j, 1),) for j in unbounded], stop)
    if extents is None:
        return False
    for j, (least, most) in zip(unbounded, extents, strict=True):
        if least is None or most is None:
            raise NotEnumerableError("the feasible region is unbounded")
        box[j] = math.ceil(least), math.floor(most)
    return True
