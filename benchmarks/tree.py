"""Measures the tree beside its peers, and prints Markdown. Run `python -m benchmarks.tree --help`.

It needs two idle cores, the outside instances, and the packages of Gurobi, CPLEX, SCIP, OR-Tools
and Z3. Every answer that is not cut off is checked.
"""

import argparse
import json
import lzma
import math
import os
import re
import shutil
import statistics
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import colred
from benchmarks.judge import fault
from benchmarks.solvers import COLRED, MIP_SCRIPT, MIP_SOLVERS, file_for
from benchmarks.stopwatch import time_commands
from benchmarks.suites import SUITES
from benchmarks.tasks import Task
from colred.lattice.cache import STAGES

PEERS = ("gurobi", "cplex", "scip")
_CERTIFIED = "(no)?struct_b_02|mknap.*|gen-ip054|cut-lemma.*|drum-latency|lseu|stein27|egout"
Lines = Iterator[Sequence[object]]
"""A table, with its header first."""


class Run(NamedTuple):
    verdict: str
    """`right`, `wrong`, `limit`, or `none` if the solver refuses the model."""
    seconds: float
    """Of the whole command."""
    own_seconds: float = math.inf
    """As the solver counts them, once it is loaded."""
    nodes: int = 0
    gap: float = math.inf
    peak_mb: float = 0

    @property
    def rate(self) -> float:
        return self.nodes / self.own_seconds

    def __str__(self) -> str:
        if self.verdict == "limit" and self.gap < math.inf:
            return f"gap {self.gap:.2%}"
        return f"{self.seconds:.2f} s" if self.verdict == "right" else self.verdict


class Bench:
    def __init__(self, options: argparse.Namespace, folder: Path) -> None:
        self.options, self.folder = options, folder

    def tasks(self, pattern: str) -> Iterator[Task]:
        for suite in ("field", "pitfalls", "frobenius", "miplib3"):
            for task in SUITES[suite].source(self.options.instances, self.folder):
                name = task.name.rpartition("/")[2]
                if re.fullmatch(pattern, name) and re.search(self.options.only, name):
                    yield Task(name, task.kind, task.path, task.status, task.objective, task.count)

    def colred(self, task: Task, limit: float, *more: str) -> Run:
        command = [*COLRED, "solve", str(task.path), "--json", "--time-limit", str(limit)]
        command += ["--seed", str(self.options.seed), *["--count"] * (task.kind == "count")]
        timing = time_commands([[*command, *more]], limit + 10, self.folder)
        result = json.loads(timing.stdout)
        if result["status"] == "limit":
            verdict = "limit"
        elif task.kind == "count":
            verdict = "right" if str(result["count"]) == task.count else "wrong"
        else:
            found = fault(task, result["status"], result["solution"], exact=True)
            verdict = "wrong" if found else "right"
        gap = _gap(result["objective"], result["bound"])
        return Run(verdict, timing.seconds, result["seconds"], result["nodes"], gap, timing.peak_mb)

    def peer(self, solver: str, task: Task, limit: float, threads: int = 2) -> Run:
        path, names = file_for(task, solver, self.folder)
        command = [sys.executable, MIP_SCRIPT, solver, str(path), str(threads)]
        command += [str(self.options.seed), str(limit)]
        timing = time_commands([command], limit + 3, self.folder)
        if timing.timed_out or timing.exit_code:
            return Run("limit" if timing.timed_out else "none", timing.seconds)
        result = json.loads(timing.stdout.splitlines()[-1])
        verdict, point = "limit", result["solution"]
        if re.search("optimal|infeasible|unbounded", result["status"]):
            point = point and {names.get(name, name): x for name, x in point.items()}
            verdict = "wrong" if fault(task, result["status"], point, exact=False) else "right"
        gap = _gap(*result["ends"] or (None, None))
        return Run(verdict, timing.seconds, result["seconds"], result["nodes"], gap)

    def z3(self, task: Task, limit: float) -> Run:
        """On the SMT-LIB file that the model was converted from, if there is one."""
        program = shutil.which("z3", path=Path(sys.executable).parent)
        path = next(task.path.parent.glob(f"{task.name}.smt2*"), None)
        if path is None or program is None:
            return Run("none", 0)
        if path.suffix == ".xz":
            text = lzma.decompress(path.read_bytes())
            (path := self.folder / path.stem).write_bytes(text)
        timing = time_commands([[program, str(path)]], limit, self.folder)
        is_right = timing.stdout.split()[:1] == ["sat" if task.status == "feasible" else "unsat"]
        return Run("limit" if timing.timed_out else ("wrong", "right")[is_right], timing.seconds)


def _gap(value: str | float | None, bound: str | float | None) -> float:
    if value is None or bound is None:
        return math.inf
    return float(abs(Fraction(value) - Fraction(bound)) / (abs(Fraction(value)) or 1))


