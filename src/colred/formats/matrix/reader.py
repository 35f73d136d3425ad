"""Reads the matrix files of QOBLIB and solvediophant: Ax = b over bounded integers."""

import re
from collections.abc import Sequence

from colred.formats.cells import SPREADSHEET_ROUNDED, rounded_note
from colred.formats.draft import Draft
from colred.formats.matrix.blocks import (
    HARMLESS_SECTIONS,
    Block,
    ShapeError,
    read_blocks,
    shape,
)
from colred.formats.matrix.header import find_header
from colred.formats.matrix.tables import table_advice
from colred.formats.text import numbered_lines, quoted
from colred.model import InputError, Number

_FREE_RHS = re.compile(r"^[%# \t]*+FREERHS\b", re.MULTILINE | re.IGNORECASE)
_HEADER_LINE = re.compile(r'[\s,;"]*+[0-9]++[\s,;"]++[0-9]++(?:[\s,;"]++[01])?[\s,;"]*+(?:[#%].*)?')


def read_matrix(text: str, draft: Draft) -> Draft:
    header = find_header(text)
    if header is None:
        raise InputError("expected the numbers of rows and columns, `m n`", line=1)
    try:
        matrix, *sections = read_blocks(text, header, draft)
        height, width = shape(matrix)
        start = _first_entry(matrix, height, width, sections)
    except ShapeError as error:
        advice = table_advice(text)
        cause = advice or error.cause
        if advice and _HEADER_LINE.fullmatch(_line(text, header)):
            cause += f" (if this line is `m n`: {error.cause})"
        raise InputError(cause, line=header if advice else error.line) from None
    if "FREERHS" in text.upper() and (match := _FREE_RHS.search(text)):
        note = "FREERHS is ignored: the right-hand side is taken as written, not as any multiple"
        draft.note("free", note, text.count("\n", 0, match.start()) + 1)
    if "E+" in text and (match := re.search(rf"(?m)^[^#%\n]*?({SPREADSHEET_ROUNDED})", text)):
        draft.note("rounded", rounded_note(match[1]), text.count("\n", 0, match.start()) + 1)
    bounds = [block for block in sections if block.heading == "BOUNDS"]
    if len(bounds) > 1:
        raise InputError("BOUNDS is given twice", line=bounds[1].line)
    if not bounds:
        draft.remark = "without BOUNDS, the variables of a matrix file are 0/1"
        _require_header_line(matrix, start, text, draft)
    uppers: Sequence[Number | None]
    uppers = _upper_bounds(bounds[0], width) if bounds else [1] * width
    for name, upper in zip(_names(matrix, width), uppers, strict=True):
        column = draft.column(name)
        column.upper, column.integer = upper, True
    for i in range(height):
        *row, rhs = matrix.values[start + i * (width + 1) : start + (i + 1) * (width + 1)]
        draft.add_row(f"c{i + 1}", {j: a for j, a in enumerate(row) if a}, rhs, rhs)
    last = (bounds or [matrix])[0].line_of(len(matrix.values))
    if text[-1].isdigit() and last == text.count("\n") + 1:
        draft.note("unended", "the last line has no line break; check that it is whole", last)
    return draft


def _line(text: str, number: int) -> str:
    return next((line for k, line in numbered_lines(text) if k == number), "")


def _names(matrix: Block, width: int) -> list[str]:
    return matrix.names or [f"x{j + 1}" for j in range(width)]


def _require_header_line(matrix: Block, start: int, text: str, draft: Draft) -> None:
    """The first numbers of a plain table may pass for `m n` by chance, if the count comes out."""
    lengths = [length for _, length in matrix.lengths]
    width = matrix.values[1]
    is_table = len(set(lengths)) == 1 and not matrix.names
    has_decimals = is_table and "." in _line(text, matrix.line).partition("#")[0]
    if lengths[0] > start or (is_table and lengths[0] != width + 1) or has_decimals:
        cause = table_advice(text) or "the first line must be `m n` or `m n 1`"
        raise InputError(cause, line=matrix.line)
    if is_table and (len(lengths) > 2 or start == 3 or _has_headings(text, matrix.line, start)):
        meant = f"{len(lengths)} {width}"
        note = f"this line is read as `m n`; if it is an equation, write `{meant}` above it"
        draft.note("header", note, matrix.line)


def _has_headings(text: str, header: int, count: int) -> bool:
    above = _line(text, header - 1)
    return not above.startswith(("#", "%")) and len(re.split("[,;\t]", above)) == count


def _first_entry(matrix: Block, height: int, width: int, sections: list[Block]) -> int:
    """Where the rows start among the values, given that there are just enough of them."""
    needed, on_header = height * (width + 1), matrix.lengths[0][1]
    flagged = on_header == 3 or (on_header != 2 and len(matrix.values) == needed + 3)
    start = 3 if flagged and matrix.values[2] == 1 else 2
    found = len(matrix.values) - start
    if found == needed:
        return start
    cause = (
        f"the header's {height} rows of {width} + 1 numbers make {needed}, but there are {found}"
    )
    if on_header > start and on_header != len(matrix.values):
        cause += "; the first line must be `m n` or `m n 1`"
        raise ShapeError(cause, line=matrix.line)
    odd = [line for line, length in matrix.lengths[1:] if length != width + 1]
    line = odd[0] if 0 < len(odd) < len(matrix.lengths) - 1 else matrix.line_of(start + needed)
    if found > needed:
        cause += "; is there a decimal comma or a thousands separator?"
    elif sections and not sections[0].heading.startswith(("BOUNDS", *HARMLESS_SECTIONS)):
        cause, line = f"{quoted(sections[0].written)} is not a number", sections[0].line
    else:
        cause += "; is the file cut off, or a cell empty?"
    raise ShapeError(cause, line=line)


def _upper_bounds(block: Block, width: int) -> list[Number | None]:
    if block.values[:1] != [width]:
        raise InputError(f"expected `BOUNDS {width}`, for {width} columns", line=block.line)
    found = len(block.values) - 1
    # Files keep spare lines of bounds under the real ones, so only a ragged end is an error.
    if found < width or (found > width and block.line_of(width) == block.line_of(width + 1)):
        cause = f"expected {width} upper bounds, found {found}"
        raise InputError(cause, line=block.line_of(width))
    return [None if j in block.infinite else block.values[j] for j in range(1, width + 1)]
