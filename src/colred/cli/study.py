"""`colred study`."""

import os
from collections import Counter
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from colred.cli.options import QuietOption, SeedOption, time_option
from colred.cli.output import counted, note, say

if TYPE_CHECKING:
    from colred.knapsack.experiment.record import StudyRun


def study(
    folder: Annotated[
        str | None,
        Option(
            "-o",
            "--output",
            metavar="FOLDER",
            help="Where to write, and resume from.  [default: colred-study, colred-study-quick]",
        ),
    ] = None,
    solver: Annotated[
        Literal["highs", "scip", "gurobi", "cplex"], Option(help="Whose nodes to count.")
    ] = "highs",
    quick: Annotated[bool, Option("--quick", help="One pair, and 1 s for each solve.")] = False,
    pairs: Annotated[
        int | None, Option(metavar="N", help="How many pairs (p, r) to draw.  [default: 10]")
    ] = None,
    time_limit: Annotated[
        float | None, time_option("The time for each solve.  [default: 3s]")
    ] = None,
    seed: SeedOption = 0,
    n: Annotated[int, Option("--n", metavar="N", help="The number of variables.")] = 50,
    multiplier: Annotated[int, Option("--M", metavar="N", help="The M of a = pM + r.")] = 10_000,
    quiet: QuietOption = False,
) -> None:
    """Rerun the paper's study of decomposable knapsacks."""
    from colred.knapsack.experiment.rerun import study as run_study

    folder = folder or ("colred-study-quick" if quick else "colred-study")
    try:
        runs = run_study(
            folder,
            solver=solver,
            quick=quick,
            pairs=pairs,
            time_limit=time_limit,
            seed=seed,
            n=n,
            M=multiplier,
            on_run=None if quiet else _show,
        )
    except KeyboardInterrupt:
        note("Interrupted. The same command resumes the study.")
        raise
    outcomes = Counter(run.outcome for run in runs)
    say(
        f"{counted(len(runs), 'run')}: {outcomes['solved']} solved, {outcomes['limit']} at the "
        f"time limit, {outcomes['wrong']} wrong, {outcomes['failed']} failed."
    )
    say(f"The tables are in {os.path.join(folder, 'tables.md')}, beside runs.csv.")


def _show(run: "StudyRun", done: int, total: int) -> None:
    what = f"table {run.table}, pair {run.pair}, {run.family}, {run.column}"
    note(f"[{done}/{total}] {what}: {run.outcome}, {counted(run.nodes, 'node')}")
