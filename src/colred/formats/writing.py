"""Writes model files and branching priorities."""

import os
from collections.abc import Iterable, Sequence
from itertools import chain

from colred.files.atomic import FilePath, atomic_writer
from colred.formats.lp.writer import lp_lines
from colred.formats.mps.writer import mps_lines
from colred.formats.sections import with_sections
from colred.formats.source import as_problem
from colred.formats.writers import SIGNATURE
from colred.model import InputError, Problem

_LONGEST_TEXT = 200  # some readers take the rest of a longer line for data


def write(problem: Problem | FilePath, path: FilePath, *, comment: str = "") -> list[str]:
    """Write an LP or MPS file, by the suffix of `path`, and return the variables' names in it."""
    kind = model_format(path)
    problem = as_problem(problem)
    prepared, sections = with_sections(problem, kind)
    mark, lines = ("\\", lp_lines) if kind == "lp" else ("*", mps_lines)
    comments = [SIGNATURE] + [
        line[start : start + _LONGEST_TEXT]
        for line in map(_plain, comment.splitlines())
        for start in range(0, len(line), _LONGEST_TEXT)
    ]
    title = _plain(problem.name)[:_LONGEST_TEXT].strip()
    # Without the bar, a comment could pose as a line that readers obey, such as `*SENSE:Maximize`.
    head = [f"{mark} {'| ' * bool(k)}{line}" for k, line in enumerate(comments)]
    _write_lines(path, chain(head, lines(prepared, sections, title)))
    return list(prepared.names[: len(problem.variables)])


def model_format(path: FilePath) -> str:
    """`lp` or `mps`: what `write` would put in `path`."""
    kind = os.path.splitext(path)[1].lower()[1:]
    if kind not in ("lp", "mps"):
        raise InputError("the name must end in .lp or .mps", os.fspath(path))
    return kind


def write_priorities(path: FilePath, names: Sequence[str], priorities: Sequence[int]) -> None:
    """Write an ORD file for the names that `write` returned. Higher priorities branch first."""
    pairs = zip(names, priorities, strict=True)
    entries = (f"    {name:8}  {priority}" for name, priority in pairs if priority)
    # CPLEX needs the two headings. Gurobi refuses them bare, but skips them as unknown names.
    _write_lines(path, chain(["NAME 0"], entries, ["ENDATA 0"]))


def _plain(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _write_lines(path: FilePath, lines: Iterable[str]) -> None:
    with atomic_writer(path) as stream:
        stream.writelines(line + "\n" for line in lines)
