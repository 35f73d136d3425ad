"""One inequality with an objective, by dynamic programming on an expanding core (Pisinger, 1997).

Items are sorted by profit per weight, and the greedy filling is the start. Items on either side of
the first that does not fit are then flipped in turn. A state is a weight and a profit; it is
dropped if a lighter one has as much profit, or if its LP bound does not beat the best filling.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from colred._native.knapsack import States
from colred.model import Point, Problem
from colred.model.numbers import primitive_scale

_LARGEST_SUM = 2**52
"""Of weights and of profits, so that every difference is exact in a double."""
_MOST_STATES, _MOST_STORED = 1 << 20, 1 << 23
"""About 128 MB each."""


class _Item(NamedTuple):
    weight: int
    profit: int
    column: int
    step: int
    """What taking the item adds to its variable."""


class CoreKnapsack:
    def __init__(self, problem: Problem) -> None:
        """For bounded integers in a single one-sided row. May raise `OverflowError`."""
        self._start, items, self._capacity = _as_items(problem)
        if max(sum(i.weight for i in items), sum(i.profit for i in items)) > _LARGEST_SUM:
            raise OverflowError("its sums do not fit in a double")
        self._items = sorted(items, key=lambda item: Fraction(item.weight, item.profit))
        self._greedy, room, profit = 0, self._capacity, 0
        for item in self._items:
            if item.weight > room:
                break
            self._greedy, room, profit = self._greedy + 1, room - item.weight, profit + item.profit
        self._flipped: list[int] = []
        self.is_proven = room < 0 or self._greedy == len(items)
        self._states = States(0 if self.is_proven else room, profit)

    @property
    def point(self) -> Point | None:
        """The best so far. `None` if there is no solution."""
        if self._capacity < 0:
            return None
        x = list(self._start)
        for k in set(range(self._greedy)) ^ {self._flipped[i] for i in self._states.best_flips()}:
            x[self._items[k].column] += self._items[k].step
        return tuple(x)

    def stages(self) -> Iterator[None]:
        """Yields after each item. It ends without a proof if the states outgrow the memory."""
        items, states, left, right = self._items, self._states, self._greedy - 1, self._greedy
        while not self.is_proven and len(states) <= _MOST_STATES and states.stored <= _MOST_STORED:
            if right < len(items) and (left < 0 or not len(self._flipped) % 2):
                k, sign, right = right, 1, right + 1
            else:
                k, sign, left = left, -1, left - 1
            self._flipped.append(k)
            gain = items[right].profit / items[right].weight if right < len(items) else 0.0
            loss = items[left].profit / items[left].weight if left >= 0 else math.inf
            states.flip(sign * items[k].weight, sign * items[k].profit, gain, loss)
            self.is_proven = not len(states) or len(self._flipped) == len(items)
            yield


def _as_items(problem: Problem) -> tuple[list[int], list[_Item], int]:
    """The lightest point, the steps from it that trade weight for profit, and the room left."""
    (row,) = problem.rows
    side = row.lower if row.upper is None else row.upper
    assert side is not None
    scale = primitive_scale(a for _, a in row.terms) * (-1 if row.upper is None else 1)
    weights = {j: int(a * scale) for j, a in row.terms}
    unit = primitive_scale(c for _, c in problem.objective) * (1 if problem.maximize else -1)
    profits = {j: int(c * unit) for j, c in problem.objective}
    start, items, capacity = [], [], math.floor(side * scale)
    for j, variable in enumerate(problem.variables):
        assert variable.lower is not None
        assert variable.upper is not None
        lower, upper = math.ceil(variable.lower), math.floor(variable.upper)
        weight, profit = weights.get(j, 0), profits.get(j, 0)
        sign = -1 if weight < 0 or (not weight and profit > 0) else 1
        start.append(lower if sign > 0 else upper)
        capacity -= weight * start[-1]
        # Bundles of 1, 2, 4, ... units, and a rest, add up to each value of the range.
        spare, size = (upper - lower) * (sign * profit > 0), 1
        while spare > 0:
            step = sign * min(size, spare)
            items.append(_Item(weight * step, profit * step, j, step))
            spare, size = spare - abs(step), 2 * size
    return start, items, capacity
