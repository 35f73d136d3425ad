"""Babai's nearest-plane algorithm, for numbers of any size."""

import math
from operator import mul

from colred.lattice.matrix import Matrix, dot, multiply, poll, subtract, transpose
from colred.model.stop import Stop

# A coefficient is rounded up only clearly above one half, so that ties go down and a variable
# in 0..1 stays there.
_ROUND_UP = 0.5 - 2.0**-20
# Doubles find this many leading bits of the coefficients in each round.
_ROUND_BITS = 60
_SMALLEST_PIVOT = 2.0**-44


def nearest_plane(vectors: Matrix, target: list[int], stop: Stop, divisor: int = 1) -> list[int]:
    """Integers z with z @ vectors close to target / divisor, for a reduced basis."""
    return NearestPlane(vectors, stop).solve(target, divisor)


class NearestPlane:
    """A reduced basis, prepared for many targets.

    Inner products are exact, and each vector is scaled by a power of two before it meets a
    double. So neither a long vector nor a far target drowns the short vectors.
    """

    def __init__(self, vectors: Matrix, stop: Stop) -> None:
        self._vectors, self._stop = vectors, stop
        self._gram = multiply(vectors, transpose(vectors))
        self._bits = [row[i].bit_length() // 2 for i, row in enumerate(self._gram)]
        self._factor = self._cholesky()

    def _cholesky(self) -> list[list[float]]:
        factor: list[list[float]] = []
        for i, bits in enumerate(self._bits):
            poll(self._stop)
            row: list[float] = []
            for j, earlier in enumerate(factor):
                product = self._gram[i][j] / (1 << bits + self._bits[j])
                row.append((product - sum(map(mul, row, earlier))) / earlier[j])
            pivot = self._gram[i][i] / (1 << 2 * bits) - sum(map(mul, row, row))
            # Lost precision only makes the answer less close.
            factor.append([*row, math.sqrt(pivot)] if pivot > _SMALLEST_PIVOT else [0.0] * i + [1])
        return factor

    def solve(self, target: list[int], divisor: int = 1) -> list[int]:
        """Integers z with z @ vectors close to target / divisor."""
        total = [0] * len(self._vectors)
        products = [dot(vector, target) for vector in self._vectors]
        while any(step := self._round(products, divisor)):
            poll(self._stop)
            moved = [divisor * dot(row, step) for row in self._gram]
            gain = 2 * dot(step, products) - dot(step, moved)
            # The first answer is Babai's, closer or not; later ones repair its rounding errors.
            if gain <= 0 and any(total):
                break
            total, products = subtract(total, -1, step), subtract(products, 1, moved)
        return total

    def _round(self, products: list[int], divisor: int) -> list[int]:
        """One pass in doubles. Coordinate i is held in units of 2^(bits[i] + shift)."""
        bits, factor = self._bits, self._factor
        sizes = [p.bit_length() - b for p, b in zip(products, bits, strict=True)]
        shift = max(max(sizes, default=0) - 900, 0)
        along: list[float] = []
        for i, row in enumerate(factor):
            scaled = products[i] / (divisor << bits[i] + shift)
            along.append((scaled - sum(map(mul, row, along))) / row[i])
        step = [0] * len(factor)
        for i in reversed(range(len(factor))):
            step[i] = _rounded(along[i] / factor[i][i], shift - bits[i])
            if step[i]:
                taken = (step[i] << bits[i]) / (1 << shift)
                along = [a - taken * entry for a, entry in zip(along[:i], factor[i], strict=False)]
        return step


def _rounded(value: float, exponent: int) -> int:
    """The integer nearest to value * 2^exponent."""
    excess = max(math.frexp(value)[1] + exponent - _ROUND_BITS, 0)
    return math.floor(math.ldexp(value, exponent - excess) + _ROUND_UP) << excess
