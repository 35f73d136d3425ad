"""A bounded integer problem as integer forms, each between two finite integers."""

import math
from dataclasses import dataclass, replace

from colred.model import ColredError, Problem, Row, Terms, Variable
from colred.model.numbers import primitive_scale
from colred.model.stop import Stop
from colred.presolve.propagation import Limits, activity, propagate

_PROPAGATION_ROUNDS = 10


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


def find_slabs(problem: Problem, stop: Stop) -> Slabs | None:
    """The problem's slabs, or `None` if finding them shows that it has no point."""
    if not all(variable.integer for variable in problem.variables):
        raise NotEnumerableError("the model has continuous variables")
    box = {j: _rounded(((j, 1),), variable)[1] for j, variable in enumerate(problem.variables)}
    rows = [_rounded(row.terms, row) for row in problem.rows]
    if not propagate(rows, box, _PROPAGATION_ROUNDS) or not _bound_by_lp(problem, box, stop):
        return None
    slabs = Slabs([_closed(((j, 1),), limits, box) for j, limits in box.items()], [])
    for terms, limits in rows:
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
