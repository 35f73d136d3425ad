"""The integer points that a search ranges over, in the problem's variables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from colred._native import lattice as native
from colred.engines.enumerate.slabs import Slab, Slabs
from colred.model import InputError, Point, Problem, violations
from colred.model.record import number_from_record, number_to_record
from colred.model.stop import Stop

Matrix = list[list[int]]

# Past this many multiplications, importing NumPy is quicker than checking point by point.
_ARRAY_WORK = 400_000


def multiply(left: Sequence[Sequence[int]], right: Sequence[Sequence[int]]) -> Matrix:
    """The exact product, on machine integers where they suffice."""
    try:
        return native.multiply(left, right)
    except (OverflowError, TypeError):  # TypeError: an entry does not fit to begin with
        columns = list(zip(*right, strict=True))
        return [[sum(map(int.__mul__, row, column)) for column in columns] for row in left]


@dataclass(frozen=True, slots=True)
class Coset:
    """The points origin + sum(y[j] * basis[j]) for integer y."""

    basis: Matrix
    origin: list[int]

    def moved(self, transform: Matrix, shift: Sequence[int]) -> "Coset":
        """The same points, with the basis `transform @ basis` and the origin at y = `shift`."""
        basis = multiply(transform, self.basis)
        return Coset(basis, multiply([[*shift, 1]], [*basis, self.origin])[0])

    def solutions(self, problem: Problem, packed: bytes) -> Sequence[Point]:
        """Those of the points y, packed as 64-bit integers, that solve `problem` exactly."""
        values, d = memoryview(packed).cast("q"), len(self.basis)
        size = len(self.origin) * 10 + sum(len(row.terms) + 10 for row in problem.rows)
        if len(values) // d * size < _ARRAY_WORK:
            ys = [[*values[at : at + d], 1] for at in range(0, len(values), d)]
            points = multiply(ys, [*self.basis, self.origin]) if ys else []
            return [tuple(point) for point in points if not violations(problem, point)]
        import numpy as np

        from colred.model.batch import PointBatch, exact_product, satisfied

        array = np.ones((len(values) // d, d + 1), dtype=np.int64)
        array[:, :d] = np.frombuffer(packed, dtype=np.int64).reshape(-1, d)
        array = exact_product(array, list(zip(*self.basis, self.origin, strict=True)))
        return PointBatch(array[satisfied(problem, array)])

    def to_record(self) -> dict[str, Any]:
        rows = [[number_to_record(entry) for entry in row] for row in (*self.basis, self.origin)]
        return {"basis": rows[:-1], "origin": rows[-1]}

    @staticmethod
    def from_record(record: Mapping[str, Any], size: int) -> "Coset":
        stored = (*record["basis"], record["origin"])
        rows: list[list[Any]] = [[number_from_record(entry) for entry in row] for row in stored]
        if any(len(row) != size or any(type(entry) is not int for entry in row) for row in rows):
            raise InputError("the stored basis does not fit the model")
        return Coset(rows[:-1], rows[-1])


def whole_coset(slabs: Slabs) -> Coset:
    """All integer points with the fixed variables at their values; the origin is mid-box."""
    size = len(slabs.bounds)
    free = [j for j, bound in enumerate(slabs.bounds) if bound.lower < bound.upper]
    return Coset(
        [[0] * j + [1] + [0] * (size - j - 1) for j in free],
        [(bound.lower + bound.upper) // 2 for bound in slabs.bounds],
    )


def values_on(coset: Coset, slabs: Sequence[Slab]) -> Matrix:
    """For each slab, its form on every basis vector and then on the origin."""
    by_variable = list(zip(*coset.basis, coset.origin, strict=True))
    return [
        multiply([[a for _, a in slab.terms]], [by_variable[j] for j, _ in slab.terms])[0]
        for slab in slabs
    ]


def equality_coset(slabs: Slabs, stop: Stop) -> Coset | None:
    """The integer solutions of the equalities, or `None` if there are none."""
    whole = whole_coset(slabs)
    equalities = [row for row in slabs.rows if row.lower == row.upper]
    if not (equalities and whole.basis):
        return whole
    equations = values_on(whole, equalities)
    for equation, row in zip(equations, equalities, strict=True):
        equation[-1] -= row.lower
    widths = [bound.upper - bound.lower for bound in slabs.bounds if bound.lower < bound.upper]
    solved = _solve(equations, widths, stop)
    if solved is None:
        return None
    rows = multiply(
        [[*row, 0] for row in solved.basis] + [[*solved.origin, 1]], [*whole.basis, whole.origin]
    )
    return Coset(rows[:-1], rows[-1])


def _solve(equations: Matrix, widths: list[int], stop: Stop) -> Coset | None:
    try:
        rows = native.solve_equations(equations, [1 / width for width in widths], stop)
    except (OverflowError, TypeError):
        return _solve_in_big_integers(equations, stop)
    return None if rows is None else Coset(rows[:-1], rows[-1])


def _solve_in_big_integers(equations: Matrix, stop: Stop) -> Coset | None:
    from colred.lattice.equalities import Obstruction, solve_equalities

    matrix, sides = [row[:-1] for row in equations], [-row[-1] for row in equations]
    solved = solve_equalities(matrix, sides, len(matrix[0]), stop)
    if isinstance(solved, Obstruction):
        return None
    return Coset([list(column) for column in zip(*solved.kernel, strict=True)], solved.x0)
