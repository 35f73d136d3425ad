"""The units of a search that wait for a worker."""

import heapq
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from colred.engines.search import Unit
from colred.model import Number

Rank: TypeAlias = Number | float
"""A bound, signed so that less is better. The only floats are the two infinities."""

HEAP_LIMIT = 50_000


class Frontier:
    """Gives the unit of least rank, and among equals the newest: the first of those last added.

    Past `HEAP_LIMIT` units the order is depth first whatever the rank, which keeps memory flat.
    """

    def __init__(self, rank: Callable[[Unit], Rank]) -> None:
        self._rank = rank
        self._limit: Rank = math.inf
        self._ages = itertools.count(0, -1)
        self._heap: list[tuple[Rank, int, Unit]] = []
        # Each entry also holds the least rank at or below it.
        self._stack: list[tuple[Rank, Rank, Unit]] = []

    def __len__(self) -> int:
        return len(self._heap) + len(self._stack)

    def __iter__(self) -> Iterator[Unit]:
        """The units, in the order in which they would be taken."""
        for _, _, unit in reversed(self._stack):
            yield unit
        for _, _, unit in sorted(self._heap):
            yield unit

    def add(self, units: Sequence[Unit]) -> None:
        for unit in reversed(units):
            self._push(self._rank(unit), unit)

    def take(self) -> Unit:
        return (self._stack.pop() if self._stack else heapq.heappop(self._heap))[2]

    def least_rank(self) -> Rank:
        return min(
            self._heap[0][0] if self._heap else math.inf,
            self._stack[-1][1] if self._stack else math.inf,
        )

    def drop_from(self, limit: Rank) -> None:
        """Drop every unit, present or future, whose rank is `limit` or more."""
        self._limit = limit
        self._heap = [entry for entry in self._heap if entry[0] < limit]
        heapq.heapify(self._heap)
        stack, self._stack = self._stack, []
        for rank, _, unit in stack:
            self._push(rank, unit)

    def _push(self, rank: Rank, unit: Unit) -> None:
        if rank >= self._limit:
            return
        if self._stack or len(self._heap) >= HEAP_LIMIT:
            self._stack.append((rank, min(rank, self._stack[-1][1]) if self._stack else rank, unit))
        else:
            heapq.heappush(self._heap, (rank, next(self._ages), unit))
