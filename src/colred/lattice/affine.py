"""The integer affine map x = x0 + T y, held sparsely."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from colred.lattice.inverse import left_inverse
from colred.lattice.matrix import Matrix
from colred.model import Number, Point, Terms
from colred.model.numbers import normal
from colred.model.problem import evaluate, make_terms
from colred.model.stop import Stop, never
from colred.reformulation.blocks import components
from colred.reformulation.forms import Direction


@dataclass(frozen=True, slots=True)
class AffineMap:
    rows: tuple[Direction, ...]
    """The rows of T."""
    x0: tuple[int, ...]
    size: int
    """The number of new variables."""
    known_inverse: list[Direction] = field(default_factory=list, compare=False, repr=False)
    """The rows of T* once they are known."""

    @staticmethod
    def identity(size: int) -> "AffineMap":
        return AffineMap(tuple(((j, 1),) for j in range(size)), (0,) * size, size)

    @property
    def inverse_rows(self) -> Sequence[Direction]:
        """The rows of T*, so that y = T* (x - x0). They are computed on first use."""
        return self.invert(never)

    def invert(self, stop: Stop) -> Sequence[Direction]:
        """`inverse_rows`, for a caller that may have to stop."""
        if not self.known_inverse:
            self.known_inverse[:] = _invert(self.rows, self.size, stop)
        return self.known_inverse

    def apply(self, y: Point) -> list[Number]:
        return [normal(at + evaluate(row, y)) for at, row in zip(self.x0, self.rows, strict=True)]

    def then(self, inner: "AffineMap") -> "AffineMap":
        """The map from `inner`'s new variables to this map's old ones."""
        rows = tuple(whole(combine(row, inner.rows)) for row in self.rows)
        return AffineMap(rows, tuple(map(int, self.apply(inner.x0))), inner.size)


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
