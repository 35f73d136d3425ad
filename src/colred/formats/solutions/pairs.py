"""Solutions as `name value` lines (MIPLIB, Gurobi, SCIP, colred) or as a bare vector."""

import re
from collections.abc import Callable

from colred.formats.cells import split_cells
from colred.formats.solutions.entries import Entry, require_solved, vector_entries
from colred.formats.solutions.tables import Lines
from colred.formats.text import quoted
from colred.model import InputError

_NUMBERS = re.compile(r"""[\s,;"]*+[-+−–.]*+[0-9][-+−–0-9.,;"/eE\s]*+""")
_OBJECTIVE = re.compile(r"(?i)=obj=|#?\s*objective\b")
_SCIP_COST = re.compile(r"\(obj:[^()]*\)$")
_SEPARATORS = ",;:="
_LAST_CELL = re.compile(r"""(?:[,;]|\t)"?[-+]?[0-9][0-9.eE/+-]*+[",;]*+$""")


def pair_entries(lines: Lines, is_name: Callable[[str], bool], size: int) -> list[Entry]:
    body = [item for item in lines if not _is_filler(item[1], is_name)]
    start = 0
    while start < len(body) and _is_preamble(body[start][1], is_name):
        require_solved(body[start][1], body[start][0])
        start += 1
    body = body[start:]
    if not body:
        return _no_entries(lines, size)
    if all(_NUMBERS.fullmatch(line) for _, line in body) and not _are_pairs(body, is_name):
        return _vector(body, size)
    entries = []
    for number, line in body:
        if not (pair := _split(line, is_name)):
            raise InputError(f"expected a name and a value, found {quoted(line)}", line=number)
        entries.append(Entry(*pair, number))
    return entries


def _is_filler(line: str, is_name: Callable[[str], bool]) -> bool:
    """Whether a line is a comment, or a spreadsheet's row of empty cells."""
    return (line[0] in "#%" or not line.strip(',;" \t')) and not is_name(line.split()[0])


def _is_preamble(line: str, is_name: Callable[[str], bool]) -> bool:
    """Whether a line above the values is a title, a status or the objective's value."""
    pair = _split(line, is_name)
    if is_name(pair[0] if pair else line) or is_name(_bare(line)) or _NUMBERS.fullmatch(line):
        return False
    if _OBJECTIVE.match(line.lstrip('"')) or pair is None:
        return True
    # `y7 3` and `my y,3` are values of unknown variables, which must be reported.
    if _LAST_CELL.search(line):
        return False
    return not _NUMBERS.fullmatch(pair[1]) or len(pair[0].split()) > 1


def _no_entries(lines: Lines, size: int) -> list[Entry]:
    for number, line in lines:
        require_solved(line, number)
    # SCIP lists no zeros, so the objective's value may be all there is.
    if size and not any(_OBJECTIVE.match(line) for _, line in lines):
        raise InputError("the file holds no values", line=lines[-1][0] if lines else 1)
    return []


def _are_pairs(body: Lines, is_name: Callable[[str], bool]) -> bool:
    """MPS columns may be named 1, 2, 3."""
    return all(len(words := line.split()) == 2 and is_name(words[0]) for _, line in body)


def _vector(body: Lines, size: int) -> list[Entry]:
    cells: list[tuple[str, int | None]] = []
    for number, line in body:
        try:
            cells += [(cell, number) for cell in split_cells(line)]
        except InputError as error:
            raise InputError(error.cause, line=number) from None
    if len(cells) == 1 and len(cells[0][0]) == size and not cells[0][0].strip("01"):
        cells = [(bit, body[0][0]) for bit in cells[0][0]]
    return vector_entries(cells, size)


def _split(line: str, is_name: Callable[[str], bool]) -> tuple[str, str] | None:
    """The name and the value. Names may hold separators, so a known name settles the cut."""
    line = _SCIP_COST.sub("", line).rstrip(",; \t")
    if pair := _among_cells(line, is_name):
        return pair
    cuts = [line.rsplit(None, 1), line.split(None, 1)]
    cuts += [cut(mark, 1) for mark in _SEPARATORS for cut in (line.rsplit, line.split)]
    pairs = [(cut[0].strip(), cut[1].strip(' \t"')) for cut in cuts if len(cut) == 2]
    # In `x ,3` the cut at the space leaves the separator on the value, so it comes last.
    pairs.sort(key=lambda pair: pair[1].startswith(tuple(_SEPARATORS)))
    for name, value in pairs:
        for candidate in (name, _bare(name)):
            if is_name(candidate):
                return candidate, value
    if _LAST_CELL.search(line):
        pairs.sort(key=lambda pair: not _NUMBERS.fullmatch(pair[1]))
    return pairs[0] if pairs else None


def _among_cells(line: str, is_name: Callable[[str], bool]) -> tuple[str, str] | None:
    """A spreadsheet's row may hold the name and its one number in any order, and remarks."""
    if not (mark := next((mark for mark in "\t;," if mark in line), None)):
        return None
    cells = [cell.strip(' "') for cell in line.split(mark)]
    names = [cell for cell in cells if is_name(cell)]
    numbers = [cell for cell in cells if cell not in names and re.search(r"\d", cell)]
    is_plain = len(names) == len(numbers) == 1 and _NUMBERS.fullmatch(numbers[0])
    # The name may itself hold the mark, as x[1,2] does.
    is_whole = not is_name(_bare(line.rpartition(mark)[0])) or len(cells) == 2
    return (names[0], numbers[0]) if is_plain and is_whole else None


def _bare(name: str) -> str:
    return name.rstrip(_SEPARATORS + " \t").strip('"')
