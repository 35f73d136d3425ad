"""Subset sums by dynamic programming: a bit for each sum that each tail of the values reaches."""

from collections.abc import Iterator, Sequence

from colred.engines.subsets.by_size import Subset
from colred.engines.subsets.picks import Picks
from colred.model import StoppedError
from colred.model.stop import Stop, never

_MOST_BITS = 1_500_000_000


class ReachableSums:
    def __init__(self, values: Sequence[int], total: int, beyond: bool = False) -> None:
        """Covers the sums as far as `total`; with `beyond`, also the nearest on its other side."""
        self._picks = Picks(values, total)
        self._top = max(0, self._picks.distance(total))
        if beyond:  # no gap is wider than the largest weight, and picking nothing is a rival
            sizes = list(map(abs, values))
            self._top += min(2 * max(sizes), self._top + min(sizes)) + 2
        self._order = [j for j, value in enumerate(values) if abs(value) <= self._top]
        self._order.sort(key=lambda j: -abs(values[j]))
        self._weights = [abs(values[j]) for j in self._order]
        self._top = min(self._top, sum(self._weights))
        self._tails: list[bytes] = []

    @property
    def fits(self) -> bool:
        return self.bits <= _MOST_BITS

    @property
    def bits(self) -> int:
        bits = reach = 0
        for weight in reversed(self._weights):
            bits += (reach := min(reach + weight, self._top))
        return bits

    def neighbours(self, total: int) -> list[int]:
        """The two reachable sums on each side of `total`; one may be only the empty set's."""
        bits = int.from_bytes(self._table()[0], "little")
        middle = min(max(self._picks.distance(total), 0), self._top + 1)
        below, above, found = bits & ((1 << middle) - 1), bits >> middle, []
        for _ in range(2):
            if below:
                found.append(below.bit_length() - 1)
                below ^= 1 << found[-1]
            if above:
                found.append(middle + (above & -above).bit_length() - 1)
                above &= above - 1
        return [self._picks.total(distance) for distance in found]

    def subsets(self, total: int, stop: Stop = never) -> Iterator[Subset]:
        """Each subset once, the empty one included. No branch of this search is a dead end."""
        tails, weights = self._table(stop), self._weights

        def reaches(i: int, rest: int) -> bool:
            return 0 <= rest < 8 * len(tails[i]) and bool(tails[i][rest >> 3] >> (rest & 7) & 1)

        stack: list[tuple[int, int, tuple[int, ...]]] = [(0, self._picks.distance(total), ())]
        while stack:
            i, rest, picked = stack.pop()
            if not rest:
                yield self._picks.subset(picked)
            elif reaches(i, rest):
                stack.append((i + 1, rest, picked))
                stack.append((i + 1, rest - weights[i], (*picked, self._order[i])))

    def _table(self, stop: Stop = never) -> list[bytes]:
        if not self._tails:
            bits, mask, tails = 1, (2 << self._top) - 1, [b"\1"]
            for weight in reversed(self._weights):
                if stop():
                    raise StoppedError
                bits = (bits | bits << weight) & mask
                tails.append(bits.to_bytes((bits.bit_length() + 7) // 8, "little"))
            self._tails = tails[::-1]
        return self._tails
