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
    extended = [[*row, *unit] for row, unit in zip(A, units, strict=True)]
    if (eliminated := _gauss_jordan(extended, n, modulus, stop)) is None:
        return None
    pivots, echelon = eliminated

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
    _fill_quotients(vectors, A, quotients, modulus, stop)
    return Kernel(vectors[:size], vectors[size:])


def systematic_form(
    G: Matrix, quotients: dict[int, int], free: list[int], stop: Stop
) -> tuple[Matrix, Matrix] | None:
    """A basis of all x in two parts, for the rows i with ±m in their own column `quotients[i]`.

    Those rows vanish on the first part, which steps the `free` variables by m. On the second they
    are in the systematic form of a q-ary lattice. `None` if they do not decide those variables.
    """
    rows, units = [G[i] for i in quotients], identity(len(G[0]))
    columns = list(quotients.values())
    modulus, size = abs(rows[0][columns[0]]), len(rows)
    extended = [[*(row[j] for row in rows), *(int(j == k) for k in free)] for j in free]
    if (eliminated := _gauss_jordan(extended, size, modulus, stop)) is None:
        return None
    pivots, echelon = eliminated
    used = {*free, *(columns[pivot] for pivot in pivots)}
    steps = [[modulus * entry for entry in units[j]] for j in free]
    vectors = steps + multiply([row[size:] for row in echelon], [units[j] for j in free], stop)
    _fill_quotients(vectors, rows, columns, modulus, stop)
    kept = [j for j in (*columns, *sorted(set(range(len(units))) - set(columns))) if j not in used]
    return vectors[: len(free)], [units[j] for j in kept] + vectors[len(free) :]


def _gauss_jordan(
    rows: Matrix, width: int, modulus: int, stop: Stop
) -> tuple[list[int], Matrix] | None:
    """The pivots and the echelon form, if each row has a unit among its first `width` entries.

    A row is packed into one integer, with room for all its updates, so that each is one product.
    """
    size = (len(rows) * modulus**2).bit_length() // 8 + 1
    length, mask = size * len(rows[0]), (1 << 8 * size) - 1

    def packed(row: list[int]) -> int:
        fields = [(entry % modulus).to_bytes(size, "little") for entry in row]
        return int.from_bytes(b"".join(fields), "little")

    def unpacked(number: int) -> list[int]:
        data, read = number.to_bytes(length, "little"), int.from_bytes
        return [read(data[at : at + size], "little") % modulus for at in range(0, length, size)]

    numbers, pivots = list(map(packed, polled(rows, stop))), []
    for i in range(len(rows)):
        poll(stop)
        row = unpacked(numbers[i])
        pivot = next((j for j in range(width) if math.gcd(row[j], modulus) == 1), None)
        if pivot is None:
            return None
        pivots.append(pivot)
        inverse = pow(row[pivot], -1, modulus)
        own = packed([entry * inverse for entry in row])
        for k, other in enumerate(polled(numbers, stop)):
            numbers[k] = other + -(other >> 8 * size * pivot & mask) % modulus * own
        numbers[i] = own
    return pivots, list(map(unpacked, polled(numbers, stop)))


def _fill_quotients(
    vectors: Matrix, A: Matrix, quotients: list[int], modulus: int, stop: Stop
) -> None:
    """Set the quotients so that each row has its least nonnegative residue on each vector."""
    for vector, values in zip(vectors, multiply(vectors, transpose(A), stop), strict=True):
        for row, column, value in zip(A, quotients, values, strict=True):
            vector[column] = -(value - value % modulus) // row[column]
