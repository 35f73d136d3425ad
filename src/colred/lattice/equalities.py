"""Solves A x = b over the integers, and checks that a basis spans all the solutions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from colred.lattice.affine import AffineMap
from colred.lattice.cache import STAGES
from colred.lattice.kernel import integer_kernel, restricted
from colred.lattice.matrix import Matrix, bit_size, multiply, polled, transpose
from colred.lattice.modular import has_integer_inverse, row_basis
from colred.lattice.nearest import shortened
from colred.lattice.quick import NATIVE_BITS, gradual_lll
from colred.model import CheckError
from colred.model.stop import Stop, never

Rows = Sequence[Sequence[int]]


@dataclass(frozen=True, slots=True)
class Obstruction:
    """Proof that there is no solution: multipliers @ A is integer, multipliers @ b is not."""

    multipliers: list[Fraction]


class _Solved(NamedTuple):
    """The integer (x, t) with A x = t b: the vectors of `basis` with t = 0, and `particular`."""

    basis: Matrix
    particular: list[int] | None
    """With the least positive t, if there is any."""
    complement: Matrix
    """Extends these to a basis of all (x, t)."""


def solve_equalities(
    A: Rows, b: Sequence[int], n: int, stop: Stop = never
) -> AffineMap | Obstruction:
    """All integer solutions of A x = b in `n` variables. The rows may be dependent.

    The basis is short, but with no promise of being reduced.
    """
    rows = _homogeneous(A, b)
    basis, particular, complement = _solved(rows, n, stop)
    if particular is None or particular[n] != 1:
        return _obstruction(rows, complement, particular[n] if particular else 0, stop)
    return AffineMap.of_basis([vector[:n] for vector in basis], particular[:n])


def require_all_solutions(A: Rows, b: Sequence[int], lattice: AffineMap, stop: Stop) -> None:
    """Raise `CheckError` unless the points of `lattice` are all the integer solutions of A x = b.

    The check is exact, and trusts no transform. If its vectors and some others P are a basis of
    all integer vectors, and the rows vanish on them but on no combination of P, they miss nothing.
    """
    rows, n = _homogeneous(A, b), len(lattice.x0)
    others = _solved(rows, n, stop).complement
    vectors = [*([*vector, 0] for vector in lattice.basis), [*lattice.x0, 1]]
    values = multiply(vectors + others, transpose(rows, n + 1), stop)
    if (
        any(map(any, values[: len(vectors)]))
        or row_basis(values[len(vectors) :], len(others), stop) is None
        or not has_integer_inverse(vectors + others, stop)
    ):
        raise CheckError("the basis of the search does not span all the integer solutions")


def _homogeneous(A: Rows, b: Sequence[int]) -> Matrix:
    return [[*row, -side] for row, side in zip(A, b, strict=True)]


def _solved(rows: Matrix, n: int, stop: Stop) -> _Solved:
    """The rows get one form, so that the engines meet in the cache. Sparse ones cost least."""
    forms = set()
    for row in polled(filter(any, rows), stop):
        divisor = math.gcd(*row) * (1 if next(filter(None, row)) > 0 else -1)
        forms.add(tuple(row if divisor == 1 else [entry // divisor for entry in row]))
    ordered = sorted(forms, key=lambda row: (-row.count(0), row))
    key = "kernel", n, *ordered
    solved: _Solved | None = STAGES.get(key)
    if solved is None:
        solved = _solve(list(map(list, ordered)), n, stop)
        bits = bit_size(solved.basis + solved.complement, stop)
        STAGES.offer(key, solved, (n + 1) * (n + len(rows)) * (8 if bits < 4 else 40 + bits // 7))
    return solved


def _solve(rows: Matrix, n: int, stop: Stop) -> _Solved:
    kernel = integer_kernel(rows, n + 1, stop)
    basis, complement = restricted(kernel, [[0] * n + [1]], stop)
    if len(complement) == len(kernel.complement):
        return _Solved(basis, None, complement)
    last = complement[-1]
    particular = last if last[n] > 0 else [-entry for entry in last]
    if basis and particular[n] == 1 and bit_size(basis, stop) > NATIVE_BITS:
        # Each engine reduces in a metric of its own, but most of that work is the same in any.
        basis = gradual_lll(basis, stop).basis
        particular = shortened(basis, [particular], stop)[0]
    return _Solved(basis, particular, kernel.complement)


def _obstruction(rows: Matrix, complement: Matrix, least_t: int, stop: Stop) -> Obstruction:
    """Combine the rows to -t / g on the complement, where g is `least_t`, or else 2.

    Adding t / g then gives a form that is whole on a basis of all (x, t).
    """
    divisor = least_t or 2
    values = multiply(rows, transpose(complement), stop)
    chosen = row_basis(values, len(complement), stop) or range(len(rows))
    vectors = [*(values[i] for i in chosen), [vector[-1] for vector in complement]]
    relations = integer_kernel(transpose(vectors), len(vectors), stop).basis
    *factors, last = next(relation for relation in relations if relation[-1])
    denominator = divisor * last
    if least_t:  # whole multiples of rows only lengthen the explanation
        factors = [
            factor - round(Fraction(factor, denominator)) * denominator for factor in factors
        ]
    *combined, side = multiply([factors], [rows[i] for i in chosen], stop)[0]
    if any(entry % denominator for entry in combined) or not side % denominator:
        raise CheckError("the proof that the equalities have no integer solution is wrong")
    multipliers = [Fraction(0)] * len(rows)
    for i, factor in zip(chosen, factors, strict=True):
        multipliers[i] = Fraction(factor, denominator)
    return Obstruction(multipliers)
