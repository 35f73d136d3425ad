"""Writes a solution as `name value` lines."""

from collections.abc import Mapping
from typing import Any

from colred.files.atomic import FilePath, atomic_writer
from colred.formats.source import as_problem
from colred.model import Point, Problem
from colred.model.decimals import format_decimal
from colred.model.points import as_point


def format_solution(problem: Problem, point: Point) -> str:
    """One line for each variable. A value with no finite decimal form is `p/q`."""
    pairs = zip(_line_names(problem.names), point, strict=True)
    return "".join([f"{name} {format_decimal(value)}\n" for name, value in pairs])


def write_solution(
    path: FilePath, problem: Problem | FilePath, point: Point | Mapping[str, Any]
) -> None:
    """Write values, given in variable order or by name, as `name value` lines. None is checked."""
    problem = as_problem(problem)
    text = format_solution(problem, as_point(problem.names, point))
    with atomic_writer(path) as stream:
        stream.write(text)


def _line_names(names: tuple[str, ...]) -> tuple[str, ...]:
    if all(map(_fits_line, names)):
        return names
    from colred.formats.names import written_names

    pairs = zip(names, written_names(names, "lp"), strict=True)
    return tuple(name if _fits_line(name) else replacement for name, replacement in pairs)


def _fits_line(name: str) -> bool:
    """Whether a name reads back from the start of a line, and does nothing to a terminal."""
    return name.isprintable() and name == " ".join(name.split()) and name[:1] not in '#%=<{["'
