"""The plots of a set of runs. Each function returns False if it has nothing to draw."""

import re
import statistics
from pathlib import Path

from benchmarks.results import Run, by_solver, seconds_by_instance

_INSTANCE = re.compile(r"ms_(\d+)_100_\d+")
_TITLES = {"colred": "colred", "highs": "HiGHS", "scip": "SCIP", "cpsat": "CP-SAT"}


def plot_field(runs: list[Run], path: Path) -> bool:
    """How many of the field's models each solver gets right, against the time for one."""
    runs = [run for run in runs if run.suite == "field" and run.solver in _TITLES]
    shared = {run.instance for run in runs if run.solver != "colred"}
    if not (runs := [run for run in runs if run.instance in shared]):
        return False
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7.5, 3.4), layout="constrained")
    axes, limit = figure.subplots(), max(run.limit for run in runs)
    for group in by_solver(runs).values():
        failed = {run.instance for run in group if not run.answered}
        times = sorted(t for name, t in seconds_by_instance(group).items() if name not in failed)
        counts, solver = [*range(1, len(times) + 1), len(times)], group[0].solver
        label, width = f"{_TITLES[solver]}: {len(times)}", 2.5 if solver == "colred" else 1.2
        axes.step([*times, limit], counts, where="post", label=label, lw=width)
    axes.set(xlabel="seconds for one model", xscale="log", ylim=(0, len(shared)))
    axes.set_ylabel(f"models solved, of {len(shared)}")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3, which="both")
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig(path, dpi=130)
    return True


def plot_rows(runs: list[Run], path: Path) -> bool:
    """The time to a first solution of market split with coefficients under 100, by its rows."""
    runs = [
        run
        for run in runs
        if run.suite.startswith(("rows", "first")) and _INSTANCE.fullmatch(run.instance)
    ]
    if not runs:
        return False
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7.5, 4.2), layout="constrained")
    axes = figure.subplots()
    for label, group in by_solver(runs).items():
        points = [_point(group, rows) for rows in sorted(set(map(_rows, group)))]
        width = 2.5 if group[0].solver == "colred" else 1.2
        (line,) = axes.plot(*zip(*(p[:2] for p in points), strict=True), label=label, lw=width)
        for rows, seconds, answered in points:
            face = line.get_color() if answered else "white"
            axes.plot(rows, seconds, "o" if answered else "^", color=line.get_color(), mfc=face)
    axes.plot([], [], "^", color="grey", mfc="white", label="cut off at the limit")
    axes.set(xlabel="rows", ylabel="seconds (geometric mean)", yscale="log")
    axes.set_xticks(sorted(set(map(_rows, runs))))
    axes.set_title("Market split with coefficients under 100: time to a first solution")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right center", frameon=False, fontsize="small")
    figure.savefig(path, dpi=130)
    return True


def _rows(run: Run) -> int:
    return int(_INSTANCE.fullmatch(run.instance)[1])


def _point(runs: list[Run], rows: int) -> tuple[int, float, bool]:
    chosen = [run for run in runs if _rows(run) == rows]
    seconds = statistics.geometric_mean(seconds_by_instance(chosen).values())
    return rows, seconds, all(run.answered for run in chosen)
