"""Searches under ceilings on the cost that rise from pass to pass.

A depth-first walk needs little memory and keeps its tableaux warm, but its bound stays at the
root's until it ends. A finished pass raises the bound to its ceiling, and no node far above the
optimum is ever entered. Each pass is meant to be several times the last, so repeats cost little.
"""

import math
from fractions import Fraction
from typing import NamedTuple

from colred.engines.tree.levels import magnitude
from colred.engines.tree.region import Region
from colred.model import Number

_GROWTH = 7.0
"""The wanted ratio of the work of two passes."""
_LITTLE_WORK = 3e-4
"""Smaller passes tell nothing of how trees grow."""
_FIRST_SHARE = Fraction(1, 64)
_MOST_PASSES = 32
"""No search outlasts this many passes that grow as wanted. So these don't, and only repeat work."""


class _Growth(NamedTuple):
    """The work of a pass is taken to be exponential in its gap, and fitted to the last two."""

    ceiling: Number
    work: float
    rate: float
    """The logarithm of the factor by which the work would grow if that gap doubled."""
    is_flat: bool


class Deepening:
    """Chooses ceilings. All levels are values of the region's cost. Any choice is sound."""

    def __init__(self, base: Number, region: Region) -> None:
        """`base` is about the least cost of the relaxation."""
        self.base, self._region = base, region
        self._is_integral = region.integral[region.cost]
        self._scale = max((magnitude(weight) for _, weight in region.forms[region.cost]), default=1)
        self.work: dict[Number, float] = {}
        """That of each pass so far, by its ceiling."""

    def record(self, ceiling: Number, work: float) -> None:
        self.work[ceiling] = self.work.get(ceiling, 0) + work

    def next_ceiling(self, floor: Number | None, limit: Number | None) -> Number | None:
        """For the costs from `floor` to `limit`. `None` if one last pass should take them all."""
        done = 0 if floor is None else floor - self._is_integral - self.base
        whole = None if limit is None else limit - self.base
        if done <= 0:
            gap = _FIRST_SHARE * (self._scale if whole is None else min(whole, self._scale))
        elif len(self.work) >= _MOST_PASSES or (step := self._step(self.base + done)) is None:
            return None
        else:
            if whole is not None:
                if whole <= done:
                    return None
                passes = round(_log(whole / Fraction(done)) / step)
                if passes <= 1:
                    return None
                step = _log(whole / Fraction(done)) / passes
            gap = done * Fraction(math.exp(step))
        ceiling = self._rounded(gap, floor)
        return None if limit is not None and ceiling >= limit else ceiling

    def between(self, floor: Number | None, ceiling: Number) -> Number:
        """A ceiling halfway down, after a pass has proved too large; the same if that is near."""
        middle = Fraction(ceiling + (self.base if floor is None else floor), 2)
        lower = self._rounded(middle - self.base, floor)
        return lower if 12 * (ceiling - lower) > max(ceiling - self.base, 0) else ceiling

    def _rounded(self, gap: Number, floor: Number | None) -> Number:
        if self._is_integral:
            ceiling = max(math.floor(self.base + gap), math.ceil(self.base))
            return ceiling if floor is None else max(ceiling, floor)
        gap = max(gap, self._scale / Fraction(2**40))
        grid = Fraction(2) ** (math.floor(_log(gap) / math.log(2)) - 10)
        return (
            math.ceil(max(self.base + gap, self.base if floor is None else floor + grid) / grid)
            * grid
        )

    def work_between(self, bound: Number, value: Number) -> float | None:
        """About the work of the last pass, from a proven bound on the objective to its best."""
        last, limit = map(self._region.cost_limit, (bound, value))
        if (growth := self._growth(last)) is None or growth.rate < 1:
            return None
        widening = Fraction(limit - growth.ceiling, growth.ceiling - self.base)
        return growth.work * math.exp(min(growth.rate * min(widening, Fraction(100)), 100))

    def _growth(self, last: Number) -> _Growth | None:
        passes = sorted(item for item in self.work.copy().items() if self.base < item[0] <= last)
        if len(passes) < 2 or passes[-1][1] < _LITTLE_WORK:
            return None
        # Passes of like size differ by chance, by a new basis, or by a ceiling that was lowered.
        high, many = passes[-1]
        smaller = [item for item in passes[:-1] if item[1] < many / 2]
        low, few = (
            passes[-2]
            if 3 * (passes[-2][0] - self.base) < 2 * (high - self.base)
            else (smaller or passes[:-1])[-1]
        )
        share = float((high - low) / Fraction(high - self.base))
        rate = math.log(many / max(few, 1e-9)) / max(share, 1e-9)
        return _Growth(high, many, rate, rate < 1.4 and share > 0.4 and few > 10 * _LITTLE_WORK)

    def _step(self, last: Number) -> float | None:
        """The logarithm of the factor by which the gap should grow; `None` if it hardly matters."""
        if (growth := self._growth(last)) is None:
            return math.log(2) * max(1, sum(self.base < end <= last for end in self.work) - 8)
        if growth.is_flat:
            return None
        return min(max(math.log1p(math.log(_GROWTH) / max(growth.rate, 1)), 0.02), math.log(2))


def _log(value: Number) -> float:
    return math.log(value.numerator) - math.log(value.denominator)
