"""Solves A x = b over the integers, by bringing A to Hermite's triangular form."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from colred.lattice.affine import AffineMap
from colred.lattice.matrix import (
    Matrix,
    dot,
    identity,
    multiply,
    nearest_quotient,
    poll,
    subtract,
)
from colred.lattice.quick import quick_lll
from colred.model.stop import Stop, never

# Euclid's algorithm alone keeps the basis short only if the coefficients are this small.
_SMALL = 2
# Weighing the row by this much makes LLL do nearly all of Euclid's work.
_ROW_WEIGHT = 64


@dataclass(frozen=True, slots=True)
class Obstruction:
    """Proof that there is no solution: multipliers @ A is integer, multipliers @ b is not."""

    multipliers: list[Fraction]


def solve_equalities(
    A: Sequence[Sequence[int]], b: Sequence[int], n: int, stop: Stop = never
) -> AffineMap | Obstruction:
    """All integer solutions of A x = b in `n` variables. The rows may be dependent.

    Unimodular column operations turn A into [H 0], one row at a time, with H lower triangular.
    The basis is short, but with no promise of being reduced.
    """
    kernel, x0 = identity(n), [0] * n
    pivots: dict[int, list[int]] = {}
    for i, (row, side) in enumerate(zip(A, b, strict=True)):
        poll(stop)
        kernel, pivot = _eliminate(kernel, row, stop)
        missing = side - dot(row, x0)
        step = dot(row, pivot) if pivot else 0
        if missing % step if step else missing:
            return _obstruction(A, pivots, i, Fraction(1, step or 2 * missing))
        if pivot:
            x0 = subtract(x0, -(missing // step), pivot)
            pivots[i] = pivot
    return AffineMap.of_basis(kernel, x0)


def _eliminate(basis: Matrix, row: Sequence[int], stop: Stop) -> tuple[Matrix, list[int] | None]:
    """Change the basis so that `row` vanishes on all vectors but one; return those and the one."""
    terms = [(j, entry) for j, entry in enumerate(row) if entry]
    values = [sum([entry * vector[j] for j, entry in terms]) for vector in basis]
    if max(map(abs, values), default=0) > _SMALL:
        weighted = [[_ROW_WEIGHT * v, *vector] for v, vector in zip(values, basis, strict=True)]
        weighted = multiply(quick_lll(weighted, stop), weighted)
        values = [vector[0] // _ROW_WEIGHT for vector in weighted]
        basis = [vector[1:] for vector in weighted]
    while len(used := [k for k, value in enumerate(values) if value]) > 1:
        small = min(used, key=lambda k: (abs(values[k]), dot(basis[k], basis[k])))
        for k in used:
            if k != small:
                factor = nearest_quotient(values[k], values[small])
                values[k] -= factor * values[small]
                basis[k] = subtract(basis[k], factor, basis[small])
    return basis, basis.pop(used[0]) if used else None


def _obstruction(
    A: Sequence[Sequence[int]], pivots: dict[int, list[int]], last: int, factor: Fraction
) -> Obstruction:
    """Take `factor` times row `last`, and clear it on the earlier pivots with earlier rows."""
    multipliers = {last: factor}
    for i, pivot in reversed(pivots.items()):
        value = sum((m * dot(A[k], pivot) for k, m in multipliers.items()), Fraction(0))
        multipliers[i] = -value / dot(A[i], pivot)
    return Obstruction([multipliers.get(i, Fraction(0)) for i in range(len(A))])
