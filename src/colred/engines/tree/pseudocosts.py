"""Reliability branching: choose the direction whose two sides raise the cost the most."""

import math
from collections import defaultdict

from colred.engines.tree.floating import Level, as_float
from colred.engines.tree.relaxation import Bounds, Relaxation

_RELIABLE = 2
"""Observations of a side after which its average stands in for a trial."""
_MOST_TRIALS = 12
_TINY = 1e-6


class Pseudocosts:
    def __init__(self, relaxation: Relaxation, optimise: bool) -> None:
        self._relaxation, self._optimise = relaxation, optimise
        self._gains: defaultdict[tuple[int, bool], float] = defaultdict(float)
        self._counts: defaultdict[tuple[int, bool], int] = defaultdict(int)

    def learn(self, parent: tuple[int, float, float] | None, cost: Level) -> None:
        """Record what a branch gained for each unit of distance."""
        if parent is not None and cost != math.inf:
            form, distance, before = parent
            gain = max(as_float(cost) - before, 0)
            self._gains[form, distance > 0] += gain / max(abs(distance), _TINY)
            self._counts[form, distance > 0] += 1

    def choose(self, bounds: Bounds, levels: dict[int, Level], cost: Level) -> tuple[int, bool]:
        """The direction to branch on, and whether to try its upper side first."""
        fractions = {form: float(level % 1) for form, level in levels.items()}
        if not self._optimise:
            form = min(fractions, key=lambda form: abs(fractions[form] - 0.5))
            return form, fractions[form] >= 0.5
        gains = {form: self._expected(form, fraction) for form, fraction in fractions.items()}
        unknown = [
            form
            for form in sorted(gains, key=lambda form: -math.prod(gains[form]))
            if min(self._counts[form, False], self._counts[form, True]) < _RELIABLE
        ]
        for form in unknown[:_MOST_TRIALS]:
            gains[form] = self._try(bounds, form, levels[form], as_float(cost))
            if math.inf in gains[form] or self._relaxation.stop():
                break
        form = max(gains, key=lambda form: math.prod(gains[form]))
        down, up = gains[form]
        return form, up <= down or (fractions[form] > 0.3 and up < math.inf)

    def _expected(self, form: int, fraction: float) -> tuple[float, float]:
        down, up = (
            self._gains[form, side] / count if (count := self._counts[form, side]) else 1.0
            for side in (False, True)
        )
        return _TINY + down * fraction, _TINY + up * (1 - fraction)

    def _try(self, bounds: Bounds, form: int, level: Level, cost: float) -> tuple[float, float]:
        relaxation, below = self._relaxation, math.floor(level)
        low, high = bounds.get(form) or relaxation.base[form]
        gains = []
        for sides, target in (((low, below), below), ((below + 1, high), below + 1)):
            relaxation.load({**bounds, form: sides})
            after = relaxation.guess(relaxation.region.cost, 1)
            self.learn((form, float(target - level), cost), min(relaxation.float_limit, after))
            gains.append(_TINY + max(0.0, after - cost))
        return gains[0], gains[1]
