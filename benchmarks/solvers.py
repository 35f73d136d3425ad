"""Runs colred or a peer on a model, and judges the answer."""

import gzip
import json
import lzma
import re
import shutil
import sys
from pathlib import Path
from typing import Any

from benchmarks.judge import fault, load
from benchmarks.stopwatch import Timing, time_commands
from benchmarks.tasks import Contender, Outcome, Setup, Task, failure
from colred.formats import write

MIP_SOLVERS = ("highs", "scip", "gurobi", "cplex", "cpsat")
ENGINES = {"colred": "auto", "tree": "tree", "enumerate": "enumerate"}
MIP_SCRIPT = str(Path(__file__).parent / "peers" / "mip.py")
_COLRED = shutil.which("colred", path=Path(sys.executable).parent)
COLRED = [_COLRED] if _COLRED else [sys.executable, "-m", "colred"]
# The quickest that solvediophant's notes give for each design.
_DESIGN_OPTIONS = {
    "KM_PSL_2_23_7_8": "-bkz -beta30 -lds20",
    "n8_282": "-c10000 -bkz -beta30 -lds20",
    "KM_C11Id2X_t3_k4": "-c10000 -bkz -beta48 -lds20",
    "arc_105_9_q13": "-bkz -beta30 -lds10",
    "arc_28_3_q17": "-bkz -beta60 -lds20",
    "qgdd_8_4_2_20_2": "-bkz -beta48 -lds10",
    "unitals_v1": "-bkz -beta32 -lds20",
    "4_18_9_56": "-bkz -beta150 -lds10",
    "qdesign_2_8_4_217_q2": "-c1000 -bkz -beta60 -lds20",
}


def run_colred(task: Task, contender: Contender, setup: Setup, folder: Path) -> Outcome:
    command = [*COLRED, "solve", str(task.path), "--json", "--engine", ENGINES[contender.solver]]
    command += ["--threads", str(contender.threads), "--seed", str(contender.seed)]
    timing = time_commands([command + ["--count"] * (task.kind == "count")], setup.limit, folder)
    if failed := failure(timing):
        return failed
    result = json.loads(timing.stdout)
    if task.kind == "count":
        outcome = _judge_count(task, timing, str(result["count"]))
    else:
        outcome = _judge(task, timing, result, exact=True)
    note = outcome.note or f"{result['engine']}, {result['proof'] or 'a solution'}"
    return outcome._replace(note=note, nodes=result["nodes"])


def run_reformulate(task: Task, contender: Contender, setup: Setup, folder: Path) -> Outcome:
    """Only `reformulate` is timed. Stock HiGHS and `postsolve` then give the answer and nodes."""
    command = [*COLRED, "reformulate", str(task.path), "-o", "easy.lp", "--map", "easy.map"]
    timing = time_commands([[*command, "--reduction", task.kind]], setup.limit, folder)
    if failed := failure(timing):
        return failed
    highs = [sys.executable, MIP_SCRIPT, "highs", "easy.lp", "1", str(contender.seed)]
    solving = time_commands([highs], setup.limit, folder)
    if failed := failure(solving):
        return failed._replace(timing=timing, note=f"in HiGHS {failed.note}")
    result = _last_line(solving)
    if result["solution"] is not None:
        lines = (f"{name} {value}\n" for name, value in result["solution"].items())
        (folder / "easy.sol").write_text("".join(lines))
        postsolve = [*COLRED, "postsolve", "easy.map", "easy.sol", "--json"]
        mapping = time_commands([postsolve], setup.limit, folder)
        if failed := failure(mapping):
            return failed._replace(timing=timing, note=f"in postsolve {failed.note}")
        result["solution"] = _last_line(mapping)["solution"]
    return _judge(task, timing, result, exact=True)


