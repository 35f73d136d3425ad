"""Many integer points at once, and the exact check of all of them in a few array operations."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, overload

from colred.model.check import require_solution
from colred.model.numbers import primitive_scale
from colred.model.problem import Point, Problem, Row, Variable, dense

if TYPE_CHECKING:
    from numpy.typing import NDArray

_LARGEST_EXACT = 2**53


class PointBatch(Sequence[Point]):
    """Points held as the rows of an integer array, and unpacked only on demand."""

    def __init__(self, array: "NDArray[Any]") -> None:
        self.array = array

    def __len__(self) -> int:
        return len(self.array)

    @overload
    def __getitem__(self, index: int) -> Point: ...
    @overload
    def __getitem__(self, index: slice) -> "PointBatch": ...
    def __getitem__(self, index: int | slice) -> "Point | PointBatch":
        if isinstance(index, slice):
            return PointBatch(self.array[index])
        return tuple(self.array[index].tolist())

    def __iter__(self) -> Iterator[Point]:
        return map(tuple, self.array.tolist())


def require_solutions(problem: Problem, points: Sequence[Point]) -> None:
    """Raise `CheckError` unless every point solves `problem`."""
    if isinstance(points, PointBatch) and satisfied(problem, points.array).all():
        return
    for point in points:
        require_solution(problem, point)


def satisfied(problem: Problem, points: "NDArray[Any]") -> "NDArray[Any]":
    """For each row of an integer array, whether it solves `problem`."""
    scales = [primitive_scale(value for _, value in row.terms) for row in problem.rows]
    matrix = [
        dense(tuple((j, int(value * scale)) for j, value in row.terms), len(problem.variables))
        for row, scale in zip(problem.rows, scales, strict=True)
    ]
    activities = exact_product(points, matrix)
    within_bounds = _within(points, problem.variables, [1] * len(problem.variables))
    result: NDArray[Any] = within_bounds & _within(activities, problem.rows, scales)
    return result


def exact_product(points: "NDArray[Any]", forms: Sequence[Sequence[Any]]) -> "NDArray[Any]":
    """The value of each integer form at each integer point, in a type that holds it exactly."""
    import numpy as np

    largest = max(int(points.max(initial=1)), -int(points.min(initial=0)))
    reach = largest * max([1, *(sum(map(abs, form)) for form in forms)])
    # No partial sum can leave the integers that a double holds, so BLAS computes without error.
    kind = np.float64 if reach < _LARGEST_EXACT else object
    matrix = np.array(forms, dtype=kind).reshape(len(forms), points.shape[1])
    product: NDArray[Any] = points.astype(kind) @ matrix.T
    return product if kind is object else product.astype(np.int64)


def _within(values: "NDArray[Any]", owners: Sequence[Row | Variable], scales: Sequence[Any]) -> Any:
    import numpy as np

    # Sides are moved into the range of the values, so that they fit their type.
    least, most = int(values.min(initial=0)), int(values.max(initial=0))
    lower, upper = [], []
    for owner, scale in zip(owners, scales, strict=True):
        low = least if owner.lower is None else math.ceil(owner.lower * scale)
        high = most if owner.upper is None else math.floor(owner.upper * scale)
        if low > most or high < least:
            return np.zeros(len(values), dtype=bool)
        lower.append(max(low, least))
        upper.append(min(high, most))
    above = values >= np.array(lower, dtype=values.dtype)
    return (above & (values <= np.array(upper, dtype=values.dtype))).all(axis=1)
