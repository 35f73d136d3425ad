"""Runs a command line, and turns errors into messages and exit codes."""

import gc
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from colred.cli.output import ExitCode, note, warn
from colred.cli.shortcut import parse_plain_solve, parse_plain_subset_sum
from colred.model.errors import CheckError, ColredError, ColredWarning, StoppedError


def main() -> NoReturn:
    """The entry point of the `colred` command."""
    # NumPy's thread pool costs start-up time, and our matrices are too small to gain from it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Collecting during the imports and again at exit slows a small solve.
    gc.set_threshold(50_000)
    code = run(sys.argv[1:])
    gc.freeze()
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        # Python flushes again as it exits, and would print the same failure as a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if code == ExitCode.INTERRUPTED or _has_abandoned_work():
        os._exit(code)  # files are closed by now; do not wait for a thread to notice
    sys.exit(code)


def _has_abandoned_work() -> bool:
    threads = sys.modules["threading"].enumerate() if "threading" in sys.modules else ()
    return any(thread.name.startswith("colred") for thread in threads)


def run(arguments: Sequence[str]) -> int:
    """Run one command line in this process, and return its exit code."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", ColredWarning)
        warnings.showwarning = lambda message, *_, **__: warn(str(message))
        try:
            return _dispatch(arguments)
        except KeyboardInterrupt:
            return ExitCode.INTERRUPTED
        except BrokenPipeError:
            return ExitCode.CLOSED_PIPE
        except Exception as error:
            if os.environ.get("COLRED_TRACEBACK"):
                raise
            code, message = _explain(error)
            note(message)
            return code


def _dispatch(arguments: Sequence[str]) -> int:
    if (options := parse_plain_solve(arguments)) is not None:
        from colred.cli.solving import run_solve

        return run_solve(**options)
    if (options := parse_plain_subset_sum(arguments)) is not None:
        from colred.cli.matches import run_subset_sum

        return run_subset_sum(**options)
    from colred.cli.commands import run_command

    return run_command(arguments)


def _explain(error: Exception) -> tuple[ExitCode, str]:
    match error:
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