def rates(bench: Bench) -> Lines:
    """Nodes a second, over at most 4 s. The tree's are medians of three runs."""
    yield "model", "CPLEX, 1 thread", "tree, 1 thread", "ratio", "tree, 2 threads", "speed-up"
    for task in bench.tasks("gen-ip.*"):
        peer = bench.peer("cplex", task, 4, threads=1).rate
        rounds = [
            [bench.colred(task, 4, "--engine", "tree", "--threads", n).rate for n in "12"]
            for _ in range(3)
        ]
        one, two = map(statistics.median, zip(*rounds, strict=True))
        ratio, gain = f"{one / peer:.0f}", f"{two / one:.2f}"
        yield task.name, f"{peer:,.0f}", f"{one:,.0f}", ratio, f"{two:,.0f}", gain


def _beside_peers(bench: Bench, pattern: str, limit: float, with_z3: bool = False) -> Lines:
    yield "model", "colred", "its peak MB", *PEERS, *["z3"] * with_z3
    for task in bench.tasks(pattern):
        own = bench.colred(task, limit, "--threads", "2")
        peers = [bench.peer(solver, task, limit) for solver in PEERS]
        peers += [bench.z3(task, limit)] if with_z3 else []
        yield task.name, own, round(own.peak_mb), *peers


def optima(bench: Bench) -> Lines:
    """Time to a proof, or the gap after 10 s."""
    return _beside_peers(bench, "gen-ip.*|mknap.*", 10)


def unbounded(bench: Bench) -> Lines:
    """Unbounded and badly scaled models, with a limit of 5 s."""
    return _beside_peers(bench, "unbounded-(50|75|100).*|cut-lemma.*|drum-latency", 5, True)


def counts(bench: Bench) -> Lines:
    """Counts."""
    yield "model", "points", "colred", "its peak MB"
    for task in bench.tasks("prob1_1|mountExample2"):
        run = bench.colred(task, 10, "--threads", "2")
        yield task.name, f"{int(task.count):,}", run, round(run.peak_mb)


def _loaded_seconds(task: Task, **options: object) -> float:
    """The second of two solves in this process, of which the first loads what is needed."""
    for _ in range(2):
        STAGES.clear()  # or the second would reuse the lattices of the first
        began = time.perf_counter()
        result = colred.solve(colred.read(task.path), **options)
        seconds = time.perf_counter() - began
        if found := fault(task, result.status, result.solution, exact=True):
            raise SystemExit(f"{task.name}: {found}")
    return seconds


def frobenius(bench: Bench) -> Lines:
    """The first two Frobenius knapsacks of each family, without start-up."""
    tasks, limit = [*bench.tasks("(no)?struct_._0[12]")], bench.options.limit or 8
    own = statistics.geometric_mean(_loaded_seconds(task, threads=2) for task in tasks)
    yield "solver", "geometric mean", "ratio", "at the limit", "wrong"
    yield "colred", f"{own:.3f} s", 1, 0, 0
    for solver in bench.options.peers or (*PEERS, "cpsat"):
        runs = [bench.peer(solver, task, limit) for task in tasks]
        verdicts = [run.verdict for run in runs]
        charged = (run.own_seconds if run.verdict == "right" else limit for run in runs)
        mean = statistics.geometric_mean(charged)
        yield solver, f"{mean:.2f} s", round(mean / own), *map(verdicts.count, ("limit", "wrong"))


def certificates(bench: Bench) -> Lines:
    """The whole command with `--engine tree` on one thread, without a certificate and with one."""
    yield "model", "search", "with a certificate", "ratio", "file MB", "peak MB", "viprchk"
    path, options = bench.folder / "proof.vipr", ("--engine", "tree", "--threads", "1")
    for task in bench.tasks(_CERTIFIED):
        plain = bench.colred(task, 60, *options)
        proven = bench.colred(task, 60, *options, "--certificate", str(path))
        check = "not run"
        if proven.verdict == "right" and (program := os.environ.get("COLRED_VIPRCHK")):
            output = time_commands([[program, str(path)]], 120, bench.folder).stdout
            check = "accepts" if "Successfully verified" in output else "does not accept"
        size = path.stat().st_size / 1e6 if proven.verdict == "right" else math.nan
        ratio = f"{proven.seconds / plain.seconds:.1f}"
        yield task.name, plain, proven, ratio, f"{size:.1f}", round(proven.peak_mb), check


TABLES: dict[str, Callable[[Bench], Lines]] = {
    table.__name__: table for table in (rates, optima, unbounded, counts, frobenius, certificates)
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.tree", description=__doc__)
    parser.add_argument("tables", nargs="+", choices=TABLES)
    parser.add_argument("--only", default="", metavar="REGEX", help="the models that match")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--limit", type=float, metavar="S", help="for frobenius (default 8)")
    parser.add_argument("--peers", nargs="+", choices=MIP_SOLVERS, help="for frobenius")
    folder = os.environ.get("COLRED_INSTANCES")
    parser.add_argument("--instances", type=lambda name: Path(name).resolve(), default=folder)
    options = parser.parse_args()
    warnings.simplefilter("ignore", colred.ColredWarning)
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.tables:
            print(f"\n{TABLES[name].__doc__}\n")
            for number, cells in enumerate(TABLES[name](Bench(options, Path(scratch)))):
                print("|", " | ".join(map(str, cells)), "|", flush=True)
                if not number:
                    print("|---" * len(cells) + "|")


if __name__ == "__main__":
    main()
