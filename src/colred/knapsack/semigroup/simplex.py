"""Lattice points in simplices that share their facet directions."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from flint import fmpz_mat


@dataclass(frozen=True, slots=True)
class _Limit:
    """A positive combination of facets in which the first coordinates cancel."""

    multipliers: tuple[tuple[int, int], ...]
    coefficient: int
    """That of the first coordinate that is left."""


class Simplices:
    """Finds an integer y with `facets` y <= b, for one simplex shape and any b.

    The columns of `facets` should be reduced. The projections that bound each coordinate do not
    depend on b, so they are worked out once, and a node of the search needs no LP.
    """

    def __init__(self, facets: Sequence[Sequence[int]], spend: Callable[[int], None]) -> None:
        self._columns = list(zip(*facets, strict=True))
        self._limits = [list(_projection(facets, level)) for level in range(len(self._columns))]
        self._spend = spend

    def slacks_of_a_point(self, b: Sequence[int]) -> Sequence[int] | None:
        """b - `facets` y at some integer y of the simplex, or `None` if it holds none."""
        return self._descend(len(self._columns) - 1, b)

    def _descend(self, level: int, slacks: Sequence[int]) -> Sequence[int] | None:
        if level < 0:
            return slacks
        self._spend(len(self._limits[level]))
        lows, highs = [], []
        for limit in self._limits[level]:
            room = sum([weight * slacks[row] for row, weight in limit.multipliers])
            if limit.coefficient > 0:
                highs.append(room // limit.coefficient)
            elif limit.coefficient < 0:
                lows.append(-(room // -limit.coefficient))
            elif room < 0:
                return None
        column = self._columns[level]
        for value in _from_the_middle(max(lows), min(highs)):
            rest = [slack - value * entry for slack, entry in zip(slacks, column, strict=True)]
            if found := self._descend(level - 1, rest):
                return found
        return None


def _projection(facets: Sequence[Sequence[int]], level: int) -> Iterator[_Limit]:
    """The inequalities left when the first `level` coordinates are eliminated."""
    seen = set()
    for rows in itertools.combinations(range(len(facets)), level + 1):
        entries = [facets[row][j] for j in range(level) for row in rows]
        kernel, nullity = fmpz_mat(level, level + 1, entries).nullspace()
        ray = [int(kernel[i, 0]) for i in range(level + 1)]
        if nullity != 1 or min(ray) < 0 < max(ray):
            continue
        common = math.gcd(*ray)
        multipliers = tuple((row, abs(w) // common) for row, w in zip(rows, ray, strict=True) if w)
        if multipliers not in seen:
            seen.add(multipliers)
            yield _Limit(multipliers, sum(w * facets[row][level] for row, w in multipliers))


def _from_the_middle(low: int, high: int) -> Iterator[int]:
    middle = (low + high) // 2
    for step in range(high - low + 1):
        yield middle + (step + 1) // 2 if step % 2 else middle - step // 2
