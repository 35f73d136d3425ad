"""What is asked of the solvers, and the record of one run."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

from benchmarks.stopwatch import Timing

Verdict = Literal["right", "unchecked", "wrong", "limit", "error"]
"""`unchecked` is a count with no known value. The report holds it against the other solvers'."""


@dataclass(frozen=True)
class Task:
    name: str
    kind: Literal["solve", "count", "lll", "kz", "bkz", "basis"]
    """`lll` and `kz` time `colred reformulate` with that reduction; `basis` is LLL alone."""
    path: Path
    status: str = ""
    objective: str = ""
    """As in expected.tsv, where `~` marks a rounded value."""
    count: str = ""

    @property
    def is_matrix(self) -> bool:
        return not {".lp", ".mps"} & set(self.path.suffixes)


class Contender(NamedTuple):
    solver: str
    threads: int
    seed: int


@dataclass(frozen=True)
class Setup:
    """Where the programs are, and how long each may run."""

    limit: float
    solvediophant: str | None = None
    ortools_python: str | None = None
    fplll_strategies: str | None = None


class Outcome(NamedTuple):
    timing: Timing
    verdict: Verdict
    answer: str = ""
    note: str = ""
    nodes: int | str = ""


def failure(timing: Timing) -> Outcome | None:
    """The outcome of a run that hit the limit or did not end well."""
    if timing.timed_out:
        return Outcome(timing, "limit")
    if timing.exit_code:
        lines = timing.stderr.strip().splitlines()
        cause = next((line for line in reversed(lines) if "error" in line.lower()), " ".join(lines))
        return Outcome(timing, "error", note=f"exit code {timing.exit_code}: {cause[:150]}")
    return None
