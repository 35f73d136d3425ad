"""Vectors as they are typed on a command line."""

import re

from colred.formats.numerals import separator_error

_GROUPED = re.compile(r"[+-]?[0-9]{1,3}(,[0-9]{3})+,?")
_PADDED = re.compile(r",0[0-9]{2}\b")


def entries(text: str) -> list[str]:
    """The entries, between commas or spaces. An empty entry is kept, to fail.

    `12,223 12,224` and `1,000` would pass for lists of small numbers, and are refused.
    """
    words = text.split()
    for word in words:
        if _GROUPED.fullmatch(word) and (len(words) > 1 or _PADDED.search(word)):
            raise separator_error(word)
    return re.split(r"\s*,\s*|\s+", text.strip())
