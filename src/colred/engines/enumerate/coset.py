"""The integer points that a search ranges over, in the problem's variables."""

from collections.abc import Mapping, Sequence
from typing import Any

from colred.engines.enumerate.slabs import Slab, Slabs
from colred.lattice.affine import AffineMap, Direction
from colred.lattice.equalities import Obstruction, require_all_solutions, solve_equalities
from colred.lattice.matrix import Matrix, multiply, polled, transpose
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


def values_on(coset: AffineMap, slabs: Sequence[Slab], stop: Stop) -> Matrix:
    """For each slab, its form on every basis vector and then on the origin."""
    by_variable = transpose([*coset.basis, coset.x0])
    rows = [slab.terms for slab in slabs if len(slab.terms) != 1]
    products = iter(multiply(_dense(rows, len(coset.x0), stop), by_variable, stop))
    return [
        next(products) if len(slab.terms) != 1 else _scaled(by_variable, *slab.terms[0])
        for slab in polled(slabs, stop)
    ]


def _scaled(by_variable: Matrix, j: int, factor: int) -> list[int]:
    return by_variable[j] if factor == 1 else [factor * entry for entry in by_variable[j]]


def _dense(rows: Sequence[Direction], size: int, stop: Stop) -> Matrix:
    matrix = [[0] * size for _ in rows]
    for row, terms in zip(matrix, polled(rows, stop), strict=True):
        for j, entry in terms:
            row[j] = entry
    return matrix


def equality_coset(slabs: Slabs, stop: Stop) -> AffineMap | None:
    """The integer solutions of the equalities, or `None` if there are none."""
    if all(row.lower < row.upper for row in slabs.rows):
        return whole_coset(slabs)
    solved = solve_equalities(
        *_equations(slabs.equalities, len(slabs.bounds), stop), len(slabs.bounds), stop
    )
    return None if isinstance(solved, Obstruction) else solved


def require_whole_coset(coset: AffineMap, slabs: Slabs, stop: Stop) -> None:
    """Raise `CheckError` unless the coset holds every solution of the equalities that it solves."""
    pairs = zip(slabs.equalities, values_on(coset, slabs.equalities, stop), strict=True)
    solved = [slab for slab, (*form, value) in pairs if value == slab.lower and not any(form)]
    require_all_solutions(*_equations(solved, len(coset.x0), stop), coset, stop)


def _equations(slabs: list[Slab], size: int, stop: Stop) -> tuple[Matrix, list[int]]:
    return _dense([slab.terms for slab in slabs], size, stop), [slab.lower for slab in slabs]
