"""Rows whose kernel can be written down, because each has a variable of its own.

With the coefficient ±1 the row defines that variable. With ±m it is a quotient, and the row says
that the rest is 0 modulo m.
"""

import math
from typing import NamedTuple

from colred.lattice.matrix import Matrix, identity, multiply, poll, polled, transpose
from colred.model.stop import Stop


class Kernel(NamedTuple):
    """A basis of the integer x with A x = 0, and vectors that extend it to a basis of all x."""

    basis: Matrix
    complement: Matrix


def own_columns(A: Matrix, stop: Stop) -> list[list[int]]:
    """For each row, the columns in which no other row has an entry."""
    own: list[list[int]] = [[] for _ in A]
    for j, column in enumerate(polled(zip(*A, strict=True), stop)):
        if column.count(0) == len(A) - 1:
            own[column.index(max(column) or min(column))].append(j)
    return own


def definitions_kernel(A: Matrix, stop: Stop) -> Kernel:
    """For rows that each have an entry ±1 in a column of their own."""
    rows = zip(A, own_columns(A, stop), strict=True)
    defined = [next(j for j in own if abs(row[j]) == 1) for row, own in rows]
    units = identity(len(A[0]))
    free = sorted(set(range(len(units))).difference(defined))
    for j in polled(free, stop):
        for row, column in zip(A, defined, strict=True):
            units[j][column] = -row[j] * row[column]
    return Kernel([units[j] for j in free], [units[j] for j in defined])


def congruences_kernel(A: Matrix, modulus: int, stop: Stop) -> Kernel | None:
    """For rows that each have ±`modulus` in a column of their own, by Gauss-Jordan elimination.

    `None` if some row is left without an invertible entry.
    """
    rows = zip(A, own_columns(A, stop), strict=True)
    quotients = [next(j for j in own if abs(row[j]) == modulus) for row, own in rows]
    n, units = len(A[0]), identity(len(A))
    echelon = [[*row, *unit] for row, unit in zip(A, units, strict=True)]
    pivots = []
    for i in range(len(A)):
        pivot = next((j for j in range(n) if math.gcd(echelon[i][j], modulus) == 1), None)
        if pivot is None:
            return None
        poll(stop)
        pivots.append(pivot)
        inverse = pow(echelon[i][pivot], -1, modulus)
        own = echelon[i] = [entry * inverse % modulus for entry in echelon[i]]
        for k, other in enumerate(polled(echelon, stop)):
            if k != i and (factor := other[pivot] % modulus):
                echelon[k] = [(a - factor * b) % modulus for a, b in zip(other, own, strict=True)]

    def placed(values: list[int]) -> list[int]:
        vector = [0] * n
        for pivot, value in zip(pivots, values, strict=True):
            vector[pivot] = value
        return vector

    columns = transpose(echelon)
    vectors = [placed([modulus * entry for entry in unit]) for unit in units]
    for j in sorted(set(range(n)).difference(pivots, quotients)):
        vectors.append(placed([-entry for entry in columns[j]]))
        vectors[-1][j] = 1
    size = len(vectors)
    vectors += map(placed, columns[n:])
    # Each row is now 0 or 1 modulo m on each vector, and the quotient takes up the rest.
    for vector, values in zip(vectors, multiply(vectors, transpose(A), stop), strict=True):
        for row, column, value in zip(A, quotients, values, strict=True):
            vector[column] = -(value - value % modulus) // row[column]
    return Kernel(vectors[:size], vectors[size:])
