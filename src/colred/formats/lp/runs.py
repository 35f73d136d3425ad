"""Reads runs of plain statements, one to a line, which are nearly all of a large file.

A run ends before any statement that is unusual or wrong, and leaves it to `Statements`.
"""

import re
from functools import cached_property

from colred.formats.draft import Column, Draft, require_sizes
from colred.formats.headings import LP_HEADING
from colred.formats.lp.scanner import Scanner
from colred.formats.lp.statements import Statements
from colred.formats.numerals import FINITE_SIDE
from colred.model import Row

LEAST_SIZE = 20_000
"""In a shorter file, compiling the patterns would take longer than they save."""

_NAME = r"([^\s:<>=]++)"
_LINE_END = r"[ \t]*+\n\s*+"


class Runs:
    """Each method reads the statements that start before `stop`."""

    def __init__(self, scanner: Scanner, draft: Draft, statements: Statements) -> None:
        self._scanner, self._draft, self._statements = scanner, draft, statements
        self._bound = re.compile(
            rf"(?:(?:{FINITE_SIDE}|(-(?i:inf(?:inity)?))) <= )?{_NAME}"
            rf"(?: <= (?:{FINITE_SIDE}|(\+?(?i:inf(?:inity)?)))| >= {FINITE_SIDE})?{_LINE_END}"
        ).match
        self._word = re.compile(r"(\S++)\s++").match

    def rows(self, stop: int) -> None:
        scanner, draft = self._scanner, self._draft
        if not draft.numerals.denoise:  # which `add_row` applies to each side
            read = self._statements.coefficients.lp_rows
            scanner.position, terms = read(scanner.position, stop, draft.rows, Row, scanner.spaced)
            draft.nonzeros += terms
            require_sizes(len(draft.rows), 0, draft.nonzeros)

    def bounds(self, stop: int) -> None:
        scanner, numerals, text = self._scanner, self._draft.numerals, self._scanner.text
        while (start := scanner.position) < stop and (bound := self._bound(text, start)):
            lower, no_lower, name, upper, no_upper, least = bound.groups()
            column = self._draft.columns.get(name)
            has_left, has_right = lower or no_lower, upper or no_upper or least
            goes_on = text[bound.end() : bound.end() + 1] in "<>=≤≥"
            if not column or goes_on or not (has_left or has_right) or (has_left and least):
                return
            is_repeated = (column.lower_at and (has_left or least)) or (
                column.upper_at and has_right
            )
            if name in self._keywords or is_repeated:
                return
            if has_left or least:
                column.lower = None if no_lower else numerals[lower or least]
                column.lower_at = start
            if upper or no_upper:
                column.upper, column.upper_at = numerals[upper] if upper else None, start
            scanner.position = bound.end()

    def integers(self, stop: int, binaries: list[Column] | None) -> None:
        scanner, columns = self._scanner, self._draft.columns
        while scanner.position < stop and (word := self._word(scanner.text, scanner.position)):
            if not (column := columns.get(word[1])) or word[1] in self._keywords:
                return
            column.integer = True
            if binaries is not None:
                binaries.append(column)
            scanner.position = word.end()

    @cached_property
    def _keywords(self) -> set[str]:
        """The variables whose names may also start a heading, or be a number."""
        first_words = rf"{LP_HEADING}|(?i:subject|such|lazy|user|inf|infinity)"
        return set(filter(re.compile(first_words).fullmatch, self._draft.columns))
