"""Small parts of a wide system that should still hold solutions."""

import random
from bisect import bisect_left
from dataclasses import replace
from typing import Any

import numpy as np

from colred.model import Problem, StoppedError
from colred.model.problem import dense
from colred.model.stop import Stop, never
from colred.solving.portfolio.subsolvers.entropy import TypicalPoint, covariance

_LARGEST = 10**60
"""Products of a few such numbers still fit a double."""


class CoreChoice:
    """For an integer problem whose variables and rows all have two finite sides.

    Raises `OverflowError` if its numbers are too large to estimate with.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        variables: Any = problem.variables
        rows: Any = problem.rows
        sides = [row.lower - sum(a * variables[j].lower for j, a in row.terms) for row in rows]
        A = _floats([dense(row.terms, len(variables)) for row in rows])
        scale = 1 / np.abs(A).max(axis=1)
        self._A = A * scale[:, None]
        self._spans = scale * _floats([row.upper - row.lower + 1 for row in rows])
        self._target = scale * (_floats(sides) - 0.5) + self._spans / 2
        self._counts = _floats([v.upper - v.lower + 1 for v in variables])
        self.typical = TypicalPoint(self._A, self._target, self._spans, self._counts)

    def core(self, bits: float, seed: int, stop: Stop = never) -> Problem:
        """The problem with so many variables fixed that about 2^bits solutions are left."""
        rng = random.Random(seed)
        # A variable of high entropy gives the most solutions for its one dimension.
        order = np.argsort([-entropy * rng.uniform(0.2, 1) for entropy in self.typical.entropy])
        sizes = range(len(order))
        size = bisect_left(sizes, bits, 1, key=lambda k: self._bits(order[:k], order[k:], stop))
        variables: list[Any] = list(self._problem.variables)
        for j, step in zip(order[size:], self._values(order[:size], order[size:]), strict=True):
            value = min(variables[j].lower + step, variables[j].upper)
            variables[j] = replace(variables[j], lower=value, upper=value)
        return replace(self._problem, variables=tuple(variables))

    def _bits(self, free: Any, fixed: Any, stop: Stop) -> float:
        if stop():
            raise StoppedError
        target = self._target - self._A[:, fixed] @ np.array(self._values(free, fixed), dtype=float)
        return TypicalPoint(self._A[:, free], target, self._spans, self._counts[free]).bits

    def _values(self, free: Any, fixed: Any) -> list[int]:
        """Greedy values, from 0 up, that steer the rows through the middle of the free box."""
        A, counts, mean = self._A, self._counts, self.typical.mean
        spread = covariance(A[:, free], (counts[free] ** 2 - 1) / 12, self._spans)
        pulls = np.linalg.pinv(spread, hermitian=True) @ A
        pulls /= np.maximum((pulls * A).sum(axis=0), 1 / _LARGEST)
        drift = A[:, free] @ ((counts[free] - 1) / 2 - mean[free])
        values = []
        for j in fixed:
            values.append(round(min(max(mean[j] - drift @ pulls[:, j], 0), counts[j] - 1)))
            drift += A[:, j] * (values[-1] - mean[j])
        return values


def _floats(numbers: Any) -> Any:
    array = np.array(numbers, dtype=float)
    if np.abs(array).max() > _LARGEST:
        raise OverflowError("too large to estimate with")
    return array
