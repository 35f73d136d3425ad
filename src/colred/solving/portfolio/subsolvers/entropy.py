"""An estimate of the number of integer points of a box that satisfy dense rows. It proves nothing.

Among the distributions on the box whose mean satisfies the rows, take that of greatest entropy.
The estimate is its entropy, plus the logarithm of the Gaussian chance that a draw hits the rows.
"""

import math
from typing import Any

import numpy as np

_NEWTON_STEPS = 25


class TypicalPoint:
    """For x[j] in range(counts[j]) and A x within spans / 2 of `target`."""

    def __init__(self, A: Any, target: Any, spans: Any, counts: Any) -> None:
        self.bits = -math.inf
        """The base-2 logarithm of the estimate, if the rows pass well inside the box."""
        multipliers = np.zeros(len(target))
        for _ in range(_NEWTON_STEPS):
            self.mean, variance, self.entropy = _tilted(multipliers @ A, counts)
            spread, miss = covariance(A, variance, spans), target - A @ self.mean
            step = np.linalg.lstsq(spread, miss, rcond=None)[0]
            if miss @ step < 0.01:
                chance = np.log(spans).sum() - np.linalg.slogdet(2 * math.pi * spread)[1] / 2
                self.bits = float(self.entropy.sum() + chance) / math.log(2)
                return
            multipliers += step / max(1, np.abs(step @ A * np.sqrt(variance)).max())


def covariance(A: Any, variance: Any, spans: Any) -> Any:
    """Of the rows' values. A row's own span counts as noise, which keeps the matrix regular."""
    return (A * variance) @ A.T + np.diag(spans**2 / (2 * math.pi))


def _tilted(slope: Any, counts: Any) -> tuple[Any, Any, Any]:
    """Mean, variance and entropy when the chance of x is in proportion to exp(slope * x)."""
    t = np.maximum(np.abs(slope), 1e-4 / counts)  # the formulas are singular at 0
    one, every = -np.expm1(-t), -np.expm1(-t * counts)
    from_end = (1 - one) / one - counts * (1 - every) / every
    return (
        np.where(slope > 0, counts - 1 - from_end, from_end),
        np.maximum((1 - one) / one**2 - counts**2 * (1 - every) / every**2, 0),
        np.log(every / one) + t * from_end,
    )
