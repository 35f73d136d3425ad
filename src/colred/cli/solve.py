"""`colred solve`, for Typer."""

from typing import Any

from typer import Exit

from colred.cli import solving
from colred.cli.options import ModelArgument, give_flags


def solve(**options: Any) -> None:
    """Solve a model exactly, or count or list its solutions."""
    raise Exit(solving.run_solve(**options))


give_flags(solve, "model", ModelArgument, solving.SOLVE_FLAGS)
