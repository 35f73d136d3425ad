"""Reads runs of plain lines of ROWS, RHS and BOUNDS, of which a large file has a million.

A run ends before any line that is unusual or wrong, and leaves it to the reader.
"""

import re

from colred.formats.draft import Draft
from colred.formats.mps.rows import OpenRow
from colred.formats.numerals import FINITE_SIDE

LEAST_SIZE = 20_000
"""In a shorter file, compiling the patterns would take longer than they save."""


class Runs:
    """Each method reads the lines that start before `stop`, and gives the position and the line."""

    def __init__(self, text: str, draft: Draft, rows: dict[str, OpenRow]) -> None:
        self._text, self._draft, self._rows = text, draft, rows
        entry = rf" ++(\S++) ++{FINITE_SIDE}"
        self._row = re.compile(r" ++([LGE]) ++(\S++) *+\n").match
        self._sides = re.compile(rf" ++(\S++){entry}(?:{entry})? *+\n").match
        self._bound = re.compile(rf" ++(?:(LO|UP) ++(\S++){entry}|BV ++(\S++) ++(\S++)) *+\n").match

    def rows(self, position: int, stop: int, line: int) -> tuple[int, int]:
        text, rows = self._text, self._rows
        while position < stop and (found := self._row(text, position)) and found[2] not in rows:
            position, line = found.end(), line + 1
            rows[found[2]] = OpenRow(found[1], line)
        return position, line

    def sides(self, position: int, stop: int, line: int, set_name: str) -> tuple[int, int]:
        text, rows, numerals = self._text, self._rows, self._draft.numerals
        while position < stop and (found := self._sides(text, position)):
            own_set, name, value, second_name, second_value = found.groups()
            row, second = rows.get(name), second_name and rows.get(second_name)
            if own_set != set_name or not row or row.rhs is not None:
                break
            if second_name and (not second or second is row or second.rhs is not None):
                break
            position, line = found.end(), line + 1
            row.rhs, row.line = numerals[value], line
            if second:
                second.rhs, second.line = numerals[second_value], line
        return position, line

    def bounds(
        self, position: int, stop: int, line: int, set_name: str, seen: set[tuple[str, int]]
    ) -> tuple[int, int]:
        text, columns, numerals = self._text, self._draft.columns, self._draft.numerals
        while position < stop and (found := self._bound(text, position)):
            kind, own_set, name, value, binary_set, binary = found.groups()
            column = columns.get(name or binary)
            if (own_set or binary_set) != set_name or not column:
                break
            if (key := (kind or "BV", column.index)) in seen:
                break
            seen.add(key)
            position, line = found.end(), line + 1
            if kind == "LO":
                column.lower, column.lower_at = numerals[value], line
            elif kind == "UP":
                column.upper, column.upper_at = numerals[value], line
            else:
                column.lower, column.upper, column.integer = 0, 1, True
                column.lower_at = column.upper_at = line
        return position, line
