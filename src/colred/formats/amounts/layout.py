"""Finds a table's header, and the column that holds its amounts."""

import re
from collections import Counter

from colred.formats.amounts.grid import Line
from colred.formats.amounts.money import parse_money
from colred.formats.text import quoted
from colred.model import InputError

_MOST_ABOVE = 12
_AMOUNT = re.compile(
    r"(?i)(?<![^\W_])(amounts?|amt|betrag|montant|importe?|importo|monto|valor|bedrag|belopp|kwota)"
    r"(?![^\W_])"
)
_NO_AMOUNT = re.compile(
    r"(?i)^(invoice|rechnung|order|item|line|row|account|customer|che(ck|que))$|#|"
    r"(?<![^\W_])(id|no|nr|number|nummer|ref|reference|code|date|datum|year|index)\.?$"
)


def split_header(
    lines: list[Line], column: str | None
) -> tuple[list[Line], Line | None, list[Line]]:
    """The lines above the header, the header if there is one, and the rows."""
    widths = Counter(line.filled for line in lines if line.has_amount)
    if not widths:
        near = next(
            (line for line in reversed(lines) if re.search("[0-9]", "".join(line.cells))), None
        )
        if near is None:
            raise InputError("the table holds no amounts")
        shown = quoted([cell for cell in near.cells if re.search("[0-9]", cell)][-1])
        sign = ", as it has a % sign" * ("%" in shown)
        raise InputError(f"the table holds no amounts: {shown} is none{sign}", line=near.number)
    width = widths.most_common(1)[0][0]
    first = next(k for k, line in enumerate(lines) if line.has_amount and line.filled >= width)
    named = [
        k
        for k, line in enumerate(lines)
        if column and not column.isdigit() and _named(line, column)
    ]
    worded = [
        k
        for k, line in enumerate(lines[:-1])
        if line.filled >= width and not line.has_amount and any(map(_AMOUNT.search, line.cells))
    ]
    plain = [
        k for k in range(first) if not lines[k].has_amount and lines[k].filled >= min(width, 2)
    ]
    widest = sorted(plain, key=lambda k: (min(lines[k].filled, width), k))
    # Facts about the table, such as `Account;12345`, may stand above an empty row.
    set_off = [
        k
        for k, line in enumerate(lines[1:_MOST_ABOVE][: len(lines) - 2], 1)
        if line.number > lines[k - 1].number + 1 and line.filled >= max(width, 2)
        if not re.search("[0-9]", "".join(line.cells)) and not widest
    ]
    worded = worded or set_off
    for k in named[:1] or [k for k in worded if k < first][-1:] or worded[:1] or widest[-1:]:
        return lines[:k], lines[k], lines[k + 1 :]
    start = next(k for k, line in enumerate(lines) if line.has_amount)
    return lines[:start], None, lines[start:]


def choose_column(header: Line | None, rows: list[Line], column: str | None) -> int:
    width = max(len(line.cells) for line in rows)
    headings = [header.cell(j) if header else "" for j in range(width)]
    if column is not None:
        found = _named(header, column) if header else []
        if len(found) > 1:
            raise InputError(f"two columns are named {quoted(column)}; give the number of one")
        if found or (re.fullmatch("[0-9]{1,9}", column) and 1 <= int(column) <= width):
            return found[0] if found else int(column) - 1
        listed = _listed(headings, list(range(width)))
        raise InputError(f"there is no column {quoted(column)}; there are {listed}")
    cells: list[list[str]] = [[] for _ in range(width)]
    for line in rows:
        for j, cell in enumerate(line.cells):
            cells[j] += [cell] * bool(cell)
    numeric = [
        j for j, own in enumerate(cells) if 2 * sum(map(_is_amount, own)) >= max(len(own), 1)
    ]
    worded = [j for j in range(width) if _AMOUNT.search(headings[j]) and cells[j]]
    found = [j for j in worded if j in numeric] or worded
    found = found or [j for j in numeric if not _NO_AMOUNT.search(headings[j])] or numeric
    if header is None:  # beside amounts with cents or a currency, plain integers are labels
        usual = Counter(len(line.cells) for line in rows).most_common(1)[0][0]
        found = [j for j in found if j < usual] or found
        found = [j for j in found if not all(map(str.isdigit, cells[j]))] or found
    if len(found) == 1:
        return found[0]
    if not found:
        return max(range(width), key=lambda j: sum(map(_is_amount, cells[j])))
    raise InputError(
        f"several columns hold numbers: {_listed(headings, found)}; choose one with --column",
        line=(header or rows[0]).number,
    )


def _is_amount(cell: str) -> bool:
    return parse_money(cell) is not None


def _named(line: Line, column: str) -> list[int]:
    wanted = " ".join(column.split())
    same = [j for j, cell in enumerate(line.cells) if cell == wanted]
    return same or [j for j, cell in enumerate(line.cells) if cell.casefold() == wanted.casefold()]


def _listed(headings: list[str], columns: list[int]) -> str:
    shown = [quoted(headings[j]) if headings[j] else str(j + 1) for j in columns[:12]]
    return ", ".join(shown + ["..."] * (len(columns) > 12))
