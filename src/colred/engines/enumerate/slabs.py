"""A bounded integer problem as integer forms, each between two finite integers."""

import math
from dataclasses import dataclass, replace

from colred.model import ColredError, Number, Problem, Row, Variable
from colred.model.numbers import primitive_scale
from colred.model.stop import Stop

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


@dataclass(slots=True)
class _Range:
    terms: tuple[tuple[int, int], ...]
    lower: int | None
    upper: int | None


def find_slabs(problem: Problem, stop: Stop) -> Slabs | None:
    """The problem's slabs, or `None` if finding them shows that it has no point."""
    if not all(variable.integer for variable in problem.variables):
        raise NotEnumerableError("the model has continuous variables")
    bounds = [_rounded(((j, 1),), variable) for j, variable in enumerate(problem.variables)]
    rows = [_rounded(row.terms, row) for row in problem.rows]
    if not _propagate(rows, bounds) or not _bound_by_lp(problem, bounds, stop):
        return None
    slabs = Slabs([_closed(bound, bounds) for bound in bounds], [])
    for row in rows:
        slab = _closed(row, bounds)
        if slab.lower > slab.upper or (slab.lower, slab.upper) != _activity(row, bounds):
            slabs.rows.append(slab)
    return None if any(slab.lower > slab.upper for slab in slabs.bounds + slabs.rows) else slabs


def _rounded(terms: tuple[tuple[int, Number], ...], sides: Row | Variable) -> _Range:
    ratio = primitive_scale(value for _, value in terms)
    scale = 1 if ratio == 1 else ratio
    return _Range(
        tuple([(j, int(value * scale)) for j, value in terms]),
        None if sides.lower is None else math.ceil(sides.lower * scale),
        None if sides.upper is None else math.floor(sides.upper * scale),
    )


def _least_terms(row: _Range, sign: int, bounds: list[_Range]) -> list[int | None]:
    """The least value of each term of `sign` times the row; `None` where there is none."""
    ends = [(sign * a, bounds[j].lower if sign * a > 0 else bounds[j].upper) for j, a in row.terms]
    return [None if end is None else a * end for a, end in ends]


def _activity(row: _Range, bounds: list[_Range]) -> tuple[int, int]:
    """The least and greatest value of a form, once all bounds are finite."""
    least, negated_most = (sum(filter(None, _least_terms(row, s, bounds))) for s in (1, -1))
    return least, -negated_most


def _closed(row: _Range, bounds: list[_Range]) -> Slab:
    least, most = _activity(row, bounds)
    lower = least if row.lower is None else max(row.lower, least)
    return Slab(row.terms, lower, most if row.upper is None else min(row.upper, most))


def _propagate(rows: list[_Range], bounds: list[_Range]) -> bool:
    """Tighten the bounds by each row in turn. False if they cross."""
    for _ in range(_PROPAGATION_ROUNDS):
        changed = False
        for row in rows:
            if row.upper is not None:
                changed |= _tighten(row, 1, row.upper, bounds)
            if row.lower is not None:
                changed |= _tighten(row, -1, -row.lower, bounds)
        if any(b.lower is not None and b.upper is not None and b.lower > b.upper for b in bounds):
            return False
        if not changed:
            break
    return True


def _tighten(row: _Range, sign: int, side: int, bounds: list[_Range]) -> bool:
    """Apply sign * row <= side to the bounds; return whether any moved."""
    least = _least_terms(row, sign, bounds)
    open_ends = least.count(None)
    if open_ends > 1:
        return False
    room, changed = side - sum(filter(None, least)), False
    for (j, a), own in zip(row.terms, least, strict=True):
        if open_ends and own is not None:
            continue
        bound, limit = bounds[j], (room + (own or 0)) // abs(a)
        if sign * a > 0 and (bound.upper is None or limit < bound.upper):
            bound.upper, changed = limit, True
        elif sign * a < 0 and (bound.lower is None or -limit > bound.lower):
            bound.lower, changed = -limit, True
    return changed


def _bound_by_lp(problem: Problem, bounds: list[_Range], stop: Stop) -> bool:
    """Make the bounds that are still infinite finite. False if the relaxation is empty."""
    unbounded = [bound for bound in bounds if bound.lower is None or bound.upper is None]
    if not unbounded:
        return True
    from colred.lp import ranges

    variables = [
        replace(variable, lower=bound.lower, upper=bound.upper)
        for variable, bound in zip(problem.variables, bounds, strict=True)
    ]
    relaxation = Problem(tuple(variables), problem.rows)
    extents = ranges(relaxation, [bound.terms for bound in unbounded], stop)
    if extents is None:
        return False
    for bound, (least, most) in zip(unbounded, extents, strict=True):
        if least is None or most is None:
            raise NotEnumerableError("the feasible region is unbounded")
        bound.lower, bound.upper = math.ceil(least), math.floor(most)
    return True
