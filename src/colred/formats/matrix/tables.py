"""Says what to write when a table lacks the `m n` line of a matrix file."""

import re
from itertools import islice

from colred.formats.text import numbered_lines

_MOST_LINES = 5000
_AMOUNT = r"[-+−]?[$€£]?[0-9][0-9.,/]*(?:[eE][-+]?[0-9]+)?"


def table_advice(text: str) -> str | None:
    """What would make a model of `text`, if it looks like a plain table of numbers."""
    lines = (line for _, line in numbered_lines(text) if not line.startswith(("#", "%")))
    cells = (re.findall(r'[^\s,;"]+', line) for line in islice(lines, _MOST_LINES + 1))
    rows = [row for row in cells if row]
    counts = [sum(bool(re.fullmatch(_AMOUNT, cell)) for cell in row) for row in rows]
    body = [count for count in counts if count]
    widths = {len(row) for row, count in zip(rows, counts, strict=True) if count}
    is_ragged = len(set(body)) > 1 or (len(widths) > 1 and body[0] > 1)
    if (
        sum(body) < 3
        or is_ragged
        or len(body) < len(rows) - 2
        or re.search("[0-9],,[0-9]", text[:9999])
    ):
        return None
    height, width = len(body), body[0]
    if width > 2 or (width == 2 and len(body) == len(rows)):
        m = "m" if text.count("\n") > _MOST_LINES else height
        return (
            f"the `m n` line is missing: if each line is an equation, with {width - 1} "
            f"coefficients and then its right-hand side, write `{m} {width - 1}` above them"
        )
    return (
        "the `m n` line is missing, and this looks like a list of amounts: to find those that "
        "make a total, run `colred subset-sum FILE --target TOTAL`, or write `1 n` for n amounts, "
        "and on the next line the amounts and then the total"
    )
