"""What the readers of the several solution formats hand on."""

import re
from typing import NamedTuple

from colred.formats.text import quoted
from colred.model import InputError

_NO_SOLUTION = re.compile(r"(?i)\binfeasible\b|=infeas=|\bno (integer |feasible )?solution\b")


class Entry(NamedTuple):
    key: str | int
    """A variable's name or, in a bare vector, its index."""
    value: str
    line: int | None = None


def no_solution(status: str, line: int | None = None) -> InputError:
    return InputError(f"the file holds no solution: it says {quoted(status.strip())}", line=line)


def require_solved(status: str, line: int | None = None) -> None:
    if _NO_SOLUTION.search(status):
        raise no_solution(status, line)


def vector_entries(cells: list[tuple[str, int | None]], size: int) -> list[Entry]:
    """The entries of a bare vector, from its values and their lines."""
    if len(cells) != size:
        cause = f"the vector has {len(cells)} values, but the model has {size} variables"
        raise InputError(cause, line=cells[-1][1] if cells else None)
    return [Entry(index, *cell) for index, cell in enumerate(cells)]
