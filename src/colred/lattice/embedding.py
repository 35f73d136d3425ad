"""The embedding of Aardal, Hurkens and Lenstra, which solves A x = b by one reduction."""

from colred.lattice.affine import AffineMap
from colred.lattice.equalities import Obstruction, solve_equalities
from colred.lattice.matrix import Matrix, identity, multiply, to_flint, transpose
from colred.lattice.reduction import reduce_independent
from colred.model.stop import Stop, never

_FIRST_BITS = 8


def solve_by_embedding(
    A: Matrix, b: list[int], n: int, stop: Stop = never
) -> AffineMap | Obstruction:
    """Reduce the columns of [I 0; 0 N1; N2 A, -N2 b], and read off the kernel and x0.

    The proven values of N1 and N2 are far larger than needed, so they start small and grow
    until the reduced basis has the right shape.
    """
    if not A or not n:
        return solve_equalities(A, b, n, stop)
    dimension = n - int(to_flint(A).rank())
    sides = [*transpose(A), [-side for side in b]]
    if to_flint(sides).rank() > n - dimension:
        return solve_equalities(A, b, n, stop)
    units, bits = identity(n + 1), _FIRST_BITS
    while True:
        N1, N2 = 1 << bits, 1 << 2 * bits
        D = [
            [*unit[:n], N1 * unit[n], *(N2 * entry for entry in residual)]
            for unit, residual in zip(units, multiply(units, sides), strict=True)
        ]
        units = multiply(reduce_independent(D, None, stop), units)
        *kernel, last = units[: dimension + 1]
        if not any(map(any, multiply([*kernel, last], sides))) and not any(v[n] for v in kernel):
            break
        bits *= 2
    # These vectors are a basis of all (x, t) with A x = t b, so last[n] divides every t.
    if abs(last[n]) != 1:
        return solve_equalities(A, b, n, stop)
    x0 = [entry * last[n] for entry in last[:n]]
    return AffineMap.of_basis([vector[:n] for vector in kernel], x0)
