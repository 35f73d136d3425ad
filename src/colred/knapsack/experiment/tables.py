"""The study's results as CSV and as Markdown."""

import csv
import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import median_low
from typing import Any

from colred.files.atomic import atomic_writer
from colred.knapsack.experiment.plan import COLUMNS, TABLES, Cell, Design, columns_of
from colred.knapsack.experiment.record import StudyRun
from colred.knapsack.experiment.solves import instance_of
from colred.model.problem import make_terms

_MARKS = {"solved": "", "limit": " †", "wrong": " ✗", "failed": " ?"}
_LEGEND = """\
Nodes of `{0.solver}` on one thread, and of colred's tree engine in the last column; n = {0.n},
M = {0.M}, seed {0.seed}. ORIG is the model as generated, px adds the variable z = px, R and N are
its rangespace and nullspace reformulations, and plain turns presolve and cuts off.

† stopped at the limit of {0.time_limit:g} s, so the count depends on the machine and its load.
✗ gave a wrong answer. ? gave up."""


def write_csv(path: Path, design: Design, runs: Sequence[StudyRun]) -> None:
    with atomic_writer(path) as stream:
        writer = csv.writer(stream, lineterminator="\n")
        heads = "table pair seed family beta1 beta2 formulation solver outcome nodes seconds"
        writer.writerow(heads.split())
        for run in sorted(runs, key=lambda run: run.table):
            chosen = instance_of(design, run.table, run.pair, run.family).parameters
            solver = "colred" if run.column == "colred" else design.solver
            what = [run.table, run.pair, chosen["seed"], run.family]
            how = [chosen.get("beta1"), chosen["beta2"], run.column, solver]
            writer.writerow([*what, *how, run.outcome, run.nodes, run.seconds])


def write_markdown(path: Path, design: Design, runs: Sequence[StudyRun]) -> None:
    parts = ["# Decomposable knapsacks", _LEGEND.format(design)]
    parts += ["## Summary", "Median and largest node count; marks are counted.", _summary(runs)]
    for number, table in TABLES.items():
        own = [run for run in runs if run.table == number]
        pairs = sorted({run.pair for run in own})
        parts += [f"## Table {number}: {table.title}", _sides(design, number, pairs)]
        for family in table.families:
            parts += [f"### {family}", _family(own, number, pairs, family)]
    with atomic_writer(path) as stream:
        stream.write("\n\n".join(parts) + "\n")


def _summary(runs: Sequence[StudyRun]) -> str:
    def entry(*key: object) -> str:
        own = [run for run in runs if (run.table, run.family, run.column) == key]
        if not own:
            return ""
        nodes, outcomes = [run.nodes for run in own], [run.outcome for run in own]
        marks = [
            f"{m}{outcomes.count(kind)}" for kind, m in _MARKS.items() if m and kind in outcomes
        ]
        return f"{median_low(nodes):,} / {max(nodes):,}{''.join(marks)}"

    lines = (
        [number, family, *(entry(number, family, column) for column in COLUMNS)]
        for number, table in TABLES.items()
        for family in table.families
    )
    return _markdown(["table", "family", *COLUMNS.values()], lines)


def _sides(design: Design, table: int, pairs: Sequence[int]) -> str:
    def line(pair: int) -> list[object]:
        first, second = (instance_of(design, table, pair, f) for f in TABLES[table].families[:2])
        beta1, beta2 = first.parameters["beta1"], first.parameters["beta2"]
        if TABLES[table].u:
            return [pair, beta1, beta2, second.parameters["beta_a"]]
        from colred.lp import ranges

        along_p: Any = ranges(second.problem, [make_terms(enumerate(second.parameters["p"]))])
        width = math.floor(along_p[0][1]) - math.ceil(along_p[0][0]) + 1
        return [pair, beta1, second.parameters["frobenius"], width]

    heads = ["β1", "β2", "β_a"] if TABLES[table].u else ["β*", "Frob(a)", "iwidth(p) at Frob(a)"]
    return _markdown(["pair", *heads], map(line, pairs))


def _family(runs: Sequence[StudyRun], table: int, pairs: Sequence[int], family: str) -> str:
    texts = {run.cell: f"{run.nodes:,}{_MARKS[run.outcome]}" for run in runs}
    columns = columns_of(family)
    lines = (
        [pair, *(texts.get(Cell(table, pair, family, column), "") for column in columns)]
        for pair in pairs
    )
    return _markdown(["pair", *(COLUMNS[column] for column in columns)], lines)


def _markdown(heads: Sequence[str], lines: Iterable[Sequence[object]]) -> str:
    rows = [heads, ["--:"] * len(heads), *lines]
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in rows)
