"""`colred solve`, for Typer."""

from inspect import Parameter, Signature
from typing import Any

from typer import Exit

from colred.cli import solving
from colred.cli.options import ModelArgument, annotation


def solve(**options: Any) -> None:
    """Solve a model exactly, or count or list its solutions."""
    raise Exit(solving.run_solve(**options))


_PARAMETERS = [
    Parameter("model", Parameter.KEYWORD_ONLY, annotation=ModelArgument),
    *(
        Parameter(name, Parameter.KEYWORD_ONLY, default=flag.default, annotation=annotation(flag))
        for name, flag in solving.SOLVE_FLAGS.items()
    ),
]
solve.__signature__ = Signature(_PARAMETERS)  # type: ignore[attr-defined]
solve.__annotations__ = {parameter.name: parameter.annotation for parameter in _PARAMETERS}
