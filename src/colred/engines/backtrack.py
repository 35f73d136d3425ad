"""Backtracking with propagation and restarts, for one solution of a model in binaries."""

import math

from colred._native import backtrack as native
from colred.lattice.matrix import polled
from colred.model import Number, Point, Problem
from colred.model.numbers import primitive_scale
from colred.model.stop import Stop, never

_SECONDS_PER_VISIT = 4e-9
_HEAVIEST_ROW = 2**61

_Knapsack = tuple[list[tuple[int, int]], int]


class Backtracker:
    """Every variable must be an integer with two values. The objective is ignored."""

    def __init__(self, problem: Problem, seed: int, stop: Stop = never) -> None:
        """Raises `OverflowError` if a row does not fit in machine integers."""
        self._lower = [int(variable.lower or 0) for variable in problem.variables]
        rows = []
        for row in polled(problem.rows, stop):
            scale = primitive_scale(a for _, a in row.terms) if row.terms else 1
            whole = row.terms if scale == 1 else [(j, a * scale) for j, a in row.terms]
            for sign, side in (1, row.upper), (-1, row.lower):
                if side is not None:
                    terms = [(j, sign * int(a)) for j, a in whole]
                    rows.append(self._knapsack(terms, sign * side * scale))
        self._search = native.Search(len(self._lower), rows, seed % 2**64)
        self.is_exhausted = False

    @property
    def nodes(self) -> int:
        return self._search.nodes

    def run(self, work: float) -> Point | None:
        """Go on for this many seconds of the cost model. A point is not yet checked."""
        state = self._search.run(math.ceil(work / _SECONDS_PER_VISIT))
        self.is_exhausted = state is native.State.exhausted
        if state is not native.State.solved:
            return None
        return [low + bit for low, bit in zip(self._lower, self._search.point, strict=True)]

    def _knapsack(self, terms: list[tuple[int, int]], most: Number) -> _Knapsack:
        """The row as positive weights on literals, and their capacity."""
        total = sum(abs(a) for _, a in terms)
        if total > _HEAVIEST_ROW:
            raise OverflowError("a row does not fit in machine integers")
        least = sum(a * (self._lower[j] + (a < 0)) for j, a in terms)
        capacity = max(-1, min(math.floor(most - least), total))
        return [(abs(a), 2 * j + (a > 0)) for j, a in terms], capacity
