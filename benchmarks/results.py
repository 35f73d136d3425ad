"""The CSV file of runs, to which each is appended as it ends."""

import csv
import statistics
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple, get_type_hints


class Run(NamedTuple):
    suite: str
    instance: str
    solver: str
    threads: int
    seed: int
    limit: float
    seconds: float
    cpu_seconds: float
    peak_mb: float
    verdict: str
    answer: str
    nodes: str
    note: str

    @property
    def key(self) -> tuple[str, str, str, int, int]:
        return self.suite, self.instance, self.solver, self.threads, self.seed

    @property
    def label(self) -> str:
        return f"{self.solver}, {self.threads} thread{'s' * (self.threads > 1)}"

    @property
    def answered(self) -> bool:
        return self.verdict in ("right", "unchecked")

    @property
    def charged_seconds(self) -> float:
        """A wrong answer, an error and a run that was cut off all count as the limit."""
        return self.seconds if self.answered else self.limit


def read_runs(path: Path) -> list[Run]:
    """The latest of each run. A line that a crash cut short is left out, and so run again."""
    if not path.exists():
        return []
    types = get_type_hints(Run).values()
    with open(path, newline="") as stream:
        lines = [line for line in list(csv.reader(stream))[1:] if len(line) == len(types)]
    runs = (Run(*(kind(cell) for kind, cell in zip(types, line, strict=True))) for line in lines)
    return list({run.key: run for run in runs}.values())


def append_run(path: Path, run: Run) -> None:
    before = path.read_bytes() if path.exists() else b""
    with open(path, "a", newline="") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        if not before.endswith(b"\n"):
            writer.writerow([] if before else Run._fields)
        # A spreadsheet would take a text that starts like a formula for one.
        writer.writerow(
            f"'{x}" if isinstance(x, str) and x.startswith(tuple("=+-@")) else x for x in run
        )


def grouped(runs: Iterable[Run], field: str) -> dict[str, list[Run]]:
    groups = defaultdict(list)
    for run in runs:
        groups[getattr(run, field)].append(run)
    return dict(groups)


def by_solver(runs: Iterable[Run]) -> dict[str, list[Run]]:
    """The runs of each solver and thread count, with colred first."""
    order = sorted(runs, key=lambda run: (run.solver != "colred", run.solver, -run.threads))
    return grouped(order, "label")


def seconds_by_instance(runs: Iterable[Run]) -> dict[str, float]:
    """The geometric mean over the seeds, so that each instance weighs the same."""
    return {
        instance: statistics.geometric_mean(run.charged_seconds for run in group)
        for instance, group in grouped(runs, "instance").items()
    }
