"""Some subsets with a given sum, by meeting in the middle on random cores of the values.

Values outside a core are taken until the rest of the total is what the core reaches most often.
Finding nothing proves nothing.
"""

import math
import random
from collections.abc import Iterator, Sequence
from itertools import islice
from statistics import median_low
from typing import Any

import numpy as np

from colred.engines.subsets.by_size import Subset
from colred.engines.subsets.picks import Picks

_LIST_BITS = (12, 12, 14, 14, 14, 14, 16, 16, 16, 18, 18, 19, 20, 20)
"""For each try, the logarithm of the most sums in a half."""

_MOST_HITS = 8


def sample_subsets(values: Sequence[int], total: int) -> Iterator[Subset | None]:
    """`None` follows each try. A subset may come twice."""
    picks, rng = Picks(values, total), random.Random(0)
    goal = picks.distance(total)
    usable = [j for j, value in enumerate(values) if abs(value) <= goal]
    weights = [abs(value) for value in values]
    for attempt, bits in enumerate(_LIST_BITS if usable else ()):
        rng.shuffle(usable)
        odd = set(_irregular(weights, usable)[:bits])
        # Small weights have the densest sums; a random core reaches totals that they do not.
        order = sorted(
            usable, key=lambda j: (j not in odd, attempt % 2 and weights[j] * rng.random())
        )
        core, rest, taken = order[: 2 * bits], goal, []
        middle = sum(weights[j] for j in core) // 2
        for j in reversed(order[2 * bits :]):
            if rest - weights[j] // 2 >= middle and weights[j] <= rest:
                rest -= weights[j]
                taken.append(j)
            else:
                core.append(j)
        core[2 * bits :] = reversed(core[2 * bits :])
        if rest < 2**62:
            left, right = (_Half(weights, core[side::2], rest, 1 << bits) for side in (0, 1))
            for hit in islice(_common(left.sums, rest - right.sums), _MOST_HITS):
                yield picks.subset([*taken, *left.members(hit), *right.members(rest - hit)])
        yield None


class _Half:
    """The sums, up to a limit, of as many of the weights as a list has room for."""

    def __init__(self, weights: Sequence[int], order: list[int], limit: int, room: int) -> None:
        self.sums = np.zeros(1, dtype=np.int64)
        self._steps: list[tuple[int, int, Any]] = []
        for j in (j for j in order if weights[j] <= limit):
            parents = np.flatnonzero(self.sums <= limit - weights[j])
            if len(self.sums) + len(parents) > room:
                break
            self._steps.append((len(self.sums), j, parents))
            self.sums = np.concatenate([self.sums, self.sums[parents] + weights[j]])

    def members(self, total: int) -> Iterator[int]:
        place = int(np.argmax(self.sums == total))
        for start, j, parents in reversed(self._steps):
            if place >= start:
                place = int(parents[place - start])
                yield j


def _common(first: Any, second: Any) -> Iterator[int]:
    first, second = np.sort(first), np.sort(second)
    places = np.minimum(np.searchsorted(first, second), len(first) - 1)
    return map(int, np.unique(second[first[places] == second]))


def _irregular(weights: Sequence[int], order: list[int]) -> list[int]:
    """The few weights that lack a divisor which most share, as cents among round amounts do."""
    groups = (order[k : k + 5] for k in range(0, len(order), 5))
    divisor = median_low(math.gcd(*(weights[j] for j in group)) for group in groups)
    return [j for j in order if weights[j] % divisor]
