"""Finds the `m n` line of a matrix file. Every model file is tried, so this loads little."""

import re
from collections.abc import Iterator
from itertools import islice

from colred.formats.text import numbered_lines

_MOST_TITLE_LINES = 10
NUMERIC_LINE = re.compile(r"""[\s,;"]*+[0-9][-+−–0-9.,;"/eE\s]*+""")


def find_header(text: str) -> int | None:
    """The line of `m n`, which may come under a title."""
    lines = list(islice(content_lines(text), _MOST_TITLE_LINES + 1))
    numeric = [(number, line) for number, line in lines if NUMERIC_LINE.fullmatch(line)]
    for place, (number, line) in enumerate(numeric):
        if re.match(r"""[\s,;"]*+[0-9]++[\s,;"]++[0-9]""", line):
            # With `m` and `n` on lines of their own, they come first. A lone year is a title.
            return numeric[0][0] if place > 1 and numeric[0] == lines[0] else number
    return numeric[0][0] if numeric and numeric[0] == lines[0] else None


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    for number, line in numbered_lines(text):
        if (kept := line.partition("#")[0].partition("%")[0].strip()).strip(',;" \t'):
            yield number, kept
