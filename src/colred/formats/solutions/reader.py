"""Recognises a solution file, and matches its values to a problem's variables."""

import re
import unicodedata
from functools import cached_property

from colred.files.atomic import FilePath
from colred.formats.numerals import Numerals
from colred.formats.solutions.entries import Entry
from colred.formats.solutions.listings import (
    glpk_raw_entries,
    glpk_report_entries,
    lp_solve_entries,
)
from colred.formats.solutions.pairs import pair_entries
from colred.formats.solutions.tables import (
    cbc_entries,
    highs_entries,
    highs_table_entries,
    report_entries,
)
from colred.formats.source import as_problem
from colred.formats.stand_ins import CONSTANT_COLUMNS, RANGE_PREFIX
from colred.formats.text import numbered_lines, quoted, read_text, reading
from colred.model import InputError, Number, Problem
from colred.model.helpers import is_helper

_STAND_IN = -1
_LP_SOLVE_OPENINGS = ("Value of objective function:", "This problem is ")
_MODEL_HEADINGS = ("subject to", "such that", "s.t.", "endata")


def read_solution(path: FilePath, problem: Problem | FilePath) -> list[Number]:
    """The values in a solution file, as written and not checked. One that is left out is 0."""
    return parse_solution(read_text(path), as_problem(problem), path)


def parse_solution(text: str, problem: Problem, path: FilePath = "") -> list[Number]:
    """`read_solution` for text that was already read from `path`."""
    index, numerals = _Index(problem), Numerals()
    values: dict[int, Number] = {}
    with reading(path):
        for key, value, line in _entries(text, index):
            try:
                place = key if isinstance(key, int) else index.require(key)
                if place in values:
                    raise InputError(f"{quoted(str(key))} is given twice")
                if place != _STAND_IN:
                    values[place] = numerals[value]
            except InputError as error:
                raise InputError(error.cause, line=line) from None
    return [values.get(place, 0) for place in range(index.size)]


def _entries(text: str, index: "_Index") -> list[Entry]:
    if text.lstrip().startswith(("<", "{", "[")):
        from colred.formats.solutions.documents import cplex_entries, json_entries

        return cplex_entries(text) if text.lstrip()[0] == "<" else json_entries(text, index.size)
    lines = [(number, kept) for number, line in numbered_lines(text) if (kept := line.strip())]
    first = " ".join(lines[0][1].split()) if lines else ""
    if first == "Model status":
        return highs_entries(lines)
    if first == "Columns" and len(lines) > 1 and lines[1][1].startswith("Index"):
        return highs_table_entries(lines)
    if re.search(r" - objective value \S+$", first):
        return cbc_entries(lines)
    if re.match(r"status: [a-z]+ \(", first):
        return report_entries(lines)
    if re.match("c Problem:|s (mip|bas|ipt) [0-9]", first):
        return glpk_raw_entries(lines, index.size)
    if first.startswith("Problem:") and len(lines) > 1 and lines[1][1].startswith("Rows:"):
        return glpk_report_entries(lines)
    if any(line.startswith(_LP_SOLVE_OPENINGS) for _, line in lines[:3]):
        return lp_solve_entries(lines)
    if any(line.lower() in _MODEL_HEADINGS and not index.knows(line) for _, line in lines):
        raise InputError("this is a model, not a solution; solve it first")
    return pair_entries(lines, index.knows, index.size)


class _Index:
    """Finds a variable by its own name, or by the one it has in a written file."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self.size = problem, len(problem.variables)
        self._own = {name: place for place, name in enumerate(problem.names)}

    def knows(self, name: str) -> bool:
        return self._find(name) is not None

    def require(self, name: str) -> int:
        if (place := self._find(name)) is None:
            raise InputError(
                f"the model has no variable {quoted(name)}; is this another model's solution?"
            )
        return place

    def _find(self, name: str) -> int | None:
        if name in self._own:
            return self._own[name]
        if is_helper(name):
            return _STAND_IN
        return self._others.get(unicodedata.normalize("NFC", name))

    @cached_property
    def _others(self) -> dict[str, int]:
        from colred.formats.names import written_names

        names = self._problem.names
        slacks = [RANGE_PREFIX + row.name for row in self._problem.rows]
        others = dict.fromkeys([*CONSTANT_COLUMNS, *slacks], _STAND_IN)
        composed = [unicodedata.normalize("NFC", name) for name in names]
        for spelling in (composed, written_names(names, "lp"), written_names(names, "mps")):
            others.update((name, place) for place, name in enumerate(spelling))
        return others
