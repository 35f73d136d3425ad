"""Lattice-point enumeration in a box: complete, or pruned for a first solution."""

from colred.engines.enumerate.beams import BeamSearch
from colred.engines.enumerate.complete import EnumerationSearch, prepare_enumeration
from colred.engines.enumerate.slabs import NotEnumerableError
from colred.engines.enumerate.trials import TrialSearch

__all__ = [
    "BeamSearch",
    "EnumerationSearch",
    "NotEnumerableError",
    "TrialSearch",
    "prepare_enumeration",
]
