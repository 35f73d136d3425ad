"""The public reductions: LLL, BKZ and Korkine-Zolotarev."""

from collections.abc import Callable
from numbers import Integral
from typing import Any, NamedTuple, TypeAlias

from colred.lattice.basis import ExactBasis
from colred.lattice.matrix import Matrix, integer_matrix, multiply, transpose
from colred.lattice.quick import quick_lll, split_dependent
from colred.lattice.strong import reduce_blocks, reduce_kz
from colred.model import InputError
from colred.model.stop import Stop, never

Finish: TypeAlias = Callable[[ExactBasis, Stop], None]
"""What is done to a basis once it is exactly LLL-reduced."""


class Reduced(NamedTuple):
    """`basis = matrix @ transform`, where `transform` is unimodular.

    If the columns of `matrix` are dependent, the zero columns of `basis` come first.
    """

    basis: list[list[int]]
    transform: list[list[int]]


def lll(matrix: Any, *, stop: Stop = never) -> Reduced:
    """LLL-reduce the columns of an integer matrix. The result passes `is_lll_reduced`."""
    return _reduce_columns(matrix, lambda basis, stop: None, stop)


def bkz(matrix: Any, block_size: int = 20, *, stop: Stop = never) -> Reduced:
    """Reduce the columns by pruned BKZ. The result passes `is_lll_reduced`."""
    if not isinstance(block_size, Integral) or block_size < 2:
        raise InputError("block_size must be an integer of at least 2")

    def finish(basis: ExactBasis, stop: Stop) -> None:
        reduce_blocks(basis, min(int(block_size), basis.size), stop)

    return _reduce_columns(matrix, finish, stop)


def kz(matrix: Any, *, stop: Stop = never) -> Reduced:
    """Korkine-Zolotarev-reduce the columns. The result passes `is_kz_reduced`.

    The time grows exponentially with the number of columns.
    """
    return _reduce_columns(matrix, reduce_kz, stop)


def reduce_independent(vectors: Matrix, finish: Finish | None, stop: Stop) -> Matrix:
    """The transform that reduces independent row vectors; without `finish`, up to rounding."""
    transform = quick_lll(vectors, stop)
    if finish is None or len(vectors) < 2:
        return transform
    basis = ExactBasis(multiply(transform, vectors))
    basis.lll(stop)
    finish(basis, stop)
    return multiply(basis.transform, transform)


def _reduce_columns(matrix: Any, finish: Finish, stop: Stop) -> Reduced:
    rows = integer_matrix(matrix)
    vectors = transpose(rows)
    relations, others = split_dependent(vectors, stop)
    step = reduce_independent(multiply(others, vectors), finish, stop)
    transform = transpose(relations + multiply(step, others))
    return Reduced(multiply(rows, transform), transform)
