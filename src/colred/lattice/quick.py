"""LLL reduction up to rounding, as fast as it comes. The transform is exactly unimodular."""

from contextlib import suppress
from typing import NamedTuple

from colred.lattice.cache import STAGES
from colred.lattice.matrix import Matrix, bit_size, identity, poll
from colred.lattice.modular import independent_rows
from colred.model import ColredError
from colred.model.stop import Stop

NATIVE_BITS = 32
"""Entries of up to this many bits leave room for elimination in machine integers."""
_ONE_STEP_BITS = 12


class PrecisionError(ColredError):
    """So many vectors have such large entries that doubles cannot steer their reduction."""


class Reduction(NamedTuple):
    """`transform @ vectors = basis`, whose first `relations` rows are zero."""

    transform: Matrix
    basis: Matrix
    relations: int


def quick_lll(vectors: Matrix, stop: Stop) -> Matrix:
    """A unimodular U such that U @ vectors is about LLL-reduced, for independent vectors."""
    if len(vectors) < 2:
        return identity(len(vectors))
    if bit_size(vectors, stop) <= _ONE_STEP_BITS:
        with suppress(OverflowError):
            return native_reduce(vectors, 2, stop)
    return gradual_lll(vectors, stop).transform


def native_reduce(vectors: Matrix | list[list[float]], block_size: int, stop: Stop) -> Matrix:
    from colred._native import lattice

    transform = lattice.reduce(vectors, block_size, False, stop)
    poll(stop)
    return transform


def gradual_lll(vectors: Matrix, stop: Stop) -> Reduction:
    """LLL for entries of any size, and vectors that may be dependent.

    Its state is kept after each slice of work, so callers with the same vectors share the work,
    even while they take turns.
    """
    from colred._native import lattice

    key = "lll", *map(tuple, vectors)
    state = STAGES.get(key) or lattice.GradualReduction(vectors, stop)
    try:
        while not state.done:
            state = state.advanced(stop)
            if state.slices > 1 or not state.done:
                state = STAGES.offer(key, state, 2 * state.bytes, state.slices)
            poll(stop)
    except OverflowError:
        raise PrecisionError(
            f"floating point cannot steer the reduction of {len(vectors)} vectors with entries of "
            f"{bit_size(vectors):,} bits"
        ) from None
    transform, basis = state.result(stop)
    return Reduction(transform, basis, state.relations)


def split_dependent(vectors: Matrix, stop: Stop) -> tuple[Matrix, Matrix]:
    """A unimodular U in two parts: the relations among the vectors, and the other rows.

    The relations are an about LLL-reduced basis of all z with z @ vectors = 0. The other rows
    are short too, and turn the vectors into a basis of their lattice.
    """
    if len(independent_rows(vectors, stop)) == len(vectors):
        return [], identity(len(vectors))
    transform, _, relations = gradual_lll(vectors, stop)
    return transform[:relations], transform[relations:]
