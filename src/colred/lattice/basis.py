"""A lattice basis with exact Gram-Schmidt data, kept in integers."""

import math
from collections.abc import Sequence
from fractions import Fraction

from colred.lattice.matrix import (
    Matrix,
    from_flint,
    identity,
    multiply,
    nearest_quotient,
    poll,
    subtract,
    to_flint,
)
from colred.model.stop import Stop

PAPER_DELTA = Fraction(3, 4)


class ExactBasis:
    """Independent vectors b_i, and the `transform` that has been applied to them.

    `d[i]` is the Gram determinant of the first i vectors, so |b*_i|² = d[i+1] / d[i], and
    `lam[i][j]` = d[j+1] μ_ij for j < i. Both are integers.
    """

    def __init__(self, vectors: Matrix) -> None:
        self.size = len(vectors)
        self.vectors = list(vectors)
        self.transform = identity(self.size)
        self._orthogonalize()

    def _orthogonalize(self) -> None:
        upper: Matrix = []
        if self.size:
            basis = to_flint(self.vectors)
            # The pivots of a Gram matrix are positive, so the elimination swaps no rows.
            upper = from_flint((basis * basis.transpose()).fflu()[3])
        self.d = [1] + [upper[i][i] for i in range(self.size)]
        self.lam = [[upper[j][i] for j in range(i)] for i in range(self.size)]

    def apply(self, step: Matrix, start: int) -> None:
        """Change the vectors from `start` on by a unimodular matrix."""
        if step != identity(len(step)):
            span = slice(start, start + len(step))
            self.vectors[span] = multiply(step, self.vectors[span])
            self.transform[span] = multiply(step, self.transform[span])
            self._orthogonalize()

    def is_size_reduced(self) -> bool:
        return all(2 * abs(v) <= self.d[j + 1] for row in self.lam for j, v in enumerate(row))

    def is_ordered(self, i: int, delta: Fraction) -> bool:
        """Lovász's condition between b_{i-1} and b_i."""
        projected = self.d[i + 1] * self.d[i - 1] + self.lam[i][i - 1] ** 2
        return projected * delta.denominator >= delta.numerator * self.d[i] ** 2

    def lll(self, stop: Stop) -> None:
        """Make the basis exactly LLL-reduced. This is quick if it nearly is."""
        i = 1
        while i < self.size:
            poll(stop)
            self._size_reduce(i)
            if self.is_ordered(i, PAPER_DELTA):
                i += 1
            else:
                self._swap(i)
                i = max(i - 1, 1)

    def _size_reduce(self, i: int) -> None:
        row = self.lam[i]
        for j in reversed(range(i)):
            if 2 * abs(row[j]) > self.d[j + 1]:
                factor = nearest_quotient(row[j], self.d[j + 1])
                row[: j + 1] = subtract(row[: j + 1], factor, [*self.lam[j], self.d[j + 1]])
                for matrix in self.vectors, self.transform:
                    matrix[i] = subtract(matrix[i], factor, matrix[j])

    def _swap(self, i: int) -> None:
        d, lam, between = self.d, self.lam, self.lam[i][i - 1]
        for matrix in self.vectors, self.transform:
            matrix[i - 1], matrix[i] = matrix[i], matrix[i - 1]
        lam[i - 1], lam[i] = lam[i][:-1], [*lam[i - 1], between]
        volume = (d[i - 1] * d[i + 1] + between**2) // d[i]
        for row in lam[i + 1 :]:
            old = row[i]
            row[i] = (d[i + 1] * row[i - 1] - between * old) // d[i]
            row[i - 1] = (volume * old + between * row[i]) // d[i + 1]
        d[i] = volume

    def squared_norm(self, i: int) -> Fraction:
        """|b*_i|²."""
        return Fraction(self.d[i + 1], self.d[i])

    def projected_norm(self, start: int, coefficients: Sequence[int]) -> Fraction:
        """The squared length, away from the first `start` vectors, of a sum of the next ones."""
        used = [(start + k, factor) for k, factor in enumerate(coefficients) if factor]
        total = Fraction(0)
        for j in range(start, used[-1][0] + 1):
            part = sum(c * (self.lam[i][j] if i > j else self.d[j + 1]) for i, c in used if i >= j)
            total += Fraction(part**2, self.d[j] * self.d[j + 1])
        return total

    def blocks(self) -> list[range]:
        """Cut the basis wherever no later b*_j is shorter than any earlier one.

        A vector that involves a later block is at least as long as that block's shortest b*_j,
        so each block can be reduced alone, and at its own scale.
        """
        norms = [self.squared_norm(i) for i in range(self.size)]
        starts: list[int] = []
        peaks: list[Fraction] = []
        for i, norm in enumerate(norms):
            start, peak = i, norm
            while peaks and peaks[-1] > norm:
                start, peak = starts.pop(), max(peak, peaks.pop())
            starts.append(start)
            peaks.append(peak)
        return list(map(range, starts, [*starts[1:], self.size]))

    def in_doubles(self, span: range) -> tuple[list[list[float]], list[float]]:
        """μ and |b*_i|² of a projected block, correctly rounded; the first norm is scaled to 1."""
        d, first = self.d, span.start
        mu = [[self.lam[i][j] / d[j + 1] if j < i else float(i == j) for j in span] for i in span]
        return mu, [d[i + 1] * d[first] / (d[i] * d[first + 1]) for i in span]

    def projected(self, span: range) -> list[list[float]]:
        """A projected block as triangular vectors."""
        mu, norms = self.in_doubles(span)
        lengths = list(map(math.sqrt, norms))
        return [[entry * length for entry, length in zip(row, lengths, strict=True)] for row in mu]
