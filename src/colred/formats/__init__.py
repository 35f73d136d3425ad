"""Model and solution files, read and written exactly."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from colred.formats.reading import read
    from colred.formats.solutions.reader import parse_solution, read_solution
    from colred.formats.solutions.writer import format_solution, write_solution
    from colred.formats.writing import model_format, write, write_priorities

__all__ = [
    "format_solution",
    "model_format",
    "parse_solution",
    "read",
    "read_solution",
    "write",
    "write_priorities",
    "write_solution",
]

# Start-up is most of a small solve, so a run loads only the readers and writers that it uses.
_HOMES = {
    "read": "reading",
    **dict.fromkeys(("model_format", "write", "write_priorities"), "writing"),
    **dict.fromkeys(("parse_solution", "read_solution"), "solutions.reader"),
    **dict.fromkeys(("format_solution", "write_solution"), "solutions.writer"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
