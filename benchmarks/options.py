"""The command line of the benchmark."""

import argparse
import glob
import os
import shutil
from pathlib import Path

from benchmarks.solvers import ENGINES, MIP_SOLVERS
from benchmarks.suites import SUITES

_DESCRIPTION = """\
Run colred and its peers on the same instances, one run at a time, and check every answer.
Each run is appended to runs.csv in the output folder, and is not repeated when the command is
given again, unless it ended in an error or at a lower limit. Then report.md and the plots are
rewritten from all the runs there. The exit code is 1 if colred gave a wrong answer or an error."""


def parse(arguments: list[str] | None) -> argparse.Namespace:
    suites = "".join(
        f"\n  {name:16}{suite.title} (limit {suite.limit:g} s)" for name, suite in SUITES.items()
    )
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description=_DESCRIPTION,
        epilog=f"suites:{suites}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help="suites, or all; with none, only the report")
    add("-o", "--output", type=Path, default="build/benchmark", metavar="FOLDER")
    add("--only", default="", metavar="REGEX", help="the instances whose name matches")
    add(
        "--solvers",
        nargs="+",
        choices=[*ENGINES, "solvediophant", *MIP_SOLVERS, "fpylll"],
        metavar="NAME",
        help="of colred, its engines tree and enumerate, solvediophant, highs, scip, gurobi, "
        "cplex, cpsat and fpylll (default: colred and the peers of the suite)",
    )
    add("--seeds", type=_positive, default=3, metavar="N", help="seeds for colred (default 3)")
    add("--peer-seeds", type=_positive, default=1, metavar="N", help="for MIP peers (default 1)")
    add(
        "--threads",
        type=_positive,
        nargs="+",
        default=[os.cpu_count() or 1],
        metavar="N",
        help="colred runs with each, and peers with the most (default: all cores)",
    )
    add("--limit", type=_seconds, metavar="S", help="seconds for each run (default: the suite's)")
    add("--again", action="store_true", help="repeat runs that are already recorded")
    add(
        "--instances",
        type=lambda folder: Path(_existing(folder)),
        default=os.environ.get("COLRED_INSTANCES") or None,
        metavar="FOLDER",
        help="outside instances, with expected.tsv (default: $COLRED_INSTANCES)",
    )
    add("--solvediophant", type=_program, metavar="PROGRAM", help="its sd2 binary")
    add("--ortools-python", type=_program, metavar="PYTHON", help="an interpreter with OR-Tools")
    add(
        "--fplll-strategies",
        type=_existing,
        default=next(iter(glob.glob("/usr/share/*fplll*/strategies/default.json")), None),
        metavar="FILE",
        help="fplll's default.json, which fpylll's wheel lacks (Debian: libfplll8-data)",
    )
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.suites if name not in (*SUITES, "all")]:
        parser.error(f"unknown suite {unknown[0]}: choose from {', '.join(SUITES)}, all")
    if "all" in options.suites:
        options.suites = list(SUITES)
    return options


def _positive(text: str) -> int:
    if not text.isdigit() or not int(text):
        raise argparse.ArgumentTypeError(f"{text} is not a positive whole number")
    return int(text)


def _seconds(text: str) -> float:
    if not 0 < float(text) < 1e8:
        raise argparse.ArgumentTypeError(f"{text} is not a positive number of seconds")
    return float(text)


def _existing(path: str) -> str:
    if not os.path.exists(path):
        raise argparse.ArgumentTypeError(f"{path} does not exist")
    return os.path.abspath(path)


def _program(name: str) -> str:
    if not (path := shutil.which(name)):
        raise argparse.ArgumentTypeError(f"{name} is not a program")
    return os.path.abspath(path)
