"""The public reductions: LLL, BKZ and Korkine-Zolotarev."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from numbers import Integral
from typing import Any, NamedTuple, TypeAlias

from colred.lattice.basis import ExactBasis
from colred.lattice.matrix import Matrix, bit_size, integer_matrix, multiply, transpose
from colred.lattice.quick import native_reduce, quick_lll, split_dependent
from colred.lattice.strong import reduce_blocks, reduce_kz
from colred.model import InputError
from colred.model.stop import Stop, never

Finish: TypeAlias = Callable[[ExactBasis, Stop], None]
"""What is done to a basis once it is exactly LLL-reduced."""

_SMALL_BITS = 20
_DOUBLE_BITS = 30


class Reduced(NamedTuple):
    """`basis = matrix @ transform`, where `transform` is unimodular.

    If the columns of `matrix` are dependent, the zero columns of `basis` come first.
    """

    basis: list[list[int]]
    transform: list[list[int]]


def lll(matrix: Any, *, stop: Stop = never) -> Reduced:
    """LLL-reduce the columns of an integer matrix. The result passes `is_lll_reduced`."""
    return _reduce_columns(matrix, partial(reduce_independent, finish=_nothing, stop=stop), stop)


def bkz(matrix: Any, block_size: int = 20, *, stop: Stop = never) -> Reduced:
    """Reduce the columns by pruned BKZ. The result passes `is_lll_reduced`."""
    if not isinstance(block_size, Integral) or block_size < 2:
        raise InputError("block_size must be an integer of at least 2")
    return _reduce_columns(
        matrix, partial(bkz_independent, block_size=int(block_size), stop=stop), stop
    )


def kz(matrix: Any, *, stop: Stop = never) -> Reduced:
    """Korkine-Zolotarev-reduce the columns. The result passes `is_kz_reduced`.

    The time grows exponentially with the number of columns.
    """
    return _reduce_columns(matrix, partial(reduce_independent, finish=reduce_kz, stop=stop), stop)


def reduce_independent(vectors: Matrix, finish: Finish | None, stop: Stop) -> Matrix:
    """The transform that reduces independent row vectors; without `finish`, up to rounding."""
    return _finished(vectors, quick_lll(vectors, stop), finish, stop)


def bkz_independent(vectors: Matrix, block_size: int, stop: Stop, *, exact: bool = True) -> Matrix:
    """The transform of BKZ on independent row vectors; if `exact`, they end exactly LLL-reduced."""
    size = min(block_size, len(vectors))
    # Exact Gram-Schmidt data cost more than BKZ itself, and small entries can start without them.
    if size > 1 and bit_size(vectors) <= _SMALL_BITS:
        with suppress(OverflowError):
            transform = native_reduce(vectors, size, stop)
            return _finished(vectors, transform, _nothing if exact else None, stop)
    if exact:
        return reduce_independent(vectors, partial(_reduce_blocks, size), stop)
    # BKZ on the vectors before the first that is too long for doubles; those stay last.
    transform = quick_lll(vectors, stop)
    reduced = multiply(transform, vectors)
    long = (i for i, vector in enumerate(reduced) if bit_size([vector]) > _DOUBLE_BITS)
    if (count := next(long, len(reduced))) > 1:
        transform[:count] = multiply(native_reduce(reduced[:count], size, stop), transform[:count])
    return transform


def _reduce_blocks(block_size: int, basis: ExactBasis, stop: Stop) -> None:
    reduce_blocks(basis, block_size, stop)


def _nothing(basis: ExactBasis, stop: Stop) -> None:
    """The `Finish` of a basis that need only be exactly LLL-reduced."""


def _finished(vectors: Matrix, transform: Matrix, finish: Finish | None, stop: Stop) -> Matrix:
    if finish is None or len(vectors) < 2:
        return transform
    basis = ExactBasis(multiply(transform, vectors))
    basis.lll(stop)
    finish(basis, stop)
    return multiply(basis.transform, transform)


def _reduce_columns(matrix: Any, reduce: Callable[[Matrix], Matrix], stop: Stop) -> Reduced:
    rows = integer_matrix(matrix)
    vectors = transpose(rows)
    relations, others = split_dependent(vectors, stop)
    step = reduce(multiply(others, vectors))
    transform = transpose(relations + multiply(step, others))
    return Reduced(multiply(rows, transform), transform)
