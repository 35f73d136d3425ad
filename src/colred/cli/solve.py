"""`colred solve`."""

from typing import Annotated, Literal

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


def solve(
    model: ModelArgument,
    json: JsonOption = False,
    output: SolutionOption = None,
    time_limit: Annotated[
        float | None,
        Option(metavar="S", help="Stop after S seconds, with the best solution and bound so far."),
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
    options = dict(locals())
    from colred.cli.solving import run_solve

    raise Exit(run_solve(**options))
