"""Runs the study, or what is left of it, and writes its reports."""

import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

from colred.engines.outside.process import SolverProcess
from colred.engines.outside.solvers import require_solver
from colred.files.atomic import FilePath
from colred.files.figures import MISSING_MATPLOTLIB, can_plot
from colred.knapsack.experiment import record
from colred.knapsack.experiment.chart import write_chart
from colred.knapsack.experiment.plan import MOST_PAIRS, Design, cells
from colred.knapsack.experiment.record import StudyRun
from colred.knapsack.experiment.solves import instance_of, run_cell
from colred.knapsack.experiment.tables import write_csv, write_markdown
from colred.model import ColredWarning, InputError
from colred.model.arguments import seconds, whole

_STATE, _CSV, _MARKDOWN, _PLOT = "state.json", "runs.csv", "tables.md", "nodes.png"


def study(
    folder: FilePath,
    *,
    solver: str = "highs",
    quick: bool = False,
    pairs: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    n: int = 50,
    M: int = 10_000,
    on_run: Callable[[StudyRun, int, int], object] | None = None,
) -> list[StudyRun]:
    """Rerun the paper's three tables, and write runs.csv, tables.md and nodes.png to `folder`.

    By default there are 10 `pairs` (p, r) and 3 seconds for each solve; with `quick`, 1 pair and
    1 second. Runs already in `folder` are kept. `on_run` gets each new run, the number of runs
    done, and their total.
    """
    pairs = (1 if quick else 10) if pairs is None else whole("pairs", pairs, 1, MOST_PAIRS)
    design = Design(
        require_solver(solver).name,
        seconds((1 if quick else 3) if time_limit is None else time_limit),
        whole("seed", seed, 0, 10**9),
        whole("n", n, 2, 200),
        whole("M", M, 1, 10**7),
    )
    planned = list(cells(pairs))
    # A pair that these n and M do not suit should fail now, and not minutes into the study.
    for cell in planned:
        if cell.column == "original" and cell.family in ("dkp-infeas", "kp-eq"):
            instance_of(design, cell.table, cell.pair, cell.family)
    place = Path(folder)
    runs = {run.cell: run for run in _open(place, design)}
    left = [cell for cell in planned if cell not in runs]
    process = SolverProcess(require_solver(solver))
    try:
        for done, cell in enumerate(left, len(planned) - len(left) + 1):
            runs[cell] = run_cell(design, cell, process)
            record.save(place / _STATE, design, runs.values())
            if on_run:
                on_run(runs[cell], done, len(planned))
    finally:
        process.close()
        write_csv(place / _CSV, design, list(runs.values()))
        write_markdown(place / _MARKDOWN, design, list(runs.values()))
    _plot(place / _PLOT, design, list(runs.values()))
    return [runs[cell] for cell in planned]


def _open(folder: Path, design: Design) -> list[StudyRun]:
    if (folder / _STATE).exists():
        return record.load(folder / _STATE, design)
    for name in (_CSV, _MARKDOWN, _PLOT):
        if (folder / name).exists():
            raise InputError(
                f"no {_STATE} is beside this file, so the study will not overwrite it: "
                "choose another folder",
                str(folder / name),
            )
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder: {error.strerror}", str(folder)) from None
    record.save(folder / _STATE, design, [])
    return []


def _plot(path: Path, design: Design, runs: Sequence[StudyRun]) -> None:
    if can_plot():
        write_chart(path, design, runs)
    else:
        warnings.warn(f"{path.name} is left out: {MISSING_MATPLOTLIB}", ColredWarning, stacklevel=3)
