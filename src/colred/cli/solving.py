"""What `colred solve` does once its command line is parsed."""

import sys
from typing import Any

from colred.cli.answer import describe, describe_values, to_json
from colred.cli.output import ExitCode, note, print_json, say, warn
from colred.cli.progress import show_progress
from colred.cli.reading import read_showing_progress
from colred.files.atomic import is_stream
from colred.files.paths import require_distinct, require_writable
from colred.formats.reading import Reading
from colred.model import InputError, Problem, Result, Status
from colred.solving import solve
from colred.solving.interrupts import result_of
from colred.solving.settings import FLAGS, Flag

SOLVE_FLAGS = {
    "json": Flag(("--json",), bool, "Print the result as JSON.", default=False),
    "output": Flag(
        ("-o", "--output"), str, "Write the solution to FILE; - is standard output.", "FILE"
    ),
    "list_all": Flag(("--all",), bool, "List every solution, one a line.", default=False),
    "smt": Flag(
        ("--smt",), bool, "Answer as an SMT solver: sat and a model, or unsat.", None, False
    ),
    **FLAGS,
    "quiet": Flag(("-q", "--quiet"), bool, "Show no progress.", default=False),
}
"""The options of `colred.solve`, and those of the command alone."""

_LONGEST_VALUES = 12
"""More lines may push the status off a small screen, so it is repeated under them."""

_REPEATED = ("status", "objective", "bound", "proof", "tolerance")


def run_solve(
    model: str,
    *,
    json: bool = False,
    output: str | None = None,
    list_all: bool = False,
    smt: bool = False,
    quiet: bool = False,
    **settings: Any,
) -> ExitCode:
    """`settings` are those of `colred.solve`."""
    if list_all and settings.get("count"):
        raise InputError("give --count or --all, not both")
    if smt and (json or list_all or output or settings.get("count")):
        raise InputError("--smt cannot be combined with --json, --all, --count or -o")
    if smt:  # `unsat` has no room for a doubt
        settings["require_proof"] = True
    if output == "-" and (list_all or json):  # these print the solutions anyway
        output = None
    certificate = settings.get("certificate")
    _check_files(model, None if output == "-" else output, certificate, settings.get("checkpoint"))
    reading = read_showing_progress(model, settings.get("floats", "auto"), quiet)
    problem = reading.problem
    listing, is_interrupted = None, False
    try:
        if list_all:
            from colred.cli.listing import Listing

            is_shared = output is None and bool(sys.stdout) and sys.stdout.isatty()
            listing = Listing(problem.names, output, json)
            with listing.opened() as add, show_progress(quiet, live=not is_shared) as progress:
                result = solve(problem, on_solution=add, progress=progress, **settings)
        else:
            with show_progress(quiet, live=not settings.get("verbose")) as progress:
                result = solve(problem, progress=progress, **settings)
    except KeyboardInterrupt as interrupt:
        # A listing's file is left as it was, so there is nothing to conclude.
        if (so_far := result_of(interrupt)) is None or (list_all and output):
            raise
        result, is_interrupted = so_far, True
    if listing is not None:
        listing.conclude(result, reading)
    elif smt:
        from colred.formats.smt.answer import format_answer

        say(format_answer(problem, result))
    elif output == "-":
        _print_solution(reading, result, certificate)
    else:
        _report(reading, result, json, output, certificate)
    if is_interrupted:
        return ExitCode.INTERRUPTED
    return ExitCode.LIMIT if result.status is Status.LIMIT else ExitCode.ANSWER


def _check_files(
    model: str, output: str | None, certificate: str | None, checkpoint: str | None
) -> None:
    for path in output, certificate:
        if path is not None:
            require_writable(path)
    if checkpoint is not None and (checkpoint in ("", "-") or is_stream(checkpoint)):
        raise InputError("a checkpoint must be an ordinary file", checkpoint)
    require_distinct(
        {"the model": model, "--checkpoint": checkpoint, "--certificate": certificate, "-o": output}
    )
    if output or certificate:
        from colred.formats.overwriting import require_no_model

        require_no_model(output, "-o")
        require_no_model(certificate, "--certificate")


def _report(
    reading: Reading, result: Result, json: bool, output: str | None, certificate: str | None
) -> None:
    written = None
    try:
        written = output and _write_solution(output, reading.problem, result)
    finally:  # if the file cannot be written, the answer must still be shown
        if json:
            print_json(to_json(result, reading))
        else:
            lines = describe(result, reading, solution_file=written, certificate=certificate)
            shown = None if written or result.count is not None else result.solution
            values = describe_values("solution", shown) + describe_values("ray", result.ray)
            if len(values) > _LONGEST_VALUES:
                values += [line for line in lines if line.startswith(_REPEATED)]
            say("\n".join(lines + values))


def _print_solution(reading: Reading, result: Result, certificate: str | None) -> None:
    """Standard output gets the solution file alone, so that it can be piped."""
    from colred.formats import format_solution

    lines = describe(result, reading, certificate=certificate) + describe_values("ray", result.ray)
    note("\n".join(lines))
    if result.solution is not None:
        say(format_solution(reading.problem, list(result.solution.values())).rstrip("\n"))


def _write_solution(path: str, problem: Problem, result: Result) -> str | None:
    from colred.formats import write_solution

    if result.solution is None:
        warn(f"{path} was not written, as there is no solution to put in it")
        return None
    write_solution(path, problem, result.solution)
    return path
