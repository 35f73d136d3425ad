"""Lattice basis reduction. A matrix is a list of rows of integers; its columns are the basis."""

from colred.lattice.predicates import is_kz_reduced, is_lll_reduced, is_unimodular
from colred.lattice.reduction import Reduced, bkz, kz, lll

__all__ = ["Reduced", "bkz", "is_kz_reduced", "is_lll_reduced", "is_unimodular", "kz", "lll"]
