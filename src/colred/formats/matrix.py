"""Reads the matrix files of QOBLIB and solvediophant: Ax = b over bounded integers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from colred.formats import limits
from colred.formats.cells import split_cells
from colred.formats.draft import Draft, require_within
from colred.formats.numerals import separator_error
from colred.formats.text import numbered_lines, quoted
from colred.model import InputError, Number

_MOST_TITLE_LINES = 10
_HARMLESS_SECTIONS = ("STABILIZER", "SELECTEDCOLUMNS")
_NUMERIC_LINE = re.compile(r"""[\s,;"]*+[0-9][-+−–0-9.,;"/eE\s]*+""")
_FREE_RHS = re.compile(r"^[%# \t]*+FREERHS\b", re.MULTILINE | re.IGNORECASE)
_SPREADSHEET_ERROR = re.compile(r"(?m)(?:^|[,;\t])(#DIV/0!|#N/A|#NAME\?|#NUM!|#REF!|#VALUE!)")
_DOT_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}\.[0-9]{3}")


@dataclass(slots=True)
class _Block:
    """The numbers under one heading, and how many of them each line holds."""

    heading: str
    line: int
    values: list[Number] = field(default_factory=list)
    lengths: list[tuple[int, int]] = field(default_factory=list)
    written: str = ""
    """The heading in the file's own letter case."""

    def line_of(self, index: int) -> int:
        """The line of `values[index]`, or the last one."""
        for line, length in self.lengths:
            if (index := index - length) < 0:
                return line
        return self.lengths[-1][0] if self.lengths else self.line


def find_header(text: str) -> int | None:
    """The line of `m n`, which may come under a title."""
    lines = list(islice(_content(text), _MOST_TITLE_LINES + 1))
    numeric = [(number, line) for number, line in lines if _NUMERIC_LINE.fullmatch(line)]
    for place, (number, line) in enumerate(numeric):
        if re.match(r"""[\s,;"]*+[0-9]++[\s,;"]++[0-9]""", line):
            # With `m` and `n` on lines of their own, they come first. A lone year is a title.
            return numeric[0][0] if place > 1 and numeric[0] == lines[0] else number
    return numeric[0][0] if numeric and numeric[0] == lines[0] else None


def read_matrix(text: str) -> Draft:
    if match := _FREE_RHS.search(text):
        line = text.count("\n", 0, match.start()) + 1
        raise InputError("FREERHS (a free right-hand side) is not supported", line=line)
    if match := _SPREADSHEET_ERROR.search(text):  # it would pass for a comment
        line = text.count("\n", 0, match.start()) + 1
        raise InputError(f"{quoted(match[1])} is not a number", line=line)
    header = find_header(text)
    if header is None:
        raise InputError("expected the numbers of rows and columns, `m n`", line=1)
    draft = Draft()
    matrix, *sections = _blocks(text, header, draft)
    height, width = _shape(matrix)
    start = _first_entry(matrix, height, width, sections)
    bounds = [block for block in sections if block.heading == "BOUNDS"]
    if len(bounds) > 1:
        raise InputError("BOUNDS is given twice", line=bounds[1].line)
    for j, upper in enumerate(_upper_bounds(bounds[0], width) if bounds else [1] * width):
        column = draft.column(f"x{j + 1}")
        column.upper, column.integer = upper, True
    for i in range(height):
        *row, rhs = matrix.values[start + i * (width + 1) : start + (i + 1) * (width + 1)]
        draft.add_row(f"c{i + 1}", {j: a for j, a in enumerate(row) if a}, rhs, rhs)
    last = (bounds or [matrix])[0].line_of(len(matrix.values))
    if text[-1].isdigit() and last == text.count("\n") + 1:
        draft.note("unended", "the last line has no line break; check that it is whole", last)
    return draft


def _content(text: str) -> Iterator[tuple[int, str]]:
    for number, line in numbered_lines(text):
        if (kept := line.partition("#")[0].partition("%")[0].strip()).strip(',;" \t'):
            yield number, kept


def _blocks(text: str, header: int, draft: Draft) -> list[_Block]:
    blocks = [_Block("", header)]
    for number, line in _content(text):
        if number < header:
            continue
        try:
            if heading := re.match(r'"?([^\W\d_][^\s,;:"0-9]*)[":]?', line):
                blocks.append(_section(heading[1], line, number, draft))
                line = line[heading.end() :]
            if blocks[-1].heading in ("", "BOUNDS") and (cells := split_cells(line)):
                blocks[-1].values += map(draft.numerals.__getitem__, cells)
                blocks[-1].lengths.append((number, len(cells)))
                if len(blocks) == 1 and len(blocks[0].values) >= 2:
                    _shape(blocks[0])
                if "." in line:
                    _check_dots(cells, line, number, draft)
        except InputError as error:
            raise InputError(error.cause, line=error.line or number) from None
    return blocks


def _section(written: str, line: str, number: int, draft: Draft) -> _Block:
    heading = written.upper()
    if heading != "BOUNDS" and ("BOUND" in line.upper() or "BOUNDS".startswith(heading)):
        raise InputError(f"expected `BOUNDS n`, found {quoted(line)}")
    if heading != "BOUNDS" and not heading.startswith(_HARMLESS_SECTIONS):
        draft.note("section", f"the section {quoted(line)} is ignored", number)
    return _Block(heading, number, written=written)


def _check_dots(cells: list[str], line: str, number: int, draft: Draft) -> None:
    """Among whole numbers, 1.234 may be one too."""
    dotted = [cell for cell in cells if "." in cell]
    if len(dotted) < len(cells) and all(map(_DOT_GROUPED.fullmatch, dotted)):
        if ";" in line:  # the mark of a spreadsheet that groups thousands with dots
            raise separator_error(dotted[0])
        draft.note("dots", f"the dot in {dotted[0]} is read as a decimal point", number)


def _shape(matrix: _Block) -> tuple[int, int]:
    match matrix.values[:2]:
        case [int(height), int(width)] if height > 0 and width > 0:
            require_within(height, limits.MAX_ROWS, "rows")
            require_within(width, limits.MAX_COLUMNS, "columns")
            require_within(height * width, 2 * limits.MAX_NONZEROS, "matrix entries")
            return height, width
    raise InputError("expected the numbers of rows and columns, `m n`", line=matrix.line)


def _first_entry(matrix: _Block, height: int, width: int, sections: list[_Block]) -> int:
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
        raise InputError(cause, line=matrix.line)
    odd = [line for line, length in matrix.lengths[1:] if length != width + 1]
    line = odd[0] if 0 < len(odd) < len(matrix.lengths) - 1 else matrix.line_of(start + needed)
    if found > needed:
        cause += "; is there a decimal comma or a thousands separator?"
    elif sections and not sections[0].heading.startswith(("BOUNDS", *_HARMLESS_SECTIONS)):
        cause, line = f"{quoted(sections[0].written)} is not a number", sections[0].line
    else:
        cause += "; is the file cut off, or a cell empty?"
    raise InputError(cause, line=line)


def _upper_bounds(block: _Block, width: int) -> list[Number]:
    if block.values[:1] != [width]:
        raise InputError(f"expected `BOUNDS {width}`, for {width} columns", line=block.line)
    found = len(block.values) - 1
    # Files keep spare lines of bounds under the real ones, so only a ragged end is an error.
    if found < width or (found > width and block.line_of(width) == block.line_of(width + 1)):
        cause = f"expected {width} upper bounds, found {found}"
        raise InputError(cause, line=block.line_of(width))
    return block.values[1 : width + 1]