def run_mip(task: Task, contender: Contender, setup: Setup, folder: Path) -> Outcome:
    solver, threads, seed = contender
    path, names = file_for(task, solver, folder)
    python = (solver == "cpsat" and setup.ortools_python) or sys.executable
    command = [python, MIP_SCRIPT, solver, str(path), str(threads), str(seed)]
    timing = time_commands([command], setup.limit, folder)
    if failed := failure(timing):
        return failed
    result = _last_line(timing)
    if not re.search("optimal|infeasible|unbounded|inforunbd", result["status"]):
        return Outcome(timing, "error", note=result["status"])
    if result["solution"] is not None:
        result["solution"] = {names.get(name, name): x for name, x in result["solution"].items()}
    return _judge(task, timing, result, exact=False)


def file_for(task: Task, solver: str, folder: Path) -> tuple[Path, dict[str, str]]:
    """A file that the solver reads, made off the clock, and the model's name for each new one."""
    opener = {".gz": gzip.open, ".xz": lzma.open}.get(task.path.suffix, open)
    suffix = ".mps" if ".mps" in task.path.suffixes else ".lp"
    with opener(task.path, "rb") as stream:
        content = stream.read()
    # OR-Tools reads no CPLEX-style LP, and the others disagree on an LP file without `End`.
    irregular = solver == "cpsat" or not content.rstrip().lower().endswith(b"end")
    if task.is_matrix or (suffix == ".lp" and irregular):
        problem, path = load(task), folder / "model.mps"
        return path, dict(zip(write(problem, path), problem.names, strict=True))
    (path := folder / f"model{suffix}").write_bytes(content)
    return path, {}


def run_solvediophant(task: Task, contender: Contender, setup: Setup, folder: Path) -> Outcome:
    path = task.path
    if path.suffix == ".xz":
        # With `cutafter` it would print only a part of its solution, which cannot be checked.
        text = re.sub(rb"% cutafter.*\n", b"", lzma.decompress(task.path.read_bytes()))
        (path := folder / path.stem).write_bytes(text)
    commands = [
        [setup.solvediophant, *options.split(), f"-osolutions{number}", str(path)]
        for number, options in enumerate(solvediophant_options(task, contender.threads))
    ]
    timing = time_commands(commands, setup.limit, folder)
    # Its exit code says where it stopped, and is not 0 after a solution.
    if timing.timed_out:
        return Outcome(timing, "limit")
    if task.kind == "count":
        if total := re.search(r"Total number of solutions: (\d+)", timing.stderr):
            return _judge_count(task, timing, total[1])
    elif values := re.findall(r"\d+", timing.stdout.strip().partition("\n")[0]):
        solution = dict(zip(load(task).names, values, strict=False))
        return _judge(task, timing, {"status": "feasible", "solution": solution}, exact=True)
    return failure(timing) or Outcome(timing, "error", note="it ended without an answer")


def solvediophant_options(task: Task, threads: int) -> list[str]:
    """Its author's settings for a design, or else for QOBLIB, where he races two."""
    if task.kind == "count":
        return ["-bkz -beta40 -silent"]
    if task.name in _DESIGN_OPTIONS:
        return [f"{_DESIGN_OPTIONS[task.name]} -t1"]
    largest = max(abs(value) for row in load(task).rows for _, value in row.terms)
    race = ["-bkz -beta40 -lds20 -t1", "-bkz -beta40 -t1"]
    if largest <= 50:
        race.insert(0, "-bkz -beta56 -tours20 -lds20 -t1")
    return race[: min(threads, 2)]


def _last_line(timing: Timing) -> dict[str, Any]:
    return json.loads(timing.stdout.splitlines()[-1])


def _judge(task: Task, timing: Timing, result: dict[str, Any], *, exact: bool) -> Outcome:
    found = fault(task, result["status"], result["solution"], exact=exact)
    verdict = "wrong" if found else "right"
    return Outcome(timing, verdict, result["status"], found or "", result.get("nodes", ""))


def _judge_count(task: Task, timing: Timing, count: str) -> Outcome:
    if not task.count:
        return Outcome(timing, "unchecked", count)
    if count == task.count:
        return Outcome(timing, "right", count)
    return Outcome(timing, "wrong", count, f"counted {count}, not {task.count}")
