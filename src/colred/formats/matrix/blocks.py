"""Cuts a matrix file into its blocks of numbers: the matrix under `m n`, and later sections."""

import re
from collections import Counter
from dataclasses import dataclass, field

from colred._native.scan import nonzero_cells
from colred.formats import limits
from colred.formats.cells import split_cells
from colred.formats.draft import Draft, require_sizes, require_within
from colred.formats.matrix.header import NUMERIC_LINE, content_lines
from colred.formats.numerals import separator_error
from colred.formats.text import numbered_lines, quoted
from colred.model import InputError, Number

HARMLESS_SECTIONS = ("STABILIZER", "SELECTEDCOLUMNS")
_SPREADSHEET_ERROR = re.compile(r"(?m)(?:^|[,;\t])(#DIV/0!|#N/A|#NAME\?|#NUM!|#REF!|#VALUE!)")
_PERCENTAGE = re.compile(r"""[^#%]*?((?<![0-9.])[0-9.]++%)(?="?\s*+(?:[-,;0-9]|$))""")
_INFINITY = r"\+?(?i:infinity|inf|∞)(?!\w)"
_DOT_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}\.[0-9]{3}")


class ShapeError(InputError):
    """The numbers do not fit the `m n` line, which may be no such line at all."""


@dataclass(slots=True)
class Block:
    """The numbers under one heading, and how many of them each line holds."""

    heading: str
    line: int
    values: list[Number] = field(default_factory=list)
    lengths: list[tuple[int, int]] = field(default_factory=list)
    written: str = ""
    """The heading in the file's own letter case."""
    names: list[str] = field(default_factory=list)
    infinite: set[int] = field(default_factory=set)
    """The places in `values` where the file has `inf`."""

    def line_of(self, index: int) -> int:
        """The line of `values[index]`, or the last one."""
        for line, length in self.lengths:
            if (index := index - length) < 0:
                return line
        return self.lengths[-1][0] if self.lengths else self.line


def read_blocks(text: str, header: int, draft: Draft) -> list[Block]:
    _refuse_false_comments(text, header)
    blocks, lines = [matrix := Block("", header)], text.count("\n") + 1
    for number, line in content_lines(text):
        if number < header:
            continue
        draft.progress(number / lines)
        try:
            unbounded = blocks[-1].heading == "BOUNDS" and re.match(rf'"?{_INFINITY}', line)
            if not unbounded and (heading := re.match(r'"?([^\W\d_][^\s,;:"0-9]*)[":]?', line)):
                if len(blocks) == len(matrix.lengths) == 1 and _take_names(matrix, line, number):
                    continue
                blocks.append(_section(heading[1], line, number, draft))
                line = line[heading.end() :]
            if blocks[-1].heading in ("", "BOUNDS") and (cells := split_cells(line)):
                had_shape = len(matrix.values) >= 2
                _add_cells(blocks[-1], cells, line, draft)
                blocks[-1].lengths.append((number, len(cells)))
                if len(matrix.values) >= 2 and not had_shape:
                    _refuse_oversized(text, header, *shape(matrix))
                if "." in line:
                    _check_dots(cells, line, number, draft)
        except InputError as error:
            raise type(error)(error.cause, line=error.line or number) from None
    return blocks


def _refuse_false_comments(text: str, header: int) -> None:
    """What a spreadsheet writes in a cell, and would pass for the start of a comment."""
    if "#" not in text and "%" not in text:
        return
    for number, line in numbered_lines(text):
        if "#" in line and (error := _SPREADSHEET_ERROR.search(line)):
            raise InputError(f"{quoted(error[1])} is not a number", line=number)
        if number >= header and "%" in line and (share := _PERCENTAGE.match(line)):
            cause = f"{quoted(share[1])} has a % sign, which starts a comment; write 10% as 0.1"
            raise InputError(cause, line=number)


def _add_cells(block: Block, cells: list[str], line: str, draft: Draft) -> None:
    if block.heading:
        for cell in cells:
            if is_infinite := re.fullmatch(_INFINITY, cell):
                block.infinite.add(len(block.values))
            block.values.append(0 if is_infinite else draft.numerals[cell])
    elif line.isascii() and "".join(cells).isdigit() and max(map(len, cells)) < 100:
        block.values += map(int, cells)
    else:
        block.values += map(draft.numerals.__getitem__, cells)


def _take_names(matrix: Block, line: str, number: int) -> bool:
    """Keep a line of headings under `m n`: one for each column, and perhaps one for b."""
    separator = next((mark for mark in "\t;," if mark in line), None)
    names = [name for cell in line.split(separator) if (name := cell.strip().strip('"'))]
    has_numbers = any(NUMERIC_LINE.fullmatch(name.lstrip("+-−.")) for name in names)
    if len(matrix.values) < 2 or has_numbers or line.upper().startswith(HARMLESS_SECTIONS):
        return False
    width = shape(matrix)[1]
    if len(names) - width not in (0, 1) or matrix.names:
        raise ShapeError(
            f"expected numbers, or one line of headings for the {width} columns and the "
            f"right-hand side; found {quoted(line)}"
        )
    totals = [k for k, name in enumerate(names) if name.lower() in ("target", "total", "rhs")]
    if totals and totals[-1] < width < len(names):
        raise InputError(f"the right-hand side comes last, but {quoted(names[totals[0]])} does not")
    matrix.names = names[:width]
    if twice := [name for name, count in Counter(matrix.names).items() if count > 1]:
        raise InputError(f"two columns have the heading {quoted(twice[0])}", line=number)
    return True


def _refuse_oversized(text: str, header: int, height: int, width: int) -> None:
    if height * width > limits.MAX_NONZEROS:
        start = 0
        for _ in range(header - 1):
            start = text.index("\n", start) + 1
        cells = nonzero_cells(text, start, 2 + height * (width + 1))
        require_within(cells - height - 3, limits.MAX_NONZEROS, "nonzeros")


def _section(written: str, line: str, number: int, draft: Draft) -> Block:
    heading = written.upper()
    if heading != "BOUNDS" and ("BOUND" in line.upper() or "BOUNDS".startswith(heading)):
        raise InputError(f"expected `BOUNDS n`, found {quoted(line)}")
    if heading != "BOUNDS" and not heading.startswith((*HARMLESS_SECTIONS, "FREERHS")):
        draft.note("section", f"the section {quoted(line)} is ignored", number)
    return Block(heading, number, written=written)


def _check_dots(cells: list[str], line: str, number: int, draft: Draft) -> None:
    """Among whole numbers, 1.234 may be one too."""
    dotted = [cell for cell in cells if "." in cell]
    if len(dotted) < len(cells) and all(map(_DOT_GROUPED.fullmatch, dotted)):
        if ";" in line:  # the mark of a spreadsheet that groups thousands with dots
            raise separator_error(dotted[0])
        draft.note("dots", f"the dot in {dotted[0]} is read as a decimal point", number)


def shape(matrix: Block) -> tuple[int, int]:
    match matrix.values[:2]:
        case [int(height), int(width)] if height > 0 and width > 0:
            try:
                require_sizes(height, width, 0)
                require_within(height * width, 2 * limits.MAX_NONZEROS, "matrix entries")
            except InputError as error:
                raise ShapeError(error.cause, line=matrix.line) from None
            return height, width
    raise ShapeError("expected the numbers of rows and columns, `m n`", line=matrix.line)
