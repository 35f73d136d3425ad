"""Recognises the format of a model file, and reads it."""

import os
import re
import warnings

from colred.files.atomic import FilePath
from colred.formats.draft import Draft
from colred.formats.matrix import find_header, read_matrix
from colred.formats.stand_ins import without_stand_ins
from colred.formats.text import display_name, quoted, read_text, reading
from colred.model import ColredWarning, InputError, Problem

_FIRST_WORD = re.compile(r"^[^\S\n]*+([^\s\\*#%][^\s:+-]*+)", re.MULTILINE)
_LP_START = r"(?i:m(in|ax)(imi[sz]e|imum)?|subject|such|s\.?t\.?)"
_MPS_START = r"(?i:NAME|ROWS|OBJSENSE?|OBJNAME)"
_MPS_ROWS = r"(?im)^[ \t]*+ROWS[ \t]*+\n"


def read(path: FilePath) -> Problem:
    """Read an LP, MPS or matrix file exactly. It may be compressed, and `-` is standard input."""
    with reading(path):
        text = read_text(path)
        problem, notes = parse_model(text, os.fspath(path))
    for line, note in notes:
        warnings.warn(f"{display_name(path)}, line {line}: {note}", ColredWarning, stacklevel=2)
    return problem


def parse_model(text: str, file_name: str = "") -> tuple[Problem, list[tuple[int, str]]]:
    """The model in `text`, and the warnings about it with their lines."""
    draft = _read_as(_recognise(text, file_name), text)
    draft.note_noise(text)
    return without_stand_ins(draft.problem(), text), sorted(draft.notes.values())


def _read_as(kind: str, text: str) -> Draft:
    # Each reader compiles its own patterns, which a small solve would notice.
    if kind == "lp":
        from colred.formats.lp.reader import read_lp

        return read_lp(text)
    if kind == "mps":
        from colred.formats.mps.reader import read_mps

        return read_mps(text)
    return read_matrix(text)


def _recognise(text: str, file_name: str) -> str:
    first = _FIRST_WORD.search(text)
    if first is None:
        cause = "the file holds only comments" if text.strip() else "the file is empty"
        raise InputError(cause, line=1)
    starts_as_mps = re.fullmatch(_MPS_START, first[1])
    if starts_as_mps and re.search(_MPS_ROWS, text):
        return "mps"
    if find_header(text) is not None:  # before LP, since a title may start with "Maximum"
        return "matrix"
    if re.fullmatch(_LP_START, first[1]):
        return "lp"
    if starts_as_mps:
        return "mps"
    if suffix := re.search(r"\.(lp|mps)(\.gz|\.bz2|\.xz)?$", file_name.lower()):
        return suffix[1]
    raise InputError(
        f"this is not an LP, MPS or matrix file: it starts with {quoted(first[1])}, "
        "not with Minimize, Maximize, NAME, ROWS or the numbers of rows and columns",
        line=text.count("\n", 0, first.end()) + 1,
    )
