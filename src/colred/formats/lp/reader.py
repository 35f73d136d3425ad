"""Reads an LP file section by section."""

import re

from colred._native.scan import count_lp
from colred.formats.draft import STRIDE, Column, Draft, refuse_oversized, unsupported
from colred.formats.headings import Section
from colred.formats.lp import runs
from colred.formats.lp.conditions import read_set, starts_set
from colred.formats.lp.scanner import COMPARISON, LABEL, Scanner, section_of
from colred.formats.lp.slips import Multiple, find_slips
from colred.formats.lp.statements import FREE, Statements
from colred.formats.text import quoted
from colred.model import InputError

_SENSES = (Section.MINIMIZE, Section.MAXIMIZE)
_LISTS = (Section.GENERALS, Section.BINARIES)
_UNSUPPORTED = {
    Section.USER_CUTS: "user cuts",
    Section.GENERAL_CONSTRAINTS: "general constraints",
    Section.PIECEWISE: "piecewise-linear functions",
    Section.SCENARIOS: "scenarios",
}
_COLON = re.compile(r":\s*+")
_GLPK_CONSTANT = r"\n\\\* constant term = (\S+) \*\\\n"
_TITLE = re.compile(r"^\\ ?Problem name *:(.*)", re.MULTILINE)


def read_lp(text: str, draft: Draft) -> Draft:
    refuse_oversized(text, count_lp)
    if multiples := find_slips(_read(text, draft, {}), draft):
        find_slips(_read(text, draft := draft.blank(), multiples), draft)
    if draft.writer == "glpk" and (constant := re.search(_GLPK_CONSTANT, text)):
        draft.offset += draft.numerals[constant[1]]
    return draft


def _read(text: str, draft: Draft, multiples: dict[str, Multiple]) -> Scanner:
    reader = _Reader(text, draft, multiples)
    try:
        reader.read()
    except InputError as error:
        raise InputError(error.cause, line=reader.scanner.line()) from None
    return reader.scanner


