"""Which variables, rows and equalities a reformulation treats."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from colred.model import InputError, Problem

Names: TypeAlias = str | Iterable[str] | None
"""Names, in which `*` stands for any text and `?` for any one character. `None` is all."""


@dataclass(frozen=True, slots=True)
class Selection:
    variables: frozenset[int]
    rows: Sequence[int]
    equalities: frozenset[int] | None
    """The rows to eliminate; `None` is every equality, however it is stated."""


def select(problem: Problem, variables: Names, rows: Names, equalities: Names) -> Selection:
    row_names = [row.name for row in problem.rows]
    treated = {j for j, variable in enumerate(problem.variables) if variable.integer}
    if variables is not None:
        treated &= _matching(variables, problem.names, "variable")
    used = set(range(len(row_names))) if rows is None else _matching(rows, row_names, "row")
    solved = None if equalities is None else frozenset(_matching(equalities, row_names, "row"))
    used.update(solved or ())
    if rows is not None:
        treated &= {j for i in used for j, _ in problem.rows[i].terms}
    if not treated and (variables is not None or rows is not None):
        raise InputError("the selected part of the model has no integer variable")
    for row in (problem.rows[i] for i in sorted(solved or ())):
        if not row.is_equality:
            raise InputError(f"row {row.name!r} is not an equality")
        if others := [problem.variables[j] for j, _ in row.terms if j not in treated]:
            cause = "is not selected" if others[0].integer else "is continuous"
            raise InputError(f"row {row.name!r} cannot be eliminated: {others[0].name!r} {cause}")
    return Selection(frozenset(treated), sorted(used), solved)


def _matching(wanted: str | Iterable[str], names: Sequence[str], noun: str) -> set[int]:
    from fnmatch import fnmatchcase

    places: dict[str, list[int]] = {}
    for index, name in enumerate(names):
        places.setdefault(name, []).append(index)
    found: set[int] = set()
    for text in [wanted] if isinstance(wanted, str) else wanted:
        if not isinstance(text, str):
            raise InputError(f"a {noun} is selected by its name, not by {text!r}")
        pattern = text.replace("[", "[[]")  # brackets are common in names
        hits = places.get(text) or [i for i, name in enumerate(names) if fnmatchcase(name, pattern)]
        if not hits:
            raise InputError(f"the model has no {noun} named {text!r}")
        found.update(hits)
    return found
