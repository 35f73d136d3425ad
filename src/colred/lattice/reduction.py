"""The public reductions: LLL, BKZ and Korkine-Zolotarev."""

from collections.abc import Callable
from contextlib import suppress
from numbers import Integral
from typing import Any, NamedTuple, TypeAlias

from colred.lattice.basis import ExactBasis
from colred.lattice.matrix import (
    Matrix,
    from_flint,
    identity,
    integer_matrix,
    multiply,
    poll,
    to_flint,
    transpose,
)
from colred.lattice.quick import PrecisionError, Reduction, gradual_lll, quick_lll
from colred.lattice.strong import reduce_kz
from colred.model import InputError
from colred.model.stop import Stop, never

Improve: TypeAlias = Callable[[Matrix, Stop], tuple[Matrix, Matrix]]
"""From an about LLL-reduced basis to a unimodular transform and the better basis that it gives."""

# FLINT cannot be interrupted, so it gets this many more vectors in each call.
_FLINT_BATCH = 8


class Reduced(NamedTuple):
    """`basis = matrix @ transform`, where `transform` is unimodular.

    If the columns of `matrix` are dependent, the zero columns of `basis` come first.
    """

    basis: list[list[int]]
    transform: list[list[int]]


def lll(matrix: Any, *, stop: Stop = never) -> Reduced:
    """LLL-reduce the columns of an integer matrix. The result passes `is_lll_reduced`."""
    return _reduce_columns(matrix, exact_lll, stop)


def bkz(matrix: Any, block_size: int = 20, *, stop: Stop = never) -> Reduced:
    """Reduce the columns by pruned BKZ. The result passes `is_lll_reduced`."""
    if not isinstance(block_size, Integral) or block_size < 2:
        raise InputError("block_size must be an integer of at least 2")
    return _reduce_columns(matrix, bkz_of(int(block_size)), stop)


def kz(matrix: Any, *, stop: Stop = never) -> Reduced:
    """Korkine-Zolotarev-reduce the columns. The result passes `is_kz_reduced`.

    The time grows exponentially with the number of columns.
    """
    return _reduce_columns(matrix, exactly(reduce_kz), stop)


def reduce_independent(vectors: Matrix, improve: Improve, stop: Stop) -> Matrix:
    """The transform that reduces independent row vectors."""
    transform = quick_lll(vectors, stop)
    if len(vectors) < 2:
        return transform
    return multiply(improve(multiply(transform, vectors, stop), stop)[0], transform, stop)


def exact_lll(vectors: Matrix, stop: Stop) -> tuple[Matrix, Matrix]:
    """The `Improve` to an exactly LLL-reduced basis. Error bounds prove most of it."""
    from colred._native import lattice

    (transform, vectors), depth = lattice.certify_reduction(vectors, stop)
    if depth == 0:
        return transform, vectors
    basis = ExactBasis(vectors, stop, depth if depth > 0 else None)
    basis.size_reduce() if depth > 0 else basis.lll()
    return multiply(basis.transform, transform, stop), basis.vectors


def exactly(reduce: Callable[[ExactBasis], None]) -> Improve:
    """The `Improve` that works on the exact Gram-Schmidt data of an LLL-reduced basis."""

    def improve(vectors: Matrix, stop: Stop) -> tuple[Matrix, Matrix]:
        basis = ExactBasis(vectors, stop)
        basis.lll()
        reduce(basis)
        return basis.transform, basis.vectors

    return improve


def bkz_of(block_size: int, *, exact: bool = True) -> Improve:
    """The `Improve` by pruned BKZ; if `exact`, the basis ends exactly LLL-reduced."""

    def improve(vectors: Matrix, stop: Stop) -> tuple[Matrix, Matrix]:
        from colred._native import lattice

        first = identity(len(vectors))
        with suppress(OverflowError):
            first = lattice.reduce_blocks(vectors, min(block_size, len(vectors)), stop)
        poll(stop)
        second, vectors = lattice.size_reduce(multiply(first, vectors, stop), len(vectors), stop)
        if exact:
            third, vectors = exact_lll(vectors, stop)
            second = multiply(third, second, stop)
        return multiply(second, first, stop), vectors

    return improve


def _reduce_columns(matrix: Any, improve: Improve, stop: Stop) -> Reduced:
    rows = integer_matrix(matrix, stop)
    try:
        transform, basis, first = gradual_lll(transpose(rows), stop)
    except PrecisionError:
        transform, basis, first = _flint_lll(transpose(rows), stop)
    if len(basis) > first + 1:
        step, basis[first:] = improve(basis[first:], stop)
        if step != identity(len(step)):
            transform[first:] = multiply(step, transform[first:], stop)
    return Reduced(transpose(basis, len(rows)), transpose(transform))


def _flint_lll(vectors: Matrix, stop: Stop) -> Reduction:
    """In multiple precision, for the dimensions that are beyond doubles."""
    basis: Matrix = []
    transform: Matrix = []
    units = identity(len(vectors))
    while len(basis) < len(vectors):
        poll(stop)
        batch = slice(len(basis), len(basis) + _FLINT_BATCH)
        reduced, step = to_flint(basis + vectors[batch]).lll(True)
        basis = from_flint(reduced)
        transform = multiply(from_flint(step), transform + units[batch], stop)
    return Reduction(transform, basis, sum(not any(vector) for vector in basis))
