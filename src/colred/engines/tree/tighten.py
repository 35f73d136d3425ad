"""Exact bound tightening: what each row implies for the variables in it."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from colred.engines.tree.region import Region, absurdity
from colred.lattice.matrix import poll
from colred.model import Number
from colred.model.stop import Stop
from colred.proof.writer import Line, Premises

# Bounds can creep for ever, and the linear programs see most of what later rounds would.
_ROUNDS = 4


def tighten(region: Region, stop: Stop) -> None:
    """Tighten the bounds of the integer variables, or find a conflict."""
    for _ in range(_ROUNDS):
        changed = False
        for form, sense, line in _row_sides(region):
            poll(stop)
            if region.conflict:
                return
            # A limit on a cost that is not integral is no line of a proof, so nothing rests on it.
            if form != region.cost or region.integral[form]:
                changed |= _tighten_by(region, line, sense)
        if not changed:
            return


def _row_sides(region: Region) -> Iterator[tuple[int, int, Line]]:
    for form in range(region.size, len(region.forms)):
        for sense, line in ((1, region.lower[form]), (-1, region.upper[form])):
            if line:
                yield form, sense, line


def _tighten_by(region: Region, row: Line, sense: int) -> bool:
    # Read the row as sum a x >= side, and take each variable at the bound that helps it most.
    terms = [(index, sense * weight) for index, weight in row.terms]
    best = [(region.upper if weight > 0 else region.lower)[index] for index, weight in terms]
    unlimited = best.count(None)
    if unlimited > 1:
        return False
    used = [(line, -weight) for line, (_, weight) in zip(best, terms, strict=True) if line]
    used.append((row, sense))
    shortfall = sum(weight * line.side for line, weight in used)
    if not unlimited and shortfall > 0:
        region.conflict = absurdity(used)
        return False
    changed = False
    for own, (index, weight) in zip(best, terms, strict=True):
        if not region.integral[index] or (unlimited and own):
            continue
        direction = 1 if weight > 0 else -1
        needed = shortfall + (weight * own.side if own else 0)
        side = direction * -(-needed // (direction * weight))
        old = (region.lower if weight > 0 else region.upper)[index]
        if old is None or direction * (side - old.side) > 0:
            premises = partial(_without, used, own, weight)
            region.impose(index, direction, Line(((index, 1),), direction, side, "rnd", premises))
            changed = True
    return changed


def _without(used: Premises, own: Line | None, divisor: Number) -> Premises:
    return [(line, Fraction(weight) / divisor) for line, weight in used if line is not own]


def is_plainly_bounded(region: Region) -> bool:
    """Whether the rows, one at a time, give every variable two finite bounds."""
    finite = {
        (index, sense)
        for sense, lines in ((1, region.lower), (-1, region.upper))
        for index in range(region.size)
        if lines[index]
    }
    known = -1
    while known < len(finite) < 2 * region.size:
        known = len(finite)
        for _, sense, row in _row_sides(region):
            implied = [(index, 1 if sense * weight > 0 else -1) for index, weight in row.terms]
            unlimited = [(index, side) for index, side in implied if (index, -side) not in finite]
            if len(unlimited) < 2:
                finite.update(unlimited or implied)
    return len(finite) == 2 * region.size
