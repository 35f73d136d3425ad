"""The affine lattice x = x0 + T y, for integer y: every change of variables is one."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TypeAlias

from colred.lattice.inverse import left_inverse
from colred.lattice.matrix import Matrix, multiply
from colred.model import Number, Point, Terms
from colred.model.components import components
from colred.model.numbers import normal
from colred.model.problem import evaluate, make_terms
from colred.model.stop import Stop, never

Direction: TypeAlias = tuple[tuple[int, int], ...]
"""Terms with integer coefficients."""


class AffineMap:
    """T is given as sparse `rows` or as a dense `basis`; the other is made when it is needed.

    A model of 10^5 variables needs the first, and reduction the second.
    """

    def __init__(self, x0: Sequence[int], size: int) -> None:
        self.x0 = tuple(x0)
        self.size = size
        """The number of new variables."""
        self._inverse: Sequence[Direction] | None = None

    @staticmethod
    def of_rows(
        rows: Sequence[Direction],
        x0: Sequence[int],
        size: int,
        inverse: Sequence[Direction] | None = None,
    ) -> "AffineMap":
        change = AffineMap(x0, size)
        change.rows, change._inverse = tuple(rows), inverse
        return change

    @staticmethod
    def of_columns(
        columns: Sequence[Direction], x0: Sequence[int], inverse: Sequence[Direction] | None = None
    ) -> "AffineMap":
        return AffineMap.of_rows(_transposed(columns, len(x0)), x0, len(columns), inverse)

    @staticmethod
    def of_basis(basis: Matrix, x0: Sequence[int]) -> "AffineMap":
        change = AffineMap(x0, len(basis))
        change.basis = basis
        return change

    @staticmethod
    def identity(size: int) -> "AffineMap":
        return AffineMap.of_rows([((j, 1),) for j in range(size)], (0,) * size, size)

    @cached_property
    def rows(self) -> tuple[Direction, ...]:
        """The rows of T."""
        columns = [tuple([term for term in enumerate(vector) if term[1]]) for vector in self.basis]
        return _transposed(columns, len(self.x0))

    @cached_property
    def columns(self) -> tuple[Direction, ...]:
        return _transposed(self.rows, self.size)

    @cached_property
    def basis(self) -> Matrix:
        """The columns of T."""
        return dense_matrix(self.columns, range(len(self.x0)))

    @property
    def inverse_rows(self) -> Sequence[Direction]:
        """The rows of T*, so that y = T* (x - x0). They are computed on first use."""
        return self.invert(never)

    def invert(self, stop: Stop) -> Sequence[Direction]:
        """`inverse_rows`, for a caller that may have to stop."""
        if self._inverse is None:
            self._inverse = _invert(self.rows, self.size, stop)
        return self._inverse

    def apply(self, y: Point) -> list[Number]:
        return [normal(at + evaluate(row, y)) for at, row in zip(self.x0, self.rows, strict=True)]

    def then(self, inner: "AffineMap") -> "AffineMap":
        """The map from `inner`'s new variables to this map's old ones."""
        rows = [whole(combine(row, inner.rows)) for row in self.rows]
        return AffineMap.of_rows(rows, [*map(int, self.apply(inner.x0))], inner.size)

    def moved(self, transform: Matrix, shift: Sequence[int], stop: Stop) -> "AffineMap":
        """The same points, with the basis `transform @ basis` and the origin at y = `shift`."""
        basis = multiply(transform, self.basis, stop)
        return AffineMap.of_basis(basis, multiply([[*shift, 1]], [*basis, self.x0], stop)[0])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AffineMap) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> object:
        return self.x0, self.size, self.rows


def _transposed(vectors: Sequence[Direction], size: int) -> tuple[Direction, ...]:
    others: list[list[tuple[int, int]]] = [[] for _ in range(size)]
    for k, vector in enumerate(vectors):
        for j, entry in vector:
            others[j].append((k, entry))
    return tuple(map(tuple, others))


def combine(factors: Iterable[tuple[int, Number]], rows: Sequence[Terms]) -> Terms:
    """A sparse row times a sparse matrix."""
    sums: dict[int, Number] = {}
    for j, factor in factors:
        for k, entry in rows[j]:
            sums[k] = sums.get(k, 0) + factor * entry
    return make_terms(sums)


def whole(terms: Terms) -> Direction:
    return tuple((j, int(value)) for j, value in terms)


def dense_matrix(rows: Iterable[Direction], columns: Sequence[int]) -> Matrix:
    return [[entries.get(k, 0) for k in columns] for entries in map(dict, rows)]


def _invert(rows: Sequence[Direction], size: int, stop: Stop) -> list[Direction]:
    groups = components(range(size), ([k for k, _ in row] for row in rows))
    homes = {k: number for number, group in enumerate(groups) for k in group}
    members: list[list[int]] = [[] for _ in groups]
    for j, row in enumerate(rows):
        if row:
            members[homes[row[0][0]]].append(j)
    inverse: list[Direction] = [()] * size
    for group, used in zip(groups, members, strict=True):
        T = dense_matrix((rows[j] for j in used), group)
        for k, entries in zip(group, T if len(T) == 1 else left_inverse(T, stop), strict=True):
            inverse[k] = tuple(term for term in zip(used, entries, strict=True) if term[1])
    return inverse
