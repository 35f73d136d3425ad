"""Exact tests of whether the columns of a matrix are reduced."""

from fractions import Fraction
from itertools import dropwhile
from typing import Any

from colred.lattice.basis import PAPER_DELTA, ExactBasis
from colred.lattice.matrix import integer_matrix, to_flint, transpose
from colred.lattice.quick import split_dependent
from colred.lattice.strong import shorter_vector
from colred.model import InputError
from colred.model.numbers import exact
from colred.model.stop import Stop, never


def is_unimodular(matrix: Any) -> bool:
    """Whether an integer matrix is square with determinant ±1."""
    rows = integer_matrix(matrix)
    return not rows or (len(rows) == len(rows[0]) and abs(int(to_flint(rows).det())) == 1)


def is_lll_reduced(matrix: Any, delta: Fraction | float = PAPER_DELTA) -> bool:
    """Whether every |μ_ij| ≤ 1/2 and Lovász's condition holds with `delta`, exactly.

    Zero columns may come first; the others must be independent.
    """
    factor = Fraction(exact(delta))
    if not Fraction(1, 4) < factor <= 1:
        raise InputError("delta must be above 1/4 and at most 1")
    return _lll_basis(matrix, factor, never) is not None


def is_kz_reduced(matrix: Any, *, stop: Stop = never) -> bool:
    """Whether every |μ_ij| ≤ 1/2 and each b*_i is a shortest vector of its projected lattice.

    Zero columns may come first; the others must be independent. Lengths are compared exactly.
    The time grows exponentially with the number of columns.
    """
    basis = _lll_basis(matrix, Fraction(1), stop)
    return basis is not None and not any(
        shorter_vector(basis, range(i, span.stop))
        for span in basis.blocks()
        for i in reversed(span)  # the short searches first: they vouch for the long ones' basis
    )


def _lll_basis(matrix: Any, delta: Fraction, stop: Stop) -> ExactBasis | None:
    vectors = list(dropwhile(lambda vector: not any(vector), transpose(integer_matrix(matrix))))
    if split_dependent(vectors, stop)[0]:
        return None
    basis = ExactBasis(vectors, stop)
    ordered = all(basis.is_ordered(i, delta) for i in range(1, basis.size))
    return basis if ordered and basis.is_size_reduced() else None
