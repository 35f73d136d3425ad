"""Reads an MPS file line by line."""

from collections.abc import Callable, Iterator

from colred._native.scan import count_mps
from colred.formats import limits
from colred.formats.draft import STRIDE, Draft, refuse_oversized, require_within, unsupported
from colred.formats.headings import MPS_HEADINGS, MPS_UNSUPPORTED, MPS_WITH_ARGUMENT
from colred.formats.mps import runs
from colred.formats.mps.bounds import Bounds
from colred.formats.mps.conditions import ConditionSections
from colred.formats.mps.fields import fixed_fields
from colred.formats.mps.rows import OpenRow
from colred.formats.numerals import Infinity, Side
from colred.formats.text import quoted
from colred.model import InputError


def read_mps(text: str, draft: Draft) -> Draft:
    """Read free MPS or, failing that, fixed MPS with spaces in its names."""
    refuse_oversized(text, count_mps)
    try:
        return _Reader(text, draft, str.split).read()
    except InputError as error:
        as_free = error
    try:
        return _Reader(text, draft.blank(), fixed_fields).read()
    except InputError as as_fixed:
        raise max(as_free, as_fixed, key=lambda error: error.line or 0) from None


class _Reader:
    def __init__(self, text: str, draft: Draft, split: Callable[[str], list[str]]) -> None:
        self.text, self.draft, self.split = text, draft, split
        self.coefficients = draft.coefficients(text)
        self.bounds = Bounds(self.draft, self._side)
        self.rows: dict[str, OpenRow] = {}
        self.conditions = ConditionSections(draft, self.rows)
        is_large = len(text) >= runs.LEAST_SIZE
        self.runs = runs.Runs(text, draft, self.rows) if is_large else None
        self.set_names: dict[str, str] = {}
        self.section = self.objective_name = ""
        self.line = self.marker_line = self.sense_comment_line = 0
        self.in_integers = self.has_sense = False

    def read(self) -> Draft:
        position = 0
        try:
            while position < len(self.text) and self.section != "ENDATA":
                self.draft.progress(position / len(self.text))
                position = self._read_lines(position, min(position + STRIDE, len(self.text)))
            if self.section == "ENDATA":
                return self._finish()
            self.line = self.text.rstrip().count("\n") + 1
            raise InputError("the file ends without ENDATA; is it cut off?")
        except InputError as error:
            raise InputError(error.cause, line=self.line) from None

    def _read_lines(self, position: int, stop: int) -> int:
        """Read the lines that start before `stop`, and return where the next one does."""
        text, is_free = self.text, self.split is str.split
        while position < stop and self.section != "ENDATA":
            if is_free:
                position, self.line = self._read_run(position, stop)
            end = text.find("\n", position) + 1 or len(text)
            line, position, self.line = text[position:end], end, self.line + 1
            words = line.split()
            if is_free and len(words) > 1 and line[0] == " " and words[0][0] != "*" and self.rows:
                self._read_data(words)
            elif words:
                self._read_line(line.rstrip("\n"), words)
        return position

    def _read_run(self, position: int, stop: int) -> tuple[int, int]:
        """Read the plain lines here, and return the position after them and the last one's line."""
        section, line = self.section, self.line
        if section == "COLUMNS":
            end = self.coefficients.mps_columns(position, stop, self.rows, self.in_integers)
            return end, line + self.text.count("\n", position, end)
        if self.runs and section == "ROWS":
            return self.runs.rows(position, stop, line)
        if self.runs and (name := self.set_names.get(section)):
            if section == "RHS":
                return self.runs.sides(position, stop, line, name)
            if section == "BOUNDS":
                return self.runs.bounds(position, stop, line, name, self.bounds.seen)
        return position, line

    def _read_line(self, line: str, words: list[str]) -> None:
        if words[0][0] == "*" and (line[0] == "*" or words[0] == "*" or not self.rows):
            if "".join(words).upper().startswith("*SENSE:MAX"):
                self.sense_comment_line = self.line
        elif (word := words[0].upper()) in MPS_HEADINGS and self._is_heading(word, line, words):
            self.section = word
            if word == "NAME":
                self.draft.name = line.strip()[4:].strip()
            elif len(words) > 1:
                self._read_data(words[1:])
        elif self.section in ("OBJSENSE", "OBJSENS") or self.split is str.split:
            self._read_data(words)
        else:
            self._read_data(self.split(line))

    def _is_heading(self, word: str, line: str, words: list[str]) -> bool:
        """In free MPS, a data line too may start in the first column, and with `RHS`."""
        if len(words) == 1 or (word in MPS_WITH_ARGUMENT and not self.rows):
            return True
        takes_argument = word in ("OBJSENSE", "QSECTION", "QCMATRIX", "CSECTION")
        return takes_argument and not line[0].isspace()

    def _read_data(self, fields: list[str]) -> None:
        match self.section:
            case _ if not fields:
                pass
            case "BOUNDS":
                self._require_one_set(self.bounds.read(fields, self.line))
            case "COLUMNS":
                self._read_column(fields)
            case "ROWS" | "LAZYCONS":
                self._read_row(fields)
            case "RHS" | "RANGES":
                self._read_sides(fields)
            case "OBJSENSE" | "OBJSENS":
                if len(fields) > 1 or fields[0][:3].upper() not in ("MIN", "MAX"):
                    raise InputError(f"expected MIN or MAX, found {quoted(' '.join(fields))}")
                self.draft.maximize, self.has_sense = fields[0][:3].upper() == "MAX", True
            case "SOS":
                self.conditions.read_set(fields, self.line)
            case "SETS":
                self.conditions.read_named_set(fields, self.line)
            case "INDICATORS":
                self.conditions.read_indicator(fields, self.line)
            case "OBJNAME":
                self.objective_name = " ".join(fields)
            case section if section in MPS_UNSUPPORTED:
                raise unsupported(MPS_UNSUPPORTED[section])
            case _:
                raise InputError(f"expected a section such as ROWS, found {quoted(fields[0])}")

    def _read_row(self, fields: list[str]) -> None:
        kind = fields[0].upper()
        if kind == "N" and len(fields) == 6:
            raise InputError("several objectives are not supported")
        commented = len(fields) > 2 and fields[2].startswith("$")
        if kind not in ("N", "L", "G", "E") or not (len(fields) == 2 or commented):
            raise InputError(f"expected N, L, G or E and a name, found {quoted(' '.join(fields))}")
        if fields[1] in self.rows:
            raise InputError(f"the row {quoted(fields[1])} is given twice")
        require_within(len(self.rows), limits.MAX_ROWS, "rows")
        self.rows[fields[1]] = OpenRow(kind, self.line)
        if kind == "N" and not self.objective_name:
            self.objective_name = fields[1]

    def _read_column(self, fields: list[str]) -> None:
        if len(fields) >= 3 and fields[-2].strip("'\"").upper() == "MARKER":
            marker = fields[-1].strip("'\"").upper()
            if marker.startswith("SOS"):
                return self.conditions.read_marker(fields, marker, self.line)
            if marker in ("INTORG", "INTEND"):
                self.in_integers = marker == "INTORG"
                self.marker_line = self.marker_line or self.line
                return
        column = self.draft.column(fields[0])
        column.integer |= self.in_integers
        for name, row, text in self._pairs(fields, 1):
            if column.index in row.terms:
                raise InputError(f"{quoted(column.name)} in row {quoted(name)} is given twice")
            row.terms[column.index] = self.draft.numerals[text]

    def _read_sides(self, fields: list[str]) -> None:
        has_set = fields[0] not in self.rows or (len(fields) > 2 and len(fields) % 2 == 1)
        has_set &= len(fields) != 2
        self._require_one_set(fields[0] if has_set else "")
        for name, row, text in self._pairs(fields, int(has_set)):
            if (row.rhs if self.section == "RHS" else row.range) is not None:
                raise InputError(f"the {self.section} entry of {quoted(name)} is given twice")
            if self.section == "RANGES":
                row.range = self._side(text)
            else:
                row.rhs = self.draft.numerals[text] if row.kind == "N" else self._side(text)
            row.line = self.line

    def _pairs(self, fields: list[str], start: int) -> Iterator[tuple[str, OpenRow, str]]:
        if len(fields) == 1:
            raise InputError(f"{quoted(fields[0])} is neither a section nor a whole entry")
        for place in range(start, len(fields), 2):
            name = fields[place]
            if (row := self.rows.get(name)) is None:
                if name.startswith("$"):  # the rest of the line is a comment
                    return
                hint = "; a number cannot hold a space" if name[:3].isdigit() else ""
                raise InputError(f"{quoted(name)} is not in ROWS{hint}")
            if place + 1 == len(fields):
                raise InputError(f"the entry for row {quoted(name)} has no value")
            yield name, row, fields[place + 1]

    def _require_one_set(self, name: str) -> None:
        if name and self.set_names.setdefault(self.section, name) != name:
            raise InputError(
                f"{self.section} has a second set, {quoted(name)}, which some solvers merge "
                "and others drop; keep one set"
            )

    def _side(self, text: str) -> Side:
        return self.draft.numerals.side(text, self._note)

    def _note(self, kind: str, text: str) -> None:
        self.draft.note(kind, text, self.line)

    def _finish(self) -> Draft:
        draft = self.draft
        if self.objective_name:
            objective = self.rows.get(self.objective_name)
            if objective is None or objective.kind != "N":
                raise InputError(f"the objective {quoted(self.objective_name)} is not an N row")
            draft.objective = objective.terms
            draft.offset = 0 if isinstance(objective.rhs, Infinity | None) else -objective.rhs
        for name, row in self.rows.items():
            if row.kind != "N":
                self.line = row.line
                draft.add_row(self.conditions.row_name(name), row.terms, *row.sides())
                row.terms = {}
        self.conditions.finish()
        self.bounds.settle(self.marker_line)
        if self.sense_comment_line and not self.has_sense:
            draft.maximize = True
            note = "maximising, as the comment *SENSE asks; other solvers minimise this file"
            draft.note("sense", note, self.sense_comment_line)
        if draft.writer == "lp_solve":
            self._restore_lp_solve_objective()
        return draft

    def _restore_lp_solve_objective(self) -> None:
        """lp_solve's RHS is plus the constant of what it minimises, which for a maximum is -c x."""
        draft, mark = self.draft, self.text.find("*<meta origsense='MAX'>", 0, 1000)
        if mark < 0:
            draft.offset = -draft.offset
        elif not self.has_sense:
            draft.maximize = True
            draft.objective = {index: -cost for index, cost in draft.objective.items()}
            note = "maximising, as origsense asks; other solvers give minus this objective"
            draft.note("sense", note, self.text.count("\n", 0, mark) + 1)
