"""Reads the amounts of a table with their labels, and leaves out what is no item."""

import re
import warnings
from dataclasses import dataclass
from typing import NamedTuple

from colred.files.atomic import FilePath
from colred.formats.amounts.grid import Line, split_table
from colred.formats.amounts.layout import choose_column, split_header
from colred.formats.amounts.money import is_currency, parse_money, read_column
from colred.formats.cells import SPREADSHEET_ROUNDED, rounded_note
from colred.formats.text import display_name, quoted, read_text, reading
from colred.model import ColredWarning, InputError, Number

_TOTAL = re.compile(
    r"(?i)(grand |sub-? ?|zwischen|gesamt)?(totals?|totale|totaal|sum|summe|gesamt)\b"
)
_TARGET = re.compile(r"(?i)(target|goal|ziel)( (sum|amount|total))?:?")
_BLANK = re.compile(r"[$€£]?\s*[-–—]*\s*[$€£]?")  # accounting formats show 0 as a dash
_DATE = re.compile(r"[0-9][-/:][0-9]|\.[0-9]+\.[0-9]{4}")
_NO_HEADING = re.compile(r"(?i)^(nan|-?inf|#?n/a|#[a-z/0]+[!?])$|[0-9][.,][0-9]{2}$")
_STRAY_AMOUNT = r"(?<![^\s~<>])(?!(?:19|20)[0-9]{2}\b)[0-9][0-9.,]*+[kKM]?(?![\w/:-])"
_SIDES = ({"DR", "CR"}, {"D", "C"}, {"S", "H"}, {"DEBIT", "CREDIT"}, {"SOLL", "HABEN"}, {"+", "-"})
_NOISE = re.compile(r"[.,][0-9]*(0{8}|9{8})[0-9]{0,3}[1-9]$")


@dataclass(frozen=True, slots=True)
class Item:
    """One amount. `position` is its line in a file, or its index in a list."""

    position: int
    label: str
    amount: Number


class Table(NamedTuple):
    items: list[Item]
    column: str = ""
    mark: str | None = None
    """The decimal mark, if the amounts show it."""
    target: Number | None = None
    """The amount of a first or last row that is labelled as the target."""


def read_table(path: FilePath, column: str | None, mark: str | None) -> Table:
    with reading(path):
        reader = _Reader(read_text(path), column, mark)
        table = reader.table(mark)
    for line, note in reader.notes.values():
        warnings.warn(f"{display_name(path)}, line {line}: {note}", ColredWarning, stacklevel=3)
    return table


