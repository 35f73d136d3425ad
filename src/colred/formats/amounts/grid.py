"""Splits a table into cells, at the separator that its lines show."""

import csv
import io
import re
from typing import NamedTuple

from colred.formats import limits
from colred.formats.amounts.money import parse_money
from colred.model import InputError

_SAMPLE = 200
_QUOTED = re.compile(r'"[^"]*+"')


class Line(NamedTuple):
    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))

    @property
    def has_amount(self) -> bool:
        return any(map(parse_money, self.cells))


def split_table(text: str) -> tuple[list[Line], str]:
    """The rows that are not empty, and the separator; that of a bare column is empty."""
    if text.count("\n") > limits.MAX_TABLE_LINES:
        raise InputError(f"the table is past the limit of {limits.MAX_TABLE_LINES:,} lines")
    if stated := re.match(r'"?sep=(.)"?\n', text):
        text, separator = text[stated.end() - 1 :], stated[1]
    else:
        separator = _separator(text)
    if separator == " ":
        text, separator = re.sub(r"(?<=\S)  ++", "\t", text), "\t"
    if separator in '"\n' and separator:
        raise InputError("a quotation mark cannot separate cells", line=1)
    # Strict reading finds a quotation mark that is never closed, which would swallow rows.
    padded = re.sub(r'(?m)(?<=") ++(?=[,;\t|]|$)', "", text)
    reader = csv.reader(
        io.StringIO(padded), delimiter=separator or "\0", skipinitialspace=True, strict=True
    )
    lines, start = [], 1
    try:
        for row in reader:
            cells = [" ".join(cell.split()) for cell in row]
            if any(cell.strip("-=:_") for cell in cells):  # a rule under the header is empty too
                lines.append(Line(start, cells))
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"a cell is too long or wrongly quoted: {error}", line=start) from None
    return lines, separator


def _separator(text: str) -> str:
    rows = [row for row in _QUOTED.sub("0", text).split("\n") if row.strip()][:_SAMPLE]
    data = [row for row in rows if re.search("[0-9]", row)]
    for separator in "\t;|":
        if 2 * sum(separator in row for row in data) > len(data):
            return separator
    bare = [k for k, row in enumerate(rows) if parse_money(row)]
    if bare and 2 * len(bare) >= len(data):
        # Under a heading such as `Id,Amount`, the line `1,50` is two cells.
        commas = {row.count(",") for row in rows[max(bare[0] - 1, 0) :]}
        is_headed = bare[0] > 0 and commas != {0} and len(commas) == 1
        is_headed &= ", " not in rows[bare[0] - 1]  # that is a title
        is_split = any(
            "," in row and not parse_money(row) and all(map(parse_money, row.split(",")))
            for row in data
        )
        return "," if is_headed or (is_split and len(commas) == 1) else ""
    spaced = [re.split(r"  ++", row.strip()) for row in data if not re.search(r",\s", row)]
    if 2 * sum(len(row) > 1 and any(map(parse_money, row)) for row in spaced) > len(
        data
    ) and not all(
        any(parse_money(cell) for cell in row.split(",")[1:]) and "." in row for row in data
    ):
        return " "
    return ","
