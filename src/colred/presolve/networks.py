"""Bounds for the times and flows that nothing but a big M limits.

Fix the other variables, and drop every side that a big M has switched off. If what is left has
at most two entries of ±1 in each row, or in each column, then the inverse of a basis has no entry
past 1, and a circuit none past 2. So with n variables, some optimal vertex lies within the sum of
the n largest sides, and some optimum with integers within 2n of it. If all such points meet the
dropped sides too, the bound loses no optimal value.
"""

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from colred.model import Number
from colred.model.intervals import divide, magnitude, term_range
from colred.presolve.draft import Draft, DraftRow

_FAR = 10**5
"""Sizes from here on are taken to stand for infinity. Any choice is sound."""


class _Side(NamedTuple):
    """What the right-hand side of `sum of ±x <= h` can be, for each of its terms."""

    near: Number
    """The most that `|h|` is while the side is switched on."""
    far: Number | None
    """The least that `h` is, divided by the number of terms, while it is switched off."""


def cap_network(draft: Draft) -> None:
    """Bound the variables that have no near bounds, if they form a network."""
    wide = {j for j in draft.columns if not all(map(_is_near, (draft.lower[j], draft.upper[j])))}
    rows = [row for row in draft.rows.values() if not wide.isdisjoint(row.terms)]
    if not (wide and _is_network(rows, wide) and all(_has_least_cost(draft, j) for j in wide)):
        return
    rows += [DraftRow("", {j: 1}, draft.lower[j], draft.upper[j]) for j in wide]
    sides = [list(_sides(draft, row, wide)) for row in rows]
    # A flow at its own bound changes the balance at both of its ends.
    counts = [len(wide.intersection(row.terms)) for row in rows]
    is_flow = max(counts) > 2
    sizes = sorted(
        max((side.near for side in pair), default=0) * (2 if is_flow and count == 1 else 1)
        for pair, count in zip(sides, counts, strict=True)
    )
    cap = math.ceil(sum(sizes[-len(wide) :])) + 2 * len(wide) * any(draft.integer[j] for j in wide)
    switched = [side.far for pair in sides for side in pair if side.far is not None]
    if switched and cap <= min(switched):
        for j in wide:
            draft.restrict(j, -cap, cap)


def _is_near(bound: Number | None) -> bool:
    return bound is not None and magnitude(bound) < _FAR


def _has_least_cost(draft: Draft, j: int) -> bool:
    cost = draft.cost.get(j, 0)
    return not cost or _is_near((draft.lower if cost > 0 else draft.upper)[j])


def _is_network(rows: list[DraftRow], wide: set[int]) -> bool:
    if any(len({magnitude(a) for j, a in row.terms.items() if j in wide}) > 1 for row in rows):
        return False
    links = [members for row in rows if len(members := wide.intersection(row.terms)) > 1]
    uses = Counter(j for members in links for j in members)
    return all(len(members) == 2 for members in links) or max(uses.values()) <= 2


def _sides(draft: Draft, row: DraftRow, wide: set[int]) -> Iterator[_Side]:
    units = [magnitude(a) for j, a in row.terms.items() if j in wide]
    for sign, side in ((1, row.upper), (-1, row.lower)):
        if side is None:
            continue
        tightest, play, switches = divide(sign * side, units[0]), 0 * side, []
        for j, a in row.terms.items():
            if j not in wide:
                weight = divide(sign * a, units[0])
                low, high = term_range(weight, draft.lower[j], draft.upper[j])
                assert low is not None
                assert high is not None
                tightest -= high
                if draft.integer[j] and magnitude(weight) >= _FAR:
                    switches.append(magnitude(weight))
                else:
                    play += high - low
        if tightest >= _FAR:
            yield _Side(0, divide(tightest, len(units)))
        else:
            far = divide(tightest + min(switches), len(units)) if switches else None
            yield _Side(max(magnitude(tightest), magnitude(tightest + play)), far)
