"""Registers the commands, and turns errors into messages and exit codes."""

import functools
import importlib
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Annotated, Any, NoReturn

import typer

from colred._version import __version__
from colred.cli.output import ExitCode, note, say, warn
from colred.model.errors import CheckError, ColredError, ColredWarning, StoppedError

COMMANDS = (
    "solve",
    "reformulate",
    "postsolve",
    "verify",
    "analyze",
    "generate",
    "frobenius",
    "study",
)
"""Each is the function of that name in the module of that name, beside this one."""


def main() -> NoReturn:
    """The entry point of the `colred` command."""
    # NumPy's thread pool costs start-up time, and our matrices are too small to gain from it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    code = run(sys.argv[1:])
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        # Python flushes again as it exits, and would print the same failure as a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if code == ExitCode.INTERRUPTED:
        os._exit(code)  # files are closed by now; do not wait for a library's threads
    sys.exit(code)


def run(arguments: Sequence[str]) -> int:
    """Run one command line in this process, and return its exit code."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", ColredWarning)
        warnings.showwarning = lambda message, *_, **__: warn(str(message))
        try:
            command = typer.main.get_command(_build_app(arguments))
            return int(command.main(list(arguments), "colred", standalone_mode=False) or 0)
        except (KeyboardInterrupt, typer.Abort):
            return ExitCode.INTERRUPTED
        except Exception as error:
            if os.environ.get("COLRED_TRACEBACK"):
                raise
            code, message = _explain(error)
            note(message)
            return code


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
        function = getattr(importlib.import_module(f"colred.cli.{name}"), name)
        app.command(name)(_ending_quietly_on_a_closed_pipe(function))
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

    Start with: colred solve MODEL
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


def _explain(error: Exception) -> tuple[ExitCode, str]:
    match error:
        case typer.TyperException():
            return ExitCode.BAD_INPUT, _usage_message(error)
        case CheckError():
            return ExitCode.FAILED_CHECK, f"error: {error}"
        case StoppedError():
            return ExitCode.LIMIT, f"error: {str(error) or 'a limit came first'}"
        case MemoryError():
            return ExitCode.LIMIT, "error: out of memory"
        case ColredError():
            return ExitCode.BAD_INPUT, f"error: {error}"
        case OSError():
            place = f"{error.filename}: " if error.filename else ""
            return ExitCode.BAD_INPUT, f"error: {place}{error.strerror or error}"
    return ExitCode.FAILED_CHECK, (
        f"internal error: {type(error).__name__}: {error}\n"
        "This is a fault in colred. Set COLRED_TRACEBACK=1 to see where it arose."
    )


def _usage_message(error: typer.TyperException) -> str:
    message = error.format_message()
    if message.startswith("Usage:"):  # no arguments at all: the message is the help page
        return message
    context = getattr(error, "ctx", None)
    return f"error: {message}\nTry '{context.command_path if context else 'colred'} --help'."
