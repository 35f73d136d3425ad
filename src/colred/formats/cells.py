"""Splits a line of numbers at spaces, commas or semicolons."""

import re

from colred.formats.numerals import separator_error

_INNER_COMMA = re.compile(r"(?<![0-9.])[0-9][0-9.]*+(?:,[0-9][0-9.]*+)++")
_OTHER_SEPARATOR = re.compile(r'[0-9]"?+(?:\s*+;|\s++[-+"0-9])')
_QUOTED_COMMA = re.compile(r'"([+-]?[0-9][0-9.]*+(?:,[0-9][0-9.]*+)++)"')
_THIN_GROUPS = re.compile(r"(?<![0-9])[0-9]{1,3}(?:[\u00a0\u2009\u202f][0-9]{3})++(?![0-9])")

SPREADSHEET_ROUNDED = r"(?<![0-9])[1-9][.,][0-9]{4,5}E\+[1-9][0-9]\b"
"""A spreadsheet saves a number of twelve digits or more as it shows it: 1.23457E+11."""


def split_cells(line: str) -> list[str]:
    """The cells that are not empty. A comma inside a number is an error."""
    if '"' in line and (number := _QUOTED_COMMA.search(line)):
        raise separator_error(number[1])
    if "," in line and (number := _INNER_COMMA.search(line)) and _OTHER_SEPARATOR.search(line):
        raise separator_error(number[0])
    # A no-break space may group digits, or stand for every space of a line copied from the web.
    if not line.isascii() and re.search("[ \t,;]", line) and (number := _THIN_GROUPS.search(line)):
        raise separator_error(number[0])
    return line.replace(",", " ").replace(";", " ").replace('"', " ").split()


def rounded_note(cell: str) -> str:
    return f"{cell} is read exactly, but may be a spreadsheet's rounding; save every digit"
