"""Recognises the format of a model file, and reads it."""

import gc
import os
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeAlias

from colred.files.atomic import FilePath
from colred.formats.draft import Draft
from colred.formats.matrix.header import find_header
from colred.formats.numerals import Numerals
from colred.formats.recognition import logic_format
from colred.formats.stand_ins import without_stand_ins
from colred.formats.text import display_name, quoted, read_text, reading
from colred.formats.writers import prints_doubles, writer_of
from colred.model import ColredWarning, InputError, Problem
from colred.model.floats import Floats, require_floats

Report: TypeAlias = Callable[[float], object]

_FIRST_WORD = re.compile(r"^[^\S\n]*+([^\s\\*#%][^\s:+-]*+)", re.MULTILINE)
_LP_START = r"(?i:m(in|ax)(imi[sz]e|imum)?|subject|such|s\.?t\.?)"
_MPS_START = r"(?i:NAME|ROWS|OBJSENSE?|OBJNAME)"
_MPS_ROWS = r"(?im)^[ \t]*+ROWS[ \t]*+\n"


class Reading(NamedTuple):
    problem: Problem
    notes: list[tuple[int, str]]
    """The warnings, with their lines."""
    remark: str
    """What the format assumes, and a summary of the model should say."""


def read(path: FilePath, *, floats: Floats = "auto") -> Problem:
    """Read an LP, MPS, matrix, SMT-LIB or OPB file exactly, compressed or not; `-` is stdin.

    With `floats="meant"`, a double that is printed in full is read as a float from Python is:
    53.519999999999996 is 53.52.
    """
    return read_model(path, floats).problem


def read_model(path: FilePath, floats: Floats = "auto", progress: Report | None = None) -> Reading:
    """`progress` is called now and then with the share of the file that is done."""
    require_floats(floats)
    with reading(path):
        found = parse_model(read_text(path), os.fspath(path), floats, progress)
    for line, note in found.notes:
        warnings.warn(f"{display_name(path)}, line {line}: {note}", ColredWarning, stacklevel=3)
    return found


def parse_model(
    text: str, file_name: str = "", floats: Floats = "auto", progress: Report | None = None
) -> Reading:
    if logic := logic_format(text, file_name):
        with _collector_paused():
            return Reading(_read_logic(logic, text), [], "")
    kind, writer = _recognise(text, file_name), writer_of(text)
    from_doubles = floats != "literal" and prints_doubles(writer, text)
    draft = Draft(numerals=Numerals(from_doubles, denoise=floats == "meant"), writer=writer)
    draft.progress = progress or draft.progress
    with _collector_paused():
        draft = _read_as(kind, text, draft)
        if floats != "literal":
            draft.note_noise(text)
        problem = draft.conditions.added_to(without_stand_ins(draft.problem(), writer, text))
    return Reading(problem, sorted(draft.notes.values()), draft.remark)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A model holds no cycles, and looking for them among its objects doubles the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _read_as(kind: str, text: str, draft: Draft) -> Draft:
    # Each reader compiles its own patterns, which a small solve would notice.
    if kind == "lp":
        from colred.formats.lp.reader import read_lp

        return read_lp(text, draft)
    if kind == "mps":
        from colred.formats.mps.reader import read_mps

        return read_mps(text, draft)
    from colred.formats.matrix.reader import read_matrix

    return read_matrix(text, draft)


def _read_logic(kind: str, text: str) -> Problem:
    if kind == "smt":
        from colred.formats.smt.reader import read_smt

        return read_smt(text)
    from colred.formats.opb import read_opb

    return read_opb(text)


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
    from colred.formats.matrix.tables import table_advice

    cause = table_advice(text) or (
        f"this is not an LP, MPS or matrix file, nor SMT-LIB or OPB: it starts with "
        f"{quoted(first[1])}, not with Minimize, Maximize, NAME or the numbers of rows and columns"
    )
    raise InputError(cause, line=text.count("\n", 0, first.end()) + 1)
