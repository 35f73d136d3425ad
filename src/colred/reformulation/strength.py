"""Turns the name of a reduction into the work that it stands for."""

from colred.lattice.basis import ExactBasis
from colred.lattice.matrix import Matrix
from colred.lattice.quick import quick_lll
from colred.lattice.reduction import bkz_of, exact_lll, exactly, reduce_independent
from colred.lattice.strong import log2_kz_nodes, reduce_blocks, reduce_kz
from colred.model.stop import Stop
from colred.reformulation.blocks import TooLargeError
from colred.reformulation.settings import Reduction

BLOCK_SIZE = 20
MAX_EXACT = 120
"""The most vectors whose Gram-Schmidt data are computed exactly."""

_MAX_KZ_NODES_LOG2 = 30


def reducing_transform(vectors: Matrix, reduction: Reduction, stop: Stop) -> Matrix:
    """The unimodular matrix that reduces independent vectors."""
    exact = len(vectors) <= MAX_EXACT
    if reduction == "kz":
        if not exact:
            raise _too_hard(len(vectors))
        return reduce_independent(vectors, exactly(_kz), stop)
    if reduction == "bkz":
        return reduce_independent(vectors, bkz_of(BLOCK_SIZE, exact=exact), stop)
    if reduction == "lll" and exact:
        return reduce_independent(vectors, exact_lll, stop)
    return quick_lll(vectors, stop)


def _kz(basis: ExactBasis) -> None:
    reduce_blocks(basis, BLOCK_SIZE)
    if log2_kz_nodes(basis) > _MAX_KZ_NODES_LOG2:
        raise _too_hard(basis.size)
    reduce_kz(basis)


def _too_hard(size: int) -> TooLargeError:
    return TooLargeError(
        f"KZ reduction of these {size} variables would take too long; use --reduction bkz, "
        "or select a part with --rows or --variables of `colred reformulate`"
    )
