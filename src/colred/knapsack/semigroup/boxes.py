"""A union of boxes [0, corner], from which orthants are cut away."""

from bisect import bisect_left
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from colred.model.arguments import Vector

_Ranks = NDArray[np.int32]
# NumPy compares about this many corners in the time of one step of the search for a cut.
_CORNERS_PER_STEP = 200


class Boxes:
    """Keeps maximal boxes only. A coordinate is stored as its rank, so any size fits an array."""

    def __init__(self, corner: Vector, weights: Vector, spend: Callable[[int], None]) -> None:
        self._weights, self._spend = weights, spend
        self._values = [[height] for height in corner]
        self._ranks: _Ranks = np.zeros((len(corner), 1), np.int32)
        self._costs: NDArray[np.object_] = self._costs_of(self._ranks)

    def highest(self) -> Vector:
        """The corner of the largest weight."""
        self._spend(self._costs.size // 20)
        ranks = self._ranks[:, self._costs.argmax()]
        return tuple(values[rank] for values, rank in zip(self._values, ranks, strict=True))

    def cut(self, apex: Vector) -> None:
        """Remove every point x >= `apex`."""
        floors = {axis: self._rank(axis, height - 1) for axis, height in enumerate(apex) if height}
        hit = np.logical_and.reduce([self._ranks[axis] > floor for axis, floor in floors.items()])
        cut, kept = self._ranks[:, hit], self._ranks[:, ~hit]
        pieces = []
        for axis, floor in floors.items():
            lowered = cut.copy()
            lowered[axis] = floor
            pieces.append(self._uncovered(lowered, kept[:, kept[axis] == floor]))
        self._ranks = np.hstack([kept, *pieces])
        self._costs = np.hstack([self._costs[~hit], *map(self._costs_of, pieces)])

    def _rank(self, axis: int, value: int) -> int:
        values = self._values[axis]
        rank = bisect_left(values, value)
        if values[rank] != value:
            values.insert(rank, value)
            self._ranks[axis] += self._ranks[axis] >= rank
        return rank

    def _uncovered(self, new: _Ranks, old: _Ranks) -> _Ranks:
        """The new corners below no other. They are distinct, as they come from maximal boxes."""
        rivals, alone = np.hstack([new, old]), []
        for block in np.array_split(new, new.shape[1] // 256 + 1, axis=1):
            self._spend(block.shape[1] * rivals.shape[1] // _CORNERS_PER_STEP + 20)
            below = np.ones((block.shape[1], rivals.shape[1]), bool)
            for own, other in zip(block, rivals, strict=True):
                below &= own[:, None] <= other
            alone.append(block[:, np.count_nonzero(below, axis=1) == 1])
        return np.hstack(alone)

    def _costs_of(self, ranks: _Ranks) -> NDArray[np.object_]:
        costs = np.zeros(ranks.shape[1], object)
        for weight, values, row in zip(self._weights, self._values, ranks, strict=True):
            costs += weight * np.array(values, object)[row]
        return costs
