"""Rebuilds a search from its record, in a resumed run or on a cluster worker."""

from collections.abc import Mapping
from typing import Any

from colred.engines.search import Search
from colred.model import InputError, Problem


def restore_search(kind: str, problem: Problem, record: Mapping[str, Any]) -> Search:
    """The search of `problem` whose `kind` and `to_record()` are given."""
    if kind == "tree":
        from colred.engines.tree import TreeSearch

        return TreeSearch.from_record(problem, record)
    if kind == "enumerate":
        from colred.engines.enumerate import EnumerationSearch

        return EnumerationSearch.from_record(problem, record)
    if kind == "trials":
        from colred.engines.enumerate import TrialSearch

        return TrialSearch.from_record(problem, record)
    if kind == "residues":
        from colred.engines.residues import ResidueSearch

        return ResidueSearch.from_record(problem, record)
    if kind == "beams":
        from colred.engines.enumerate import BeamSearch

        return BeamSearch.from_record(problem, record)
    raise InputError(f"unknown kind of search: {kind!r}")
