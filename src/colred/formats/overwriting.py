"""Keeps a solution from being written over a model."""

import os
import re
import warnings

from colred.files.atomic import FilePath
from colred.formats.packing import read_chunks
from colred.formats.reading import parse_model
from colred.formats.text import read_text
from colred.model import InputError

_LARGEST_PARSED = 1 << 20
# These show a model that is too large to parse here, or that colred cannot read.
_MARKS = (
    rb"(?im)^[ \t]*(?:m(?:in|ax)imi[sz]e|subject to|such that|s\.t\.|rows|endata)[ \t\r]*$"
    rb"|^(?:m(?:in|ax):|\(declare-|\* #variable=)"
    rb"|\A(?:[#%].*\n)*[0-9]+ [0-9]+(?: 1)?[ \r]*\n[ \t]*(?:[-0-9.]+[ \t]+){3}"
)

_OUR_OUTPUT = rb"(?:\xef\xbb\xbf)?match,line,|[#{]|\S+ -?[0-9][0-9./]*\n"


def require_no_model(path: FilePath | None, option: str) -> None:
    """Refuse an output file that holds a model."""
    if path is not None and os.path.isfile(path) and _holds_model(path):
        cause = f"{option} would overwrite this model; give another name, such as answer.sol"
        raise InputError(cause, os.fspath(path))


def _is_table(name: str, head: bytes) -> bool:
    """Whether this is a spreadsheet's table, which `subset-sum` reads, and no output of ours."""
    if not name.lower().endswith((".csv", ".tsv")) or re.match(_OUR_OUTPUT, head):
        return False
    return len(re.findall(rb"(?m)^[^\n0-9]*+[0-9]", head)) > 1


def _holds_model(path: FilePath) -> bool:
    try:
        head = next(read_chunks(path), b"")
        if head.startswith(b"Columns\n"):  # the table of a solution by HiGHS has `Rows` too
            return False
        if re.search(_MARKS, head):
            return True
        if _is_table(os.fspath(path), head):
            return True
        with warnings.catch_warnings(action="ignore"):
            is_small = len(head) < _LARGEST_PARSED
            return is_small and bool(parse_model(read_text(path)).problem.rows)
    except InputError:
        return False
