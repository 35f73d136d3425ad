"""Outside solvers from every kind of caller, and Ctrl-C."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import colred
from tests.solving import models
from tests.solving.running.processes import wait_for

ROOT = str(Path(__file__).parents[3])
ENDLESS = models.least_total_deviation(*models.split_rows(14, seed=1))

UNGUARDED = f"""
import multiprocessing, signal, sys, warnings
from concurrent.futures import ThreadPoolExecutor
sys.path.insert(0, {ROOT!r})
import colred
from colred.solving.portfolio import params
from tests.solving.models import set_cover

params.DENSE_SETUP = 1e3
def solve(seed):
    return colred.solve(set_cover(40, 30), seed=seed, threads=1).objective

before = list(warnings.filters), signal.getsignal(signal.SIGINT)
with ThreadPoolExecutor(2) as threads:
    values = list(threads.map(solve, range(2)))
with multiprocessing.get_context("fork").Pool(1) as pool:
    values += pool.map(solve, [0])
own = [rule for rule in warnings.filters if rule[2] is colred.ColredWarning]
print(*values, not own and signal.getsignal(signal.SIGINT) is before[1])
print(*{{"highspy", "pyscipopt", "ortools"}} & set(sys.modules))
"""


def test_from_a_script_with_no_guard_from_threads_and_from_a_forked_pool(tmp_path):
    (script := tmp_path / "script.py").write_text(UNGUARDED)
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=300)
    best = str(colred.solve(models.set_cover(40, 30), engine="tree").objective)
    assert done.stdout.split() == [best] * 3 + ["True"], done.stderr


def states(parent):
    """The state letter of each child of `parent`, or of every process."""
    found = {}
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, owner = stat.read_text().rpartition(")")[2].split()[:2]
        except OSError:
            continue
        if parent is None or int(owner) == parent:
            found[int(stat.parent.name)] = state
    return found


def start(tmp_path, *options):
    colred.write(ENDLESS, model := tmp_path / "endless.lp")
    command = [sys.executable, "-m", "colred", "solve", model, "--threads", "1", "-v", *options]
    return subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_no_child_outlives_a_killed_parent_even_while_paused(tmp_path):
    colred.write(models.set_cover(2000, 1000), model := tmp_path / "cover.lp")
    command = [sys.executable, "-m", "colred", "solve", model, "--threads", "1", "-q"]
    with subprocess.Popen(command) as parent:
        try:
            children = wait_for(lambda: "T" in (now := states(parent.pid)).values() and now)
        finally:
            parent.kill()
    wait_for(lambda: all(states(None).get(child, "Z") == "Z" for child in children))


def test_ctrl_c_prints_and_writes_the_best_solution(tmp_path):
    with start(tmp_path, "--json", "-o", tmp_path / "best.sol") as command:
        try:
            assert any(" solution " in line for line in command.stderr)
            command.send_signal(signal.SIGINT)
            out, _ = command.communicate(timeout=60)
        finally:
            command.kill()
    answer = json.loads(out)
    assert (command.returncode, answer["status"], answer["bound"]) == (130, "limit", 0)
    assert colred.verify(ENDLESS, tmp_path / "best.sol").objective == answer["objective"]


@pytest.mark.parametrize("options", [{}, {"engine": "tree"}, {"count": True}])
def test_the_keyboard_interrupt_carries_the_result(options):
    def interrupt(progress):
        if progress.best is not None or progress.count:
            os.kill(os.getpid(), signal.SIGINT)

    problem = models.market_split(3, columns=70) if options.get("count") else ENDLESS
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            colred.solve(problem, progress=interrupt, threads=1, **options)
    finally:
        signal.signal(signal.SIGINT, previous)
    result = caught.value.result
    assert result.status == "limit"
    assert colred.verify(problem, result.solution)
    assert result.seconds > 0
