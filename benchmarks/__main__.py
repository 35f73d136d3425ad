"""Runs the chosen suites, and writes the report."""

import compileall
import re
import sys
import tempfile
import warnings
from argparse import Namespace
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

import colred
from benchmarks import big_entries, reduction, solvers
from benchmarks.options import parse
from benchmarks.plot import plot_field, plot_rows
from benchmarks.report import disputed, markdown
from benchmarks.results import Run, append_run, read_runs
from benchmarks.suites import SUITES
from benchmarks.tasks import Contender, Outcome, Setup, Task
from colred.engines.outside.solvers import installed_solvers
from colred.model import ColredWarning


def main(arguments: list[str] | None = None) -> int:
    options = parse(arguments)
    options.output.mkdir(parents=True, exist_ok=True)
    # pip compiled the peers, but does not compile an editable install.
    compileall.compile_dir(Path(colred.__file__).parent, quiet=2)
    try:
        with warnings.catch_warnings(action="ignore", category=ColredWarning):
            for suite in options.suites:
                with tempfile.TemporaryDirectory() as folder:
                    _run_suite(suite, options, Path(folder))
    except KeyboardInterrupt:
        print("Interrupted. The same command goes on from here.", file=sys.stderr)
        return 130
    finally:
        runs = read_runs(options.output / "runs.csv")
        (options.output / "report.md").write_text(markdown(runs))
        if find_spec("matplotlib"):
            plot_rows(runs, options.output / "rows.png")
            plot_field(runs, options.output / "field.png")
    print(f"The report is {options.output / 'report.md'}")
    faults = [
        run for run in runs if run.solver in solvers.ENGINES and run.verdict in ("wrong", "error")
    ]
    return 1 if faults or disputed(runs) else 0


def _run_suite(name: str, options: Namespace, folder: Path) -> None:
    suite, log = SUITES[name], options.output / "runs.csv"
    limit = options.limit or suite.limit
    setup = Setup(limit, options.solvediophant, options.ortools_python, options.fplll_strategies)
    wanted = [s for s in ("colred", *suite.peers) if not options.solvers or s in options.solvers]
    wanted += [s for s in solvers.ENGINES if s in (options.solvers or ()) and s not in wanted]
    present = [solver for solver in wanted if _is_present(solver, name, setup)]
    done = {
        run.key
        for run in ([] if options.again else read_runs(log))
        if run.verdict != "error" and (run.verdict != "limit" or run.limit >= limit)
    }
    for task in suite.source(options.instances, folder):
        if not re.search(options.only, task.name):
            continue
        for contender in _contenders(task, present, options):
            if (name, task.name, *contender) in done:
                continue
            timing, verdict, answer, note, nodes = _measure(task, contender, setup, folder)
            figures = round(timing.seconds, 4), round(timing.cpu_seconds, 3), round(timing.peak_mb)
            run = Run(name, task.name, *contender, limit, *figures, verdict, answer, nodes, note)
            append_run(log, run)
            print(
                f"{task.name:33} {run.label:26}{run.seconds:9.2f} s  {verdict}  {note}", flush=True
            )


def _is_present(solver: str, suite: str, setup: Setup) -> bool:
    need = None
    if "fpylll" in SUITES[suite].peers:
        if not (setup.fplll_strategies and find_spec("fpylll")):
            need = "fpylll and --fplll-strategies"
    elif solver == "solvediophant":
        need = None if setup.solvediophant else "--solvediophant"
    elif solver == "cpsat":
        need = None if setup.ortools_python or find_spec("ortools") else "--ortools-python"
    elif solver not in solvers.ENGINES and solver not in installed_solvers():
        need = f'pip install ".[{solver}]"'
    if need:
        print(f"{suite}: {solver} is left out, as it needs {need}", file=sys.stderr)
    return need is None


def _contenders(task: Task, names: list[str], options: Namespace) -> Iterator[Contender]:
    """Seeds and thread counts that would make no difference to a solver are left out."""
    most = max(options.threads)
    for solver in names:
        if task.kind not in ("solve", "count"):
            yield Contender(solver, 1, 0)
        elif solver in solvers.MIP_SOLVERS and task.kind == "count":
            continue
        elif solver in solvers.ENGINES:
            for seed in range(options.seeds):
                yield from (Contender(solver, threads, seed) for threads in options.threads)
        elif solver == "fpylll":
            yield Contender(solver, 1, 0)
        elif solver == "solvediophant":
            yield Contender(solver, len(solvers.solvediophant_options(task, most)), 0)
        else:
            threads = 1 if solver == "scip" else most
            yield from (Contender(solver, threads, seed) for seed in range(options.peer_seeds))


def _measure(task: Task, contender: Contender, setup: Setup, folder: Path) -> Outcome:
    if task.kind == "bkz":
        run = reduction.run_reduction
    elif task.kind == "basis":
        run = big_entries.run_lll
    elif task.kind in ("lll", "kz"):
        run = solvers.run_reformulate
    else:
        own = dict.fromkeys(solvers.ENGINES, solvers.run_colred)
        own["solvediophant"] = solvers.run_solvediophant
        own["fpylll"] = big_entries.run_embedding
        run = own.get(contender.solver, solvers.run_mip)
    return run(task, contender, setup, folder)


if __name__ == "__main__":
    sys.exit(main())
