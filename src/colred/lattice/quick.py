"""LLL reduction up to rounding, as fast as it comes. The transform is exactly unimodular."""

from colred.lattice.matrix import (
    Matrix,
    bit_size,
    from_flint,
    identity,
    multiply,
    poll,
    to_flint,
)
from colred.model.stop import Stop

# Entries of up to this many bits leave doubles enough room to steer the reduction.
_NATIVE_BITS = 32
# FLINT cannot be interrupted, so it gets this many more vectors in each call.
_FLINT_BATCH = 16


def quick_lll(vectors: Matrix, stop: Stop) -> Matrix:
    """A unimodular U such that U @ vectors is about LLL-reduced, for independent vectors."""
    if len(vectors) < 2:
        return identity(len(vectors))
    if bit_size(vectors) <= _NATIVE_BITS:
        try:
            return native_reduce(vectors, 2, stop)
        except OverflowError:
            pass
    return _flint_lll(vectors, stop)


def native_reduce(vectors: Matrix | list[list[float]], block_size: int, stop: Stop) -> Matrix:
    from colred._native import lattice

    transform = lattice.reduce(vectors, block_size, False, stop)
    poll(stop)
    return transform


def _flint_lll(vectors: Matrix, stop: Stop) -> Matrix:
    size = len(vectors)
    basis: Matrix = []
    transform: Matrix = []
    units = identity(size)
    while len(basis) < size:
        poll(stop)
        batch = slice(len(basis), len(basis) + (_FLINT_BATCH if basis else 4 * _FLINT_BATCH))
        reduced, step = to_flint(basis + vectors[batch]).lll(True)
        basis = from_flint(reduced)
        transform = from_flint(step * to_flint(transform + units[batch]))
    return transform


def split_dependent(vectors: Matrix, stop: Stop) -> tuple[Matrix, Matrix]:
    """A unimodular U in two parts: the relations among the vectors, and the other rows.

    The relations are an about LLL-reduced basis of all z with z @ vectors = 0. The other rows
    are short too, and turn the vectors into a basis of their lattice.
    """
    size = len(vectors)
    rank = _rank(vectors)
    transform = identity(size)
    if rank == size:
        return [], transform
    image, bits = vectors, 10
    # Once the weight is large enough, the shortest vectors have nothing in the weighted part.
    while any(map(any, image[: size - rank])):
        weighted = [
            [entry << bits for entry in vector] + row
            for vector, row in zip(image, transform, strict=True)
        ]
        transform = multiply(quick_lll(weighted, stop), transform)
        image, bits = multiply(transform, vectors), 2 * bits
    return transform[: size - rank], transform[size - rank :]


def _rank(vectors: Matrix) -> int:
    size = len(vectors)
    private = {
        next(i for i, entry in enumerate(column) if entry)
        for column in zip(*vectors, strict=True)
        if column.count(0) == size - 1
    }
    if len(private) == size:  # each vector has a coordinate of its own, as bounds give
        return size
    return int(to_flint(vectors).rank()) if vectors[0] else 0
