"""Restates a subset sum so that all weights are positive, and the total is at most half of them."""

from collections.abc import Iterable, Sequence

from colred.engines.subsets.by_size import Subset


class Picks:
    """Starts from the subset of the least sum, or of the greatest if that is nearer to the total.

    Picking a value adds it or takes it out, and moves the sum on by its size.
    """

    def __init__(self, values: Sequence[int], total: int) -> None:
        self._sign = -1 if 2 * total > sum(values) else 1
        self._base = frozenset(j for j, value in enumerate(values) if self._sign * value < 0)
        self._origin = sum(values[j] for j in self._base)

    def distance(self, total: int) -> int:
        return self._sign * (total - self._origin)

    def total(self, distance: int) -> int:
        return self._origin + self._sign * distance

    def subset(self, picked: Iterable[int]) -> Subset:
        return self._base.symmetric_difference(picked)
