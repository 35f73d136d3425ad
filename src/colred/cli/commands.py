"""The Typer application: every command, its help, and shell completion."""

import functools
import importlib
import os
import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from colred._version import __version__
from colred.cli.output import ExitCode, note, say
from colred.cli.shortcut import looks_like_flag
from colred.model.errors import InputError

EXAMPLES = {
    "solve": "model.lp --time-limit 5m -o answer.sol",
    "subset-sum": "invoices.csv --target 1,262.59",
    "reformulate": "model.lp -o easy.lp --map easy.map",
    "postsolve": "easy.map easy.sol -o answer.sol",
    "verify": "model.lp answer.sol",
    "analyze": "model.lp --plot widths.png",
    "generate": "market-split --rows 5 --plant -o split.lp",
    "frobenius": "6 9 20",
    "study": "--quick -o results",
}
"""The commands, each with the arguments of the example in its help."""

COMMANDS = tuple(EXAMPLES)
"""Each is the function of that name in the module of that name, beside this one."""


class _PlainCommand(TyperCommand):
    """Help that shows an argument as MODEL, where Typer has `{MODEL}` and `MODEL <str>`."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Refuse `-o --json`, where the name was forgotten and the flag would become a file."""
        paths = [p for p in self.params if getattr(p, "metavar", None) in ("FILE", "FOLDER")]
        for option, value in pairwise(args):
            if looks_like_flag(value) and any(option in path.opts for path in paths):
                cause = f"{option} needs a file name, but {value} follows"
                raise InputError(f"{cause}; for a file of that name, write ./{value}")
        return super().parse_args(ctx, args)

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return [
            re.sub(r"^\{|\}(\.\.\.)?$", "", piece) for piece in super().collect_usage_pieces(ctx)
        ]

    def get_help(self, ctx: Any) -> str:
        return re.sub(
            r"<str>|<list\[str\]>", lambda kind: " " * len(kind[0]), super().get_help(ctx)
        )


def run_command(arguments: Sequence[str]) -> int:
    command = typer.main.get_command(_build_app(arguments))
    try:
        return int(command.main(list(arguments), "colred", standalone_mode=False) or 0)
    except typer.Abort:
        return ExitCode.INTERRUPTED
    except typer.TyperException as error:
        note(_usage_message(error, arguments))
        return ExitCode.BAD_INPUT


def _build_app(arguments: Sequence[str]) -> typer.Typer:
    """Import only the command that is run, since start-up is most of a small solve."""
    wanted = [name for name in COMMANDS if name in arguments[:1]]
    app = typer.Typer(
        add_completion=not wanted,
        no_args_is_help=True,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_colred)
    for name in wanted or COMMANDS:
        home = name.replace("-", "_")
        function = getattr(importlib.import_module(f"colred.cli.{home}"), home)
        example = f"\b\nExample:\n  colred {name} {EXAMPLES[name]}"
        app.command(name, cls=_PlainCommand, epilog=example)(
            _ending_quietly_on_a_closed_pipe(function)
        )
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        say(f"colred {__version__}")
        raise typer.Exit


def _colred(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version."),
    ] = False,
) -> None:
    """Solve small, hard integer programs exactly, by lattice basis reduction.

    Example: colred solve model.lp
    """


def _ending_quietly_on_a_closed_pipe(command: Callable[..., None]) -> Callable[..., None]:
    """Typer would exit with 1, which here means a failed check."""

    @functools.wraps(command)
    def guarded(**options: Any) -> None:
        try:
            command(**options)
        except BrokenPipeError:
            raise typer.Exit(ExitCode.CLOSED_PIPE) from None

    return guarded


def _usage_message(error: typer.TyperException, arguments: Sequence[str]) -> str:
    message = error.format_message()
    if message.startswith("Usage:"):  # no arguments at all: the message is the help page
        return message
    if arguments and arguments[0] not in COMMANDS and os.path.isfile(arguments[0]):
        message += f" To solve this file: colred solve {arguments[0]}"
    context = getattr(error, "ctx", None)
    return f"error: {message}\nTry '{context.command_path if context else 'colred'} --help'."
