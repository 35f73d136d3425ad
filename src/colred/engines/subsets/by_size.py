"""The subsets of one size with a given sum, by depth-first search.

Values are taken in falling order, within what the largest and the smallest of the rest allow. The
last two come from one pass over a hash table, so a node of n values tries n²/2 pairs.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import TypeAlias

Subset: TypeAlias = frozenset[int]

_NODE_WORK = 40
"""What a node costs beside its pass, in look-ups."""


class SizedSearch:
    def __init__(self, values: Sequence[int]) -> None:
        self._order = sorted(range(len(values)), key=lambda j: -values[j])
        self._values = [values[j] for j in self._order]
        self._rising = [-value for value in self._values]
        self._sums = [0, *accumulate(self._values)]
        self._present = set(values)
        self._spacing = math.gcd(*(value - values[0] for value in values)) or 1

    def sizes(self, total: int) -> list[int]:
        """The sizes that bounds and divisibility leave possible."""
        n, sums = len(self._values), self._sums
        return [
            k
            for k in range(1, n + 1)
            if sums[n] - sums[n - k] <= total <= sums[k]
            and not (total - k * self._values[0]) % self._spacing
        ]

    def subsets(self, total: int, size: int) -> Iterator[Subset | int]:
        """Each subset once. In between come numbers: the look-ups done since the last one."""
        values, chosen, found = self._values, list[int](), 0
        stack = [(iter(self._choices(0, total, size)), total, found)]
        barren = None  # a value that has just led nowhere at this depth; its copies will not either
        while stack:
            choices, rest, before = stack[-1]
            left = size - len(chosen)
            if left <= 2:
                span = self._choices(chosen[-1] + 1 if chosen else 0, rest, left)
                for last in self._endings(span, rest, left):
                    found += 1
                    yield frozenset(self._order[i] for i in (*chosen, *last))
                yield len(span) + _NODE_WORK
            elif (i := next((i for i in choices if values[i] != barren), None)) is not None:
                chosen.append(i)
                below = self._choices(i + 1, rest - values[i], left - 1) if left > 3 else ()
                stack.append((iter(below), rest - values[i], found))
                barren = None
                continue
            else:
                yield _NODE_WORK
            stack.pop()
            if chosen:
                value = values[chosen.pop()]
                barren = value if found == before else None

    def _choices(self, start: int, total: int, size: int) -> range:
        """Where the first of `size` values may stand."""
        n, sums = len(self._values), self._sums
        first = bisect_left(self._rising, sums[n] - sums[n - size + 1] - total, start)
        places = range(first, n - size + 1)
        return places[: bisect_left(places, True, key=lambda i: sums[i + size] - sums[i] < total)]

    def _endings(self, span: range, total: int, size: int) -> Iterator[tuple[int, ...]]:
        if size == 1:
            yield from ((i,) for i in span)
            return
        partners = map(total.__sub__, self._values[span.start : span.stop])
        for second in sorted(self._present.intersection(partners)):
            for i in self._places(total - second, span.start):
                yield from ((i, j) for j in self._places(second, i + 1))

    def _places(self, value: int, start: int) -> range:
        return range(*(bisect_left(self._rising, end, start) for end in (-value, 1 - value)))
