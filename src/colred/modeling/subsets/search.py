"""Subsets of integers with a given sum, by three exact methods that cover each other.

The search by size finds a match at once among many values. The table of sums settles a small
total. Few, large values are what lattices are for, and go to `solve`.
"""

import math
import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from typing import Any

from colred.model import Status, StoppedError
from colred.modeling.model import Model
from colred.modeling.subsets.by_size import SizedSearch, Subset
from colred.modeling.subsets.reachable import ReachableSums

_WORK_PER_SIZE = 1_000_000
"""Look-ups, of which some ten million take a second."""

_SIZES_TRIED = 5
"""How many sizes may use up their work before a complete method starts."""

_FIRST_TURN = 1.0
"""Seconds."""


class SubsetSearch:
    """The values are not 0, and a subset is never empty. A limit raises `StoppedError`."""

    def __init__(self, values: Sequence[int], deadline: float) -> None:
        self.values, self.deadline = values, deadline
        self._sized = SizedSearch(values)

    def matches(self, total: int) -> Generator[Subset, None, None]:
        """Each subset once, small ones first as far as that is cheap."""
        seen: set[Subset] = set()
        unfinished = spent = 0
        for size in self._sized.sizes(total):
            work = 0
            for step in self._sized.subsets(total, size):
                if not isinstance(step, int):
                    seen.add(step)
                    yield step
                self._poll()
                if (work := work + (step if isinstance(step, int) else size)) > _WORK_PER_SIZE:
                    unfinished += 1
                    break
            if (spent := spent + work) > _SIZES_TRIED * _WORK_PER_SIZE:
                unfinished += 1
                break
        if not unfinished:
            return
        table = ReachableSums(self.values, total)
        for subset in table.subsets(total) if table.fits else self._solutions(total):
            self._poll()
            if subset and subset not in seen:
                yield subset

    def of_size(self, total: int, size: int) -> Generator[Subset, None, None]:
        """Each subset of one size. The search by size and `solve` take ever longer turns."""
        seen: set[Subset] = set()
        turn, started = _FIRST_TURN, time.monotonic()
        for step in self._sized.subsets(total, size):
            self._poll()
            if not isinstance(step, int):
                if step not in seen:
                    seen.add(step)
                    yield step
            elif time.monotonic() - started > turn:
                try:
                    for subset in self._solutions(total, size, turn):
                        if subset not in seen:
                            seen.add(subset)
                            yield subset
                    return
                except StoppedError:
                    turn, started = 2 * turn, time.monotonic()

    def sizes(self, total: int) -> list[int]:
        return self._sized.sizes(total)

    def nearest_totals(self, target: Any) -> list[int]:
        """The one or two sums that are nearest to a rational target."""
        values = self.values
        table = ReachableSums(values, math.floor(target), 2 * max(map(abs, values)) + 1)
        if table.fits:
            found = [t for t in table.neighbours(math.ceil(target)) if any(table.subsets(t))]
        else:
            model, x, total = self._model()
            distance = model.integer()
            scale = target.denominator
            model.add(distance >= scale * (total - target), distance >= scale * (target - total))
            model.add(sum(x) >= 1)
            model.minimize(distance)
            result = model.solve(time_limit=self._seconds_left(), engine="tree")
            if result.status is not Status.OPTIMAL:
                raise StoppedError
            found = [result[total]]
            if (mirrored := 2 * target - found[0]).denominator == 1:
                found.append(int(mirrored))  # it may have no subset, which `matches` finds out
        least = min(abs(t - target) for t in found)
        return [t for t in dict.fromkeys(found) if abs(t - target) == least]

    def _solutions(
        self, total: int, size: int | None = None, seconds: float = math.inf
    ) -> Iterator[Subset]:
        model, x, expression = self._model()
        model.add(expression == total)
        if size is not None:
            model.add(sum(x) == size)
        ends = time.monotonic() + seconds

        def is_over(_: object) -> bool:
            return time.monotonic() >= min(ends, self.deadline)

        def subset(solution: Any) -> Subset:
            return frozenset(j for j, value in enumerate(solution.values()) if value)

        # One solution is often found long before a listing, which is complete, gives its first.
        first = model.solve(progress=is_over, engine="tree")
        if first.status is Status.LIMIT:
            raise StoppedError
        if first.solution is not None:
            yield (known := subset(first.solution))
            with closing(model.solutions(progress=is_over)) as solutions:
                yield from (found for s in solutions if (found := subset(s)) != known)

    def _model(self) -> tuple[Model, list[Any], Any]:
        model = Model()
        x = [model.binary() for _ in self.values]
        return model, x, sum(a * v for a, v in zip(self.values, x, strict=True))

    def _seconds_left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    def _poll(self) -> None:
        if time.monotonic() >= self.deadline:
            raise StoppedError