class _Reader:
    def __init__(self, text: str, draft: Draft, multiples: dict[str, Multiple]) -> None:
        title = _TITLE.search(text, 0, 4096)
        self.draft = draft
        self.draft.name = title[1].strip() if title else ""
        self.scanner = Scanner(text, spaced=draft.writer == "gurobi")
        self.statements = Statements(self.scanner, draft, multiples)
        is_large = len(text) >= runs.LEAST_SIZE and not multiples
        self.runs = runs.Runs(self.scanner, draft, self.statements) if is_large else None
        self.binaries: list[Column] = []

    def read(self) -> None:
        scanner = self.scanner
        heading = scanner.heading()
        if not heading or section_of(heading) not in (*_SENSES, Section.ROWS):
            raise scanner.unexpected("Minimize or Maximize")
        first = heading
        while heading and section_of(heading) is not Section.END:
            if section_of(heading) in _SENSES and heading is not first:
                raise InputError("several objectives are not supported")
            scanner.position = heading.end()
            scanner.take(_COLON)
            if scanner.at_end and section_of(heading) not in _LISTS:
                raise scanner.unexpected("the body of the section")
            last, heading = heading, self._section(heading)
        if heading is None:
            self._check_missing_end(section_of(last))
        elif heading.end() < len(scanner.text):
            self.statements.warn("after end", "the text after End is ignored", heading.end())
        self._settle_bounds()

    def _section(self, heading: re.Match[str]) -> re.Match[str] | None:
        """Read the body of a section, and return the next heading."""
        scanner, section = self.scanner, section_of(heading)
        if section in _SENSES:
            self.draft.maximize = section is Section.MAXIMIZE
            self.statements.objective()
            if not (following := scanner.heading()):
                raise scanner.unexpected("+, - or Subject To")
            return following
        body = scanner.position
        while self._read_run(section):
            is_set = section is Section.SOS and starts_set(scanner)
            if not is_set and (word := scanner.heading()) and self._is_heading(word, heading, body):
                return word
            if section is Section.ROWS:
                self.statements.row()
            elif section is Section.BOUNDS:
                self.statements.bound()
            elif section in _LISTS:
                self._declare(section)
            elif section is Section.SEMICONTINUOUS:
                self._declare_semi(integer="int" in heading[0].lower())
            elif section is Section.SOS:
                read_set(scanner, self.draft)
            else:  # a heading with nothing under it is harmless
                raise unsupported(_UNSUPPORTED[section])
        return None

    def _is_heading(self, word: re.Match[str], heading: re.Match[str], body: int) -> bool:
        """Tell a heading from a variable or a row called `bin`, `end` or the like."""
        text, indent, section = self.scanner.text, self.scanner.indent, section_of(heading)
        if self.scanner.peek(LABEL):  # `Bounds:` alone on its line may also be a heading
            return section is not Section.ROWS or self._is_heading_with_colon(word)
        if section in (*_LISTS, Section.SEMICONTINUOUS):
            return self._ends_list(word, heading, body)
        if COMPARISON.match(text, word.end()):
            return False
        if section is Section.BOUNDS:
            return not FREE.match(text, word.end()) or indent(word.end()) is not None
        goes_on = text.startswith(("+", "-"), word.end())
        return not goes_on or indent(word.start()) is None or indent(word.end()) is not None

    def _is_heading_with_colon(self, word: re.Match[str]) -> bool:
        colon = _COLON.match(self.scanner.text, word.end())
        alone = colon is not None and "\n" in colon[0] and self.scanner.indent(word.start()) == 0
        return alone and word[0][0].isupper() and section_of(word) in (Section.BOUNDS, *_LISTS)

    def _ends_list(self, word: re.Match[str], heading: re.Match[str], body: int) -> bool:
        name, indent = word[0].strip(), self.scanner.indent
        if name not in self.draft.columns:
            return True
        if section_of(word) is Section.END and word.end() == len(self.scanner.text):
            return True
        level = indent(heading.start())
        if indent(word.start()) != level or name[0].isupper() != heading[0][0].isupper():
            return False
        if indent(body) != level:
            return True
        raise InputError(f"{quoted(name)} may be a heading or the variable; indent the variables")

    def _declare(self, section: Section) -> None:
        """Read one entry of Generals or Binaries."""
        for column in self.statements.listed_columns():
            column.integer = True
            if section is Section.BINARIES:
                self.binaries.append(column)

    def _declare_semi(self, integer: bool) -> None:
        line = self.scanner.advancing_line()
        for column in self.statements.listed_columns():
            column.integer |= integer
            self.draft.conditions.semi_continuous[column.name] = line

    def _read_run(self, section: Section) -> bool:
        """Read the plain statements here, and say whether the file goes on."""
        scanner = self.scanner
        if self.runs:
            self.draft.progress(scanner.position / len(scanner.text))
            stop = scanner.position + STRIDE
            if section is Section.ROWS:
                self.runs.rows(stop)
            elif section is Section.BOUNDS:
                self.runs.bounds(stop)
            elif section in _LISTS:
                self.runs.integers(stop, self.binaries if section is Section.BINARIES else None)
        return not scanner.at_end

    def _check_missing_end(self, last: Section) -> None:
        columns = self.draft.columns.values()
        if self.draft.writer == "colred" or (
            last in _LISTS and not any(column.integer for column in columns)
        ):
            raise InputError("the file ends without End; it is cut off")
        if not self.scanner.text.endswith("\n") or not all(column.integer for column in columns):
            self.statements.warn("no end", "there is no End; check that the file is not cut off")

    def _settle_bounds(self) -> None:
        for column in self.binaries:
            if column.upper is not None and column.upper > 1:
                note = f"{quoted(column.name)} is binary, so its upper bound is 1"
                self.statements.warn("binary", note, column.upper_at)
            column.lower = 0 if column.lower is None else max(column.lower, 0)
            column.upper = 1 if column.upper is None else min(column.upper, 1)
        for column in self.draft.columns.values():
            if column.lower_at is None and column.upper is not None and column.upper < 0:
                note = f"{quoted(column.name)} has a negative upper bound; its lower bound stays 0"
                self.statements.warn("negative upper", note, column.upper_at)
