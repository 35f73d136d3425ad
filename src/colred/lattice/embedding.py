"""The embedding of Aardal, Hurkens and Lenstra, which solves A x = b by one reduction."""

from colred.lattice.affine import AffineMap
from colred.lattice.equalities import Obstruction, solve_equalities
from colred.lattice.matrix import Matrix, identity, multiply, polled, transpose
from colred.lattice.quick import quick_lll
from colred.model.stop import Stop, never

_FIRST_BITS = 8


def solve_by_embedding(
    A: Matrix, b: list[int], n: int, stop: Stop = never
) -> AffineMap | Obstruction:
    """Reduce the columns of [I 0; 0 N1; N2 A, -N2 b], and read off the kernel and x0.

    The proven values of N1 and N2 are far larger than needed, so they start small and grow
    until the reduced basis has the right shape.
    """
    solved = solve_equalities(A, b, n, stop)
    if not A or not n or isinstance(solved, Obstruction):
        return solved
    dimension, sides = solved.size, [*transpose(A), [-side for side in b]]
    units, bits = identity(n + 1), _FIRST_BITS
    while True:
        N1, N2 = 1 << bits, 1 << 2 * bits
        D = [
            [*unit[:n], N1 * unit[n], *(N2 * entry for entry in residual)]
            for unit, residual in zip(
                polled(units, stop), multiply(units, sides, stop), strict=True
            )
        ]
        units = multiply(quick_lll(D, stop), units, stop)
        *kernel, last = units[: dimension + 1]
        if not any(map(any, multiply([*kernel, last], sides, stop))) and not any(
            v[n] for v in kernel
        ):
            break
        bits *= 2
    # These vectors are a basis of all (x, t) with A x = t b, so last[n] is 1 or -1.
    x0 = [entry * last[n] for entry in last[:n]]
    return AffineMap.of_basis([vector[:n] for vector in kernel], x0)
