"""Splits a table into cells, at the separator that its lines show."""

import csv
import io
import re
from typing import NamedTuple

from colred.formats import limits
from colred.formats.amounts.money import parse_money
from colred.model import InputError

_SAMPLE = 200
_PAIRS = re.compile(r"(?:\s*+[0-9]++,-?[0-9]++)++\s*+")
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


def split_table(text: str, column: str | None, mark: str | None) -> tuple[list[Line], str]:
    """The rows that are not empty, and the separator; that of a bare column is empty."""
    if text.count("\n") > limits.MAX_TABLE_LINES:
        raise InputError(f"the table is past the limit of {limits.MAX_TABLE_LINES:,} lines")
    if stated := re.match(r'"?sep=(.)"?\n', text):
        text, separator = text[stated.end() - 1 :], stated[1]
    elif listed := _typed_list(text):
        text, separator = listed, "\t"
    else:
        separator = _separator(text)
        if not separator and not mark and _PAIRS.fullmatch(text):
            separator = _separator_of_pairs(text, column)
        elif separator == "," and (typed := _with_tab_before_amounts(text)):
            text, separator = typed, "\t"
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


def _typed_list(text: str) -> str | None:
    """`1.5 2 3`, `1.5 + 2 + 3` or `[1.5, 2, 3]`, with tabs between its amounts."""
    if re.search(r"[^0-9.,+\-\[\] \n]|[0-9] [0-9]{3}\b", text):  # `1 200` is one amount
        return None
    is_bracketed = re.fullmatch(r"\s*+\[[^][]*+\]\s*+", text)
    lines = (text.replace("[", "").replace("]", "") if is_bracketed else text).split("\n")
    between = r" *, *" if is_bracketed else r",? ++(?:\+ ++)?"
    rows = [re.split(between, line.strip(" ,")) for line in lines]
    if max(map(len, rows)) < 3 or not all(parse_money(c) for row in rows for c in row if c):
        return None
    return "\n".join(map("\t".join, rows))


def _separator_of_pairs(text: str, column: str | None) -> str:
    """Lines such as `17,1250` are amounts with decimal commas, or two columns of integers."""
    if column == "2":
        return ","
    lengths = {len(digits) for digits in re.findall(",([0-9]+)", text)}
    if max(lengths, default=0) > 2 and lengths != {3}:
        raise InputError(
            "the comma may separate two columns or mark decimals; give --column 2 or --decimal ,",
            line=1,
        )
    return ""


def _with_tab_before_amounts(text: str) -> str | None:
    """A typed list with a space between label and amount. `Rent 1 200` is left in doubt."""
    rows = [row.rstrip() for row in text.split("\n")]
    parts = [row.rpartition(" ") for row in rows]
    fits = [bool(label and parse_money(last)) and label[-1] != "," for label, _, last in parts]
    if 2 * sum(fits) <= sum(map(bool, rows)) or re.search(r"[0-9] [0-9]{3}|(?<![0-9]),|,\D", text):
        return None
    if any(
        fit and re.search(r"[-−–(,]$", label)
        for fit, (label, _, _) in zip(fits, parts, strict=True)
    ):
        return None  # the sign may be the amount's
    return "\n".join(
        f"{label}\t{last}" if fit else row
        for row, fit, (label, _, last) in zip(rows, fits, parts, strict=True)
    )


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
