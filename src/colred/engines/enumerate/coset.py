"""The integer points that a search ranges over, in the problem's variables."""

from collections.abc import Mapping, Sequence
from typing import Any

from colred._native import lattice as native
from colred.engines.enumerate.slabs import Slab, Slabs
from colred.lattice.affine import AffineMap
from colred.lattice.matrix import Matrix, multiply
from colred.model import InputError, Point, Problem, violations
from colred.model.record import number_from_record, number_to_record
from colred.model.stop import Stop

# Past this many multiplications, importing NumPy is quicker than checking point by point.
_ARRAY_WORK = 400_000
_SECONDS_PER_TERM = 4e-8
_SECONDS_PER_ARRAY_TERM = 2e-9


def solutions(coset: AffineMap, problem: Problem, packed: bytes) -> Sequence[Point]:
    """Those of the points y, packed as 64-bit integers, that solve `problem` exactly."""
    values, d = memoryview(packed).cast("q"), coset.size
    if len(values) // d * _check_size(problem) < _ARRAY_WORK:
        ys = [[*values[at : at + d], 1] for at in range(0, len(values), d)]
        points = multiply(ys, [*coset.basis, coset.x0])
        return [tuple(point) for point in points if not violations(problem, point)]
    import numpy as np

    from colred.model.batch import PointBatch, exact_product, satisfied

    array = np.ones((len(values) // d, d + 1), dtype=np.int64)
    array[:, :d] = np.frombuffer(packed, dtype=np.int64).reshape(-1, d)
    array = exact_product(array, list(zip(*coset.basis, coset.x0, strict=True)))
    return PointBatch(array[satisfied(problem, array)])


def check_work(problem: Problem, points: int) -> float:
    """What `solutions` costs for this many points, in seconds of the cost model."""
    size = _check_size(problem)
    if points * size < _ARRAY_WORK:
        return points * size * _SECONDS_PER_TERM
    return size * (30 * _SECONDS_PER_TERM + points * _SECONDS_PER_ARRAY_TERM)


def points_within(problem: Problem, work: float) -> float:
    """About how many points `solutions` checks in this much work."""
    size = _check_size(problem)
    one_by_one = work / (size * _SECONDS_PER_TERM)
    return (
        one_by_one if one_by_one * size < _ARRAY_WORK else work / (size * _SECONDS_PER_ARRAY_TERM)
    )


def _check_size(problem: Problem) -> int:
    return len(problem.variables) * 10 + sum(len(row.terms) + 10 for row in problem.rows)


def coset_to_record(coset: AffineMap) -> dict[str, Any]:
    rows = [[number_to_record(entry) for entry in row] for row in (*coset.basis, coset.x0)]
    return {"basis": rows[:-1], "origin": rows[-1]}


def coset_from_record(record: Mapping[str, Any], size: int) -> AffineMap:
    stored = (*record["basis"], record["origin"])
    rows: list[list[Any]] = [[number_from_record(entry) for entry in row] for row in stored]
    if any(len(row) != size or any(type(entry) is not int for entry in row) for row in rows):
        raise InputError("the stored basis does not fit the model")
    return AffineMap.of_basis(rows[:-1], rows[-1])


def whole_coset(slabs: Slabs) -> AffineMap:
    """All integer points with the fixed variables at their values; the origin is mid-box."""
    size = len(slabs.bounds)
    free = [j for j, bound in enumerate(slabs.bounds) if bound.lower < bound.upper]
    return AffineMap.of_basis(
        [[0] * j + [1] + [0] * (size - j - 1) for j in free],
        [(bound.lower + bound.upper) // 2 for bound in slabs.bounds],
    )


def values_on(coset: AffineMap, slabs: Sequence[Slab]) -> Matrix:
    """For each slab, its form on every basis vector and then on the origin."""
    by_variable = list(zip(*coset.basis, coset.x0, strict=True))
    return [
        multiply([[a for _, a in slab.terms]], [by_variable[j] for j, _ in slab.terms])[0]
        for slab in slabs
    ]


def equality_coset(slabs: Slabs, stop: Stop) -> AffineMap | None:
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
        [[*row, 0] for row in solved.basis] + [[*solved.x0, 1]], [*whole.basis, whole.x0]
    )
    return AffineMap.of_basis(rows[:-1], rows[-1])


def _solve(equations: Matrix, widths: list[int], stop: Stop) -> AffineMap | None:
    try:
        rows = native.solve_equations(equations, [1 / width for width in widths], stop)
    except (OverflowError, TypeError):
        return _solve_in_big_integers(equations, stop)
    return None if rows is None else AffineMap.of_basis(rows[:-1], rows[-1])


def _solve_in_big_integers(equations: Matrix, stop: Stop) -> AffineMap | None:
    from colred.lattice.equalities import Obstruction, solve_equalities

    matrix, sides = [row[:-1] for row in equations], [-row[-1] for row in equations]
    solved = solve_equalities(matrix, sides, len(matrix[0]), stop)
    return None if isinstance(solved, Obstruction) else solved