class _Reader:
    def __init__(self, text: str, column: str | None, mark: str | None) -> None:
        self.notes: dict[str, tuple[int, str]] = {}
        lines, self._separator = split_table(text, column, mark)
        above, header, self._rows = split_header(lines, column)
        if not self._rows:
            raise InputError("the table has no rows under its header", line=lines[-1].number)
        only = self._rows[0]
        is_across = len(self._rows) == 1 and sum(bool(parse_money(c)) for c in only.cells) > 2
        if is_across and column is None and all(parse_money(c) for c in only.cells if c):
            labels = header or Line(0, [])
            self._rows = [Line(only.number, [labels.cell(j), c]) for j, c in enumerate(only.cells)]
            above, header, column = [], None, "2"
        self._header, self._column = header, choose_column(header, self._rows, column)
        for line in [*above, *filter(None, [header])]:
            self._check_is_heading(line)

    def table(self, mark: str | None) -> Table:
        rows = self._item_rows()
        values, mark = read_column([(r.number, r.cell(self._column)) for r in rows], mark)
        self._check_other_columns(rows)
        items = [Item(r.number, self._label(r), v) for r, v in zip(rows, values, strict=True)]
        target = None
        for end in (-1, 0):
            if target is None and len(items) > 1 and _TARGET.fullmatch(items[end].label):
                row = items.pop(end)
                target = row.amount
                self._note("target", row.position, f"{quoted(row.label)} is not taken as an item")
        heading = self._header.cell(self._column) if self._header else ""
        return Table(self._without_totals(items), heading, mark, target)

    def _check_is_heading(self, line: Line) -> None:
        """A slip in the first amount must not make a title of its row."""
        cell = line.cell(self._column)
        is_numeric = 2 * len(re.findall("[0-9]", cell)) > len(cell) or _NO_HEADING.search(cell)
        if parse_money(cell):
            self._note("above", line.number, f"{quoted(cell)} is above the rows, and is left out")
        elif is_numeric and line.filled >= self._rows[0].filled and not _DATE.search(cell):
            read_column([(line.number, cell)], None)
        elif line.filled >= self._rows[0].filled and re.search(_STRAY_AMOUNT, cell):
            self._note("above", line.number, f"{quoted(cell)} is taken as a heading, not an amount")

    def _check_other_columns(self, rows: list[Line]) -> None:
        """A bank's export may keep the currency, or the sign, beside the amount."""
        for j in range(min(len(row.cells) for row in rows)):
            found = {row.cell(j).upper(): row.number for row in reversed(rows)}
            if len(found) < 2 or j == self._column:
                continue
            second, shown = sorted(found.values())[1], " and ".join(sorted(found)[:2])
            if all(map(is_currency, found)):
                self._note("currency", second, f"amounts in {shown} are added as they stand")
            elif found.keys() in _SIDES:
                self._note("sides", second, f"{shown} are not read as signs; write a minus")

    def _item_rows(self) -> list[Line]:
        column, header, kept = self._column, self._header, []
        last = max((r.number for r in self._rows if parse_money(r.cell(column))), default=None)
        for row in self._rows:
            cell = row.cell(column)
            if header and row.cells == header.cells:  # repeated at a page break
                continue
            self._check_width(row)
            is_footer = last is not None and row.number > last and row.filled == 1
            if _BLANK.fullmatch(cell) or (is_footer and re.search(r"[^\W\d]{3} +\S", cell)):
                self._note("blank", row.number, "a row without an amount is left out")
                continue
            if _NOISE.search(cell):
                self._note("noise", row.number, f"{cell} is read exactly; round it if it is noise")
            if "E+" in cell and re.search(SPREADSHEET_ROUNDED, cell):
                self._note("rounded", row.number, rounded_note(cell))
            kept.append(row)
        if not kept:
            raise InputError("the column holds no amounts", line=self._rows[0].number)
        return kept

    def _check_width(self, row: Line) -> None:
        """An unquoted comma in an amount or a label shifts the cells after it."""
        usual = self._header or min(
            self._rows[:20], key=lambda line: (line.filled < 2, len(line.cells))
        )
        if self._separator != "," or len(row.cells) <= len(usual.cells):
            return
        joined = f"{row.cell(self._column)},{row.cell(self._column + 1)}"
        is_cut = row.cell(self._column + 1) and parse_money(joined)
        if is_cut or (self._header and any(row.cells[len(usual.cells) :])):
            raise InputError(
                f"the row has {len(row.cells)} cells, and line {usual.number} has "
                f"{len(usual.cells)}; put a cell that holds a comma in quotation marks",
                line=row.number,
            )

    def _label(self, row: Line) -> str:
        return ", ".join(cell for j, cell in enumerate(row.cells) if cell and j != self._column)

    def _without_totals(self, items: list[Item]) -> list[Item]:
        """A total is known by its amount, as a firm may be called Total."""
        kept: list[Item] = []
        whole: Number = 0
        part: Number = 0
        for item in items:
            is_named = any(map(_TOTAL.match, item.label.split(", ")))
            is_unlabelled = not item.label and len(kept) > 1 and kept[-1].label and kept[0].label
            if kept and item.amount in (whole, part) and (is_named or is_unlabelled):
                self._note("total", item.position, "the total of the rows above is left out")
                part = 0
                continue
            if is_named and _TOTAL.fullmatch(item.label.rstrip(":")):
                text = f"{quoted(item.label)} is not the sum of the rows above, so it is an item"
                self._note("no total", item.position, text)
            kept.append(item)
            whole, part = whole + item.amount, part + item.amount
        return kept

    def _note(self, kind: str, line: int, text: str) -> None:
        self.notes.setdefault(kind, (line, text))
