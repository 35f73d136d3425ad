"""Subsets of integers with a given sum, by methods that cover each other.

The search by size and random cores find a match at once among many values. The table of sums
settles a small total. Few, large values are what lattices are for, and go to `solve`.
"""

import math
import time
from collections.abc import Generator, Iterator, Sequence
from fractions import Fraction

from colred.engines.subsets.by_size import SizedSearch, Subset
from colred.engines.subsets.reachable import ReachableSums
from colred.model import StoppedError
from colred.modeling.subsets.grouped import GroupedModel

_WORK_PER_SIZE = 700_000
"""Look-ups, of which some twenty million take a second."""

_SIZES_TRIED = 3
"""How many sizes may use up their work before another method starts."""

_FIRST_TURN = 0.5
"""The seconds for which the search by size, and then `solve`, first look for the fewest."""


class SubsetSearch:
    """The values are not 0, and a subset is never empty. A limit raises `StoppedError`."""

    def __init__(self, values: Sequence[int], deadline: float) -> None:
        self.values, self.deadline = values, deadline
        self._sized = SizedSearch(values)

    def matches(self, total: int, size: int | None = None) -> Iterator[Subset]:
        """Each subset once, small ones first as far as that is cheap."""
        seen: set[Subset] = set()
        if (yield from self._by_size(total, size, seen)):
            return
        if size is None:
            from colred.engines.subsets.sampling import sample_subsets

            for sample in sample_subsets(self.values, total):
                self._poll()
                if sample and sample not in seen:
                    seen.add(sample)
                    yield sample
        if size is None and (table := ReachableSums(self.values, total)).fits:
            complete = table.subsets(total)
        else:
            complete = self._model().subsets(total, size)
        for subset in complete:
            self._poll()
            if subset and subset not in seen:
                yield subset

    def smallest(self, total: int, most: int) -> Subset | None:
        """A subset of the least size, if that is at most `most`. Two methods take longer turns."""
        turn, started = _FIRST_TURN, time.monotonic()
        for size in (size for size in self._sized.sizes(total) if size <= most):
            for step in self._sized.subsets(total, size):
                if not isinstance(step, int):
                    return step
                self._poll()
                if time.monotonic() - started > turn:
                    try:
                        return self._model(turn).smallest(total, size, most)
                    except StoppedError:
                        turn, started = 2 * turn, time.monotonic()
        return None

    def nearest_totals(self, target: Fraction) -> list[int]:
        """The one or two sums that are nearest to the target. The second may have no subset."""
        values = self.values
        for step in (math.floor, math.ceil) if target.denominator > 1 else ():
            is_nearest = 2 * abs(step(target) - target) <= 1
            if is_nearest and next(self.matches(step(target)), None):
                return _with_mirror(step(target), target)
        table = ReachableSums(values, math.floor(target), beyond=True)
        if not table.fits:
            return _with_mirror(self._model().nearest_total(target), target)
        found = [t for t in table.neighbours(math.ceil(target)) if any(table.subsets(t))]
        return _with_mirror(min(found, key=lambda total: abs(total - target)), target)

    def _by_size(
        self, total: int, only: int | None, seen: set[Subset]
    ) -> Generator[Subset, None, bool]:
        """Returns whether these were all."""
        is_complete, spent = True, 0
        for size in (size for size in self._sized.sizes(total) if only in (None, size)):
            if spent > _SIZES_TRIED * _WORK_PER_SIZE:
                return False
            work = 0
            for step in self._sized.subsets(total, size):
                self._poll()
                if not isinstance(step, int):
                    seen.add(step)
                    yield step
                if (work := work + (step if isinstance(step, int) else size)) > _WORK_PER_SIZE:
                    is_complete = False
                    break
            spent += work
        return is_complete

    def _model(self, seconds: float = math.inf) -> GroupedModel:
        ends = time.monotonic() + seconds
        return GroupedModel(self.values, lambda _: time.monotonic() >= min(ends, self.deadline))

    def _poll(self) -> None:
        if time.monotonic() >= self.deadline:
            raise StoppedError


def _with_mirror(total: int, target: Fraction) -> list[int]:
    mirror = 2 * target - total
    return [total, int(mirror)] if mirror != total and mirror.denominator == 1 else [total]
