"""Integer left inverses."""

from colred.lattice.matrix import Matrix, from_flint, multiply, subtract, to_flint
from colred.lattice.nearest import NearestPlane
from colred.lattice.quick import split_dependent
from colred.model.stop import Stop, never


def left_inverse(T: Matrix, stop: Stop = never) -> Matrix:
    """A small integer T* with T* T = I, for a T whose columns extend to a unimodular matrix."""
    if not T or not T[0]:
        return []
    relations, others = split_dependent(T, stop)
    square = to_flint(multiply(others, T)).inv().numer_denom()[0]
    inverse = multiply(from_flint(square), others)
    if not relations:
        return inverse
    # Adding a relation to a row changes nothing, so take the shortest that Babai finds.
    nearest = NearestPlane(relations, stop)
    shifts = multiply([nearest.solve(row) for row in inverse], relations)
    return [subtract(row, 1, shift) for row, shift in zip(inverse, shifts, strict=True)]
