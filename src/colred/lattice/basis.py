"""A lattice basis with exact Gram-Schmidt data, kept in integers."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from colred.lattice.matrix import (
    Matrix,
    from_flint,
    identity,
    multiply,
    nearest_quotient,
    poll,
    polled,
    subtract,
    to_flint,
    transpose,
)
from colred.model.stop import Stop, never

PAPER_DELTA = Fraction(3, 4)

# One call of FLINT pays for its import, and is still brief, between these products of words.
_FLINT_WORK = 3e4, 2e8
# From this length on, FLINT's integers are quicker than Python's.
_LONG_WORDS = 20


class ExactBasis:
    """Independent vectors b_i, and the `transform` that has been applied to them.

    `d[i]` is the Gram determinant of the first i vectors, so |b*_i|² = d[i+1] / d[i], and
    `lam[i][j]` = d[j+1] μ_ij for j < i. Both are integers.
    """

    def __init__(self, vectors: Matrix, stop: Stop = never, depth: int | None = None) -> None:
        """With a `depth`, there are only data for j below it, which suffice for `size_reduce`."""
        self.size, self.stop = len(vectors), stop
        self.vectors = list(vectors)
        self.transform = identity(self.size)
        self._depth = self.size if depth is None else depth
        self._orthogonalize()

    def _orthogonalize(self) -> None:
        gram = multiply(self.vectors, transpose(self.vectors[: self._depth]), self.stop)
        words = 1 + sum(gram[j][j].bit_length() for j in range(self._depth)) / 64
        if self._depth == self.size and _FLINT_WORK[0] < self.size**3 * words**1.5 < _FLINT_WORK[1]:
            # The pivots of a Gram matrix are positive, so the elimination swaps no rows.
            gram = transpose(from_flint(to_flint(gram).fflu()[3]))
        else:
            gram = self._eliminated(gram, long=words > _LONG_WORDS)
        self.d = [1] + [gram[j][j] for j in range(self._depth)]
        self.lam = [row[:i] for i, row in enumerate(gram)]

    def _eliminated(self, gram: Matrix, *, long: bool) -> Matrix:
        """Fraction-free elimination, entry by entry, so that it can be stopped."""
        number: Callable[[int], Any] = int
        if long:
            from flint import fmpz

            number = fmpz
        rows = [list(map(number, row[: i + 1])) for i, row in enumerate(gram)]
        for row in rows:
            for j, value in enumerate(row):
                poll(self.stop)
                divisor = 1
                for k in polled(range(j), self.stop):
                    value = (rows[k][k] * value - row[k] * rows[j][k]) // divisor
                    divisor = rows[k][k]
                row[j] = value
        return [list(map(int, row)) for row in rows]

    def apply(self, step: Matrix, start: int) -> None:
        """Change the vectors from `start` on by a unimodular matrix."""
        if step != identity(len(step)):
            span = slice(start, start + len(step))
            self.vectors[span] = multiply(step, self.vectors[span], self.stop)
            self.transform[span] = multiply(step, self.transform[span], self.stop)
            self._orthogonalize()

    def is_size_reduced(self) -> bool:
        return all(2 * abs(v) <= self.d[j + 1] for row in self.lam for j, v in enumerate(row))

    def is_ordered(self, i: int, delta: Fraction) -> bool:
        """Lovász's condition between b_{i-1} and b_i."""
        projected = self.d[i + 1] * self.d[i - 1] + self.lam[i][i - 1] ** 2
        return projected * delta.denominator >= delta.numerator * self.d[i] ** 2

    def lll(self) -> None:
        """Make the basis exactly LLL-reduced. This is quick if it nearly is."""
        i = 1
        while i < self.size:
            poll(self.stop)
            self._size_reduce(i)
            if self.is_ordered(i, PAPER_DELTA):
                i += 1
            else:
                self._swap(i)
                i = max(i - 1, 1)

    def size_reduce(self) -> None:
        for i in range(self.size):
            self._size_reduce(i)

    def _size_reduce(self, i: int) -> None:
        row = self.lam[i]
        for j in reversed(range(len(row))):
            if 2 * abs(row[j]) > self.d[j + 1]:
                poll(self.stop)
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
        for row in polled(lam[i + 1 :], self.stop):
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
            poll(self.stop)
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
