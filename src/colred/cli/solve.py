"""`colred solve`."""

import sys
from functools import partial
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Exit, Option

from colred.cli.options import (
    JsonOption,
    MethodOption,
    ModelArgument,
    QuietOption,
    ReductionOption,
    SeedOption,
    SolutionOption,
)
from colred.cli.output import ExitCode, print_json, say, warn

if TYPE_CHECKING:
    from colred.model import Problem, Result


def solve(
    model: ModelArgument,
    json: JsonOption = False,
    output: SolutionOption = None,
    time_limit: Annotated[
        float | None,
        Option(metavar="SECONDS", help="Stop then, with the best solution and bound so far."),
    ] = None,
    threads: Annotated[
        int | None, Option(metavar="N", help="How many cores to use.  [default: all]")
    ] = None,
    seed: SeedOption = 0,
    engine: Annotated[
        Literal["auto", "tree", "enumerate", "highs", "scip", "gurobi", "cplex"],
        Option(help="How to search. tree and enumerate always give a proof."),
    ] = "auto",
    method: MethodOption = "auto",
    reduction: ReductionOption = "auto",
    count: Annotated[bool, Option("--count", help="Count the solutions.")] = False,
    list_all: Annotated[bool, Option("--all", help="List every solution, one a line.")] = False,
    certificate: Annotated[
        str | None, Option(metavar="FILE", help="Write a VIPR proof of the answer to FILE.")
    ] = None,
    checkpoint: Annotated[
        str | None, Option(metavar="FILE", help="Save the run in FILE, and resume from it.")
    ] = None,
    cluster: Annotated[
        str | None, Option(metavar="ADDRESS", help="Search on this Dask scheduler's workers.")
    ] = None,
    quiet: QuietOption = False,
) -> None:
    """Solve a model exactly, or count or list its solutions."""
    from colred.cli.listing import Listing
    from colred.cli.progress import show_progress
    from colred.formats import read
    from colred.model import InputError, Status
    from colred.solve import solve as solve_problem

    if count and list_all:
        raise InputError("give --count or --all, not both")
    _check_files(model, output, certificate, checkpoint)
    problem = read(model)
    run = partial(
        solve_problem,
        problem,
        engine=engine,
        method=method,
        reduction=reduction,
        time_limit=time_limit,
        threads=threads,
        seed=seed,
        count=count,
        certificate=certificate,
        checkpoint=checkpoint,
        cluster=cluster,
    )
    if list_all:
        shares_terminal = output is None and bool(sys.stdout) and sys.stdout.isatty()
        listing = Listing(problem.names, output, json)
        with listing.opened() as add, show_progress(quiet, live=not shares_terminal) as progress:
            result = run(on_solution=add, progress=progress)
        listing.conclude(result)
    else:
        with show_progress(quiet) as progress:
            result = run(progress=progress)
        _report(problem, result, json, output, certificate)
    if result.status is Status.LIMIT:
        raise Exit(ExitCode.LIMIT)


def _check_files(
    model: str, output: str | None, certificate: str | None, checkpoint: str | None
) -> None:
    from colred.solve.paths import require_distinct, require_writable

    if output is not None:
        require_writable(output)
    require_distinct(
        {"the model": model, "--checkpoint": checkpoint, "--certificate": certificate, "-o": output}
    )


def _report(
    problem: "Problem", result: "Result", json: bool, output: str | None, certificate: str | None
) -> None:
    from colred.cli.answer import describe, describe_values

    written = None
    try:
        written = output and _write_solution(output, problem, result)
    finally:  # if the file cannot be written, the answer must still be shown
        if json:
            print_json(result.to_json())
        else:
            lines = describe(result, solution_file=written, certificate=certificate)
            if not written and result.count is None:
                lines += describe_values("solution", result.solution)
            say("\n".join(lines + describe_values("ray", result.ray)))


def _write_solution(path: str, problem: "Problem", result: "Result") -> str | None:
    from colred.formats import write_solution

    if result.solution is None:
        warn(f"{path} was not written, as there is no solution to put in it")
        return None
    write_solution(path, problem, list(result.solution.values()))
    return path
