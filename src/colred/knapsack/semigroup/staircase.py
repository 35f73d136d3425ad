"""The lattice method, for a few weights of any size.

Let m be the smallest weight and a the others. In each class of ax modulo m, one x >= 0 is the
cheapest, with ties broken in a fixed way. Those x form a staircase, and the Frobenius number is
the largest ax on it, less m. A point x is off the staircase exactly when x >= v for some v of
positive cost in the lattice {v : av = 0 mod m}. So we cover the staircase with boxes, and cut them
with such v until the highest corner is on it.
"""

import math
from collections.abc import Callable, Sequence

from flint import fmpz_mat

from colred.knapsack.semigroup.boxes import Boxes
from colred.knapsack.semigroup.simplex import Simplices
from colred.lattice.matrix import dot
from colred.model.arguments import Vector


def by_lattice(weights: Sequence[int], spend: Callable[[int], None]) -> int:
    """The Frobenius number of increasing weights. `spend` hears of the work done, and may raise."""
    modulus, *a = weights
    cuts = _Cuts(modulus, a, spend)
    whole_box = tuple(modulus // math.gcd(modulus, weight) - 1 for weight in a)
    boxes = Boxes(whole_box, tuple(a), spend)
    while cut := cuts.least_below(corner := boxes.highest()):
        boxes.cut(cut)
    return dot(a, corner) - modulus


class _Cuts:
    """Finds the points that are off the staircase."""

    def __init__(self, modulus: int, a: Sequence[int], spend: Callable[[int], None]) -> None:
        basis, size = _reduced_basis(modulus, a), len(a)
        # Staircase points have entries below the modulus, so the added digits only break ties.
        cost = [weight * modulus**size - modulus ** (size - 1 - i) for i, weight in enumerate(a)]
        facets = [*zip(*basis, strict=True), [-dot(cost, v) for v in basis]]
        self._simplices = Simplices(facets, spend)

    def least_below(self, corner: Vector) -> Vector | None:
        """A minimal point x <= `corner` that is off the staircase, if there is one."""
        point = self._any_below(corner)
        if point is None:
            return None
        for axis in range(len(point)):
            point = self._lowered(point, axis)
        return point

    def _lowered(self, point: Vector, axis: int) -> Vector:
        """Bisection, after a few tries at the two values that are the answer most often."""
        low, tries = 0, 0
        while low < point[axis]:
            tries += 1
            if tries == 1:
                probe = 0
            else:
                probe = point[axis] - 1 if tries % 4 == 2 else (low + point[axis]) // 2
            found = self._any_below((*point[:axis], probe, *point[axis + 1 :]))
            point, low = (point, probe + 1) if found is None else (found, low)
        return point

    def _any_below(self, corner: Vector) -> Vector | None:
        slacks = self._simplices.slacks_of_a_point([*corner, -1])
        if slacks is None:
            return None
        return tuple(max(0, top - slack) for top, slack in zip(corner, slacks[:-1], strict=True))


def _reduced_basis(modulus: int, a: Sequence[int]) -> list[list[int]]:
    """A basis of {v : av = 0 mod m}, reduced in the metric that makes the simplices regular."""
    size = len(a)
    generators = [[weight, *(int(i == j) for j in range(size))] for i, weight in enumerate(a)]
    kernel = fmpz_mat([*generators, [modulus] + [0] * size]).hnf().tolist()[1:]
    scaled = [[w * int(entry) for w, entry in zip(a, row[1:], strict=True)] for row in kernel]
    reduced = fmpz_mat([[*row, sum(row)] for row in scaled]).lll().tolist()
    return [[int(entry) // w for w, entry in zip(a, row[:-1], strict=True)] for row in reduced]
