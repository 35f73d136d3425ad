"""The study's node counts as a picture."""

from collections.abc import Sequence
from pathlib import Path

from colred.files.figures import new_figure, save_figure
from colred.knapsack.experiment.plan import COLUMNS, TABLES, Design
from colred.knapsack.experiment.record import StudyRun

_STYLES = {
    "solved": ("o", "tab:blue", "solved"),
    "limit": ("^", "tab:orange", "stopped at the time limit"),
    "wrong": ("X", "tab:red", "wrong answer"),
    "failed": ("s", "black", "gave up"),
}


def write_chart(path: Path, design: Design, runs: Sequence[StudyRun]) -> None:
    figure = new_figure(13, 4.6)
    panels = figure.subplots(1, len(TABLES), sharey=True)
    places, pairs = list(COLUMNS), max(run.pair for run in runs)
    for panel, (number, table) in zip(panels, TABLES.items(), strict=True):
        for outcome, (marker, color, label) in _STYLES.items():
            own = [run for run in runs if (run.table, run.outcome) == (number, outcome)]
            x = [places.index(run.column) + 0.6 * ((run.pair - 0.5) / pairs - 0.5) for run in own]
            y = [max(run.nodes, 1) for run in own]
            panel.scatter(x, y, s=22, marker=marker, color=color, alpha=0.6, label=label)
        panel.axhline(100, color="gray", linewidth=0.8, linestyle="--", label="100 nodes")
        panel.set_xticks(range(len(places)), [head.replace(" ", "\n") for head in COLUMNS.values()])
        panel.set(title=f"Table {number}: {table.title}", yscale="log")
    panels[0].set_ylabel("nodes (0 is drawn as 1)")
    figure.suptitle(f"{design.solver}, n = {design.n}, {design.time_limit:g} s for each solve")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    save_figure(figure, path)
