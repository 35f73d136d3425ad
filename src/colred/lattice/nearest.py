"""Babai's nearest-plane algorithm, for numbers of any size."""

from colred.lattice.matrix import Matrix
from colred.model.stop import Stop


def nearest_planes(vectors: Matrix, targets: Matrix, stop: Stop) -> Matrix:
    """For each target, integers z with z @ vectors close to it, for a reduced basis.

    A tie goes down, so that a variable in 0..1 stays there.
    """
    from colred._native import lattice

    size = len(vectors)
    transform = lattice.size_reduce([*vectors, *targets], size, stop)[0]
    return [[-entry for entry in row] for row in transform[size:]]


def nearest_plane(vectors: Matrix, target: list[int], stop: Stop, divisor: int = 1) -> list[int]:
    """Integers z with z @ vectors close to target / divisor."""
    if divisor != 1:
        vectors = [[divisor * entry for entry in vector] for vector in vectors]
    return nearest_planes(vectors, [target], stop)[0]


def shortened(vectors: Matrix, targets: Matrix, stop: Stop) -> Matrix:
    """Each target less its nearest-plane point."""
    from colred._native import lattice

    return (
        lattice.size_reduce([*vectors, *targets], len(vectors), stop)[1][len(vectors) :]
        if vectors
        else targets
    )
