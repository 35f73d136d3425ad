"""A subset sum as a `Model`, with one variable for the copies of each value."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from fractions import Fraction
from itertools import chain, combinations
from typing import Any

from colred.engines.subsets.by_size import Subset
from colred.model import Status, StoppedError
from colred.modeling.model import Model
from colred.modeling.solution import ModelResult


class GroupedModel:
    """For one question. Once `is_over` returns true, the work ends with `StoppedError`."""

    def __init__(self, values: Sequence[int], is_over: Callable[[Any], bool]) -> None:
        places: dict[int, list[int]] = {}
        for j, value in enumerate(values):
            places.setdefault(value, []).append(j)
        self._groups, self._is_over, self._model = list(places.values()), is_over, Model()
        self._x = [self._model.integer(0, len(group)) for group in self._groups]
        self._total: Any = sum(value * x for value, x in zip(places, self._x, strict=True))
        self._size: Any = sum(self._x)

    def subsets(self, total: int, size: int | None) -> Iterator[Subset]:
        self._model.add(self._total == total, [] if size is None else self._size == size)
        # One solution is often found long before a listing, which is complete, gives its first.
        if (first := self._solve()).solution is None:
            return
        yield from self._expanded(known := first[self._x])
        with closing(self._model.solutions(progress=self._is_over)) as solutions:
            for counts in (solution[self._x] for solution in solutions):
                yield from self._expanded(counts) if counts != known else ()

    def smallest(self, total: int, least: int, most: int) -> Subset | None:
        self._model.add(self._total == total, self._size >= least, self._size <= most)
        self._model.minimize(self._size)
        found = self._solve()
        return None if found.solution is None else next(self._expanded(found[self._x]))

    def nearest_total(self, target: Fraction) -> int:
        distance, gap = self._model.integer(), target.denominator * (self._total - target)
        self._model.add(distance >= gap, distance >= -gap, self._size >= 1)
        self._model.minimize(distance)
        return int(self._solve()[self._total])

    def _solve(self) -> ModelResult:
        result = self._model.solve(progress=self._is_over, require_proof=True)
        if result.status is Status.LIMIT:
            raise StoppedError
        return result

    def _expanded(self, counts: Sequence[int]) -> Iterator[Subset]:
        """`itertools.product` would first list every choice from each group."""
        used = [(group, k) for group, k in zip(self._groups, counts, strict=True) if k]
        choosers = [combinations(*pair) for pair in used]
        chosen = [next(chooser) for chooser in choosers]
        while True:
            yield frozenset(chain.from_iterable(chosen))
            for place, pair in enumerate(used):
                if following := next(choosers[place], None):
                    chosen[place] = following
                    break
                choosers[place] = combinations(*pair)
                chosen[place] = next(choosers[place])
            else:
                return
