"""Exact integer matrices as lists of rows. Inside this package the rows are the vectors."""

from collections.abc import Iterable, Iterator, Sequence
from operator import mul
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from colred.model import InputError, StoppedError
from colred.model.numbers import exact
from colred.model.stop import Stop, never

if TYPE_CHECKING:
    from flint import fmpz_mat

Matrix: TypeAlias = list[list[int]]
T = TypeVar("T")

# Up to this many multiplications, plain Python is quicker than the extension.
_PLAIN_WORK = 200


def integer_matrix(matrix: Any, stop: Stop = never) -> Matrix:
    """A caller's nested lists, NumPy array or sparse matrix, as rows of `int`."""
    matrix = matrix.toarray() if hasattr(matrix, "toarray") else matrix
    rows = matrix.tolist() if hasattr(matrix, "tolist") else matrix
    if not _is_list(rows) or not all(map(_is_list, rows)):
        raise InputError("the matrix must be a list of rows, such as [[1, 2], [3, 4]]")
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(f"matrix[{i}] has {len(row)} entries, matrix[0] has {len(rows[0])}")
    return [
        [entry if type(entry) is int else _integer(entry, i, j) for j, entry in enumerate(row)]
        for i, row in enumerate(polled(rows, stop))
    ]


def _is_list(value: Any) -> bool:
    return hasattr(value, "__len__") and not isinstance(value, str | bytes | dict | set)


def _integer(entry: Any, i: int, j: int) -> int:
    try:
        value = exact(entry)
    except InputError as error:
        raise InputError(f"matrix[{i}][{j}]: {error.cause}") from None
    if not isinstance(value, int):
        raise InputError(f"matrix[{i}][{j}] is not an integer")
    return value


def identity(size: int) -> Matrix:
    return [[0] * i + [1] + [0] * (size - i - 1) for i in range(size)]


def transpose(matrix: Sequence[Sequence[int]], columns: int = 0) -> Matrix:
    """The transpose. `columns` is the width of a matrix without rows."""
    return list(map(list, zip(*matrix, strict=True))) if matrix else [[] for _ in range(columns)]


def dot(left: Sequence[int], right: Sequence[int]) -> int:
    total: int = sum(map(mul, left, right))
    return total


def subtract(vector: Sequence[int], factor: int, other: Sequence[int]) -> list[int]:
    """`vector - factor * other`."""
    return [a - factor * b for a, b in zip(vector, other, strict=True)]


def nearest_quotient(numerator: int, denominator: int) -> int:
    return (2 * numerator + denominator) // (2 * denominator)


def bit_size(matrix: Matrix, stop: Stop = never) -> int:
    """The number of bits in the largest entry."""
    return max(
        (max(max(row), -min(row)) for row in polled(matrix, stop) if row), default=0
    ).bit_length()


def multiply(
    left: Sequence[Sequence[int]], right: Sequence[Sequence[int]], stop: Stop = never
) -> Matrix:
    """The exact product."""
    if not left or not right or not right[0]:
        return [[] for _ in left]
    if len(left) * len(right) * len(right[0]) <= _PLAIN_WORK:
        columns = transpose(right)
        return [[dot(row, column) for column in columns] for row in left]
    from colred._native import lattice

    return lattice.multiply(left, right, stop)


def to_flint(matrix: Sequence[Sequence[int]]) -> "fmpz_mat":
    from flint import fmpz_mat

    return fmpz_mat([list(row) for row in matrix])


def from_flint(matrix: "fmpz_mat") -> Matrix:
    return [list(map(int, row)) for row in matrix.tolist()]


def poll(stop: Stop) -> None:
    if stop():
        raise StoppedError("stopped during basis reduction")


def polled(items: Iterable[T], stop: Stop) -> Iterator[T]:
    """The rows of a matrix, or the like, with `stop` asked every so often."""
    for count, item in enumerate(items, 1):
        if not count % 32:
            poll(stop)
        yield item
