"""The round trip through the real CBC, GLPK and lp_solve."""

import random
import shutil
import subprocess
import warnings
from dataclasses import replace
from pathlib import Path

import pytest

from colred.cli.app import run
from colred.formats import read_solution, write
from colred.model import ColredWarning, InputError, Problem
from colred.reformulation import postsolve, reformulate
from tests.oracles import brute_force

MAXIMUM = Problem.from_arrays(
    [[6001, 3998], [1, 2]], None, [24000, 6], objective=[5, 4], maximize=True
)
COMMANDS = {
    "cbc mps": "cbc e.mps solve solution e.sol",
    "cbc lp": "cbc e.lp solve solution e.sol",
    "glpk mps": "glpsol --freemps e.mps -o e.sol",
    "glpk lp": "glpsol --lp e.lp -w e.sol",
    "lp_solve mps": "lp_solve -S3 -fmps e.mps",
}


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with warnings.catch_warnings():
        warnings.simplefilter("error", ColredWarning)
        yield


def call(line):
    words = line.split()
    if not shutil.which(words[0]):
        pytest.skip(f"{words[0]} is not installed; .ci/run installs it")
    Path("e.sol").unlink(missing_ok=True)
    printed = subprocess.run(words, capture_output=True, text=True, timeout=20).stdout
    if words[0] == "lp_solve":
        Path("e.sol").write_text(printed)
    return Path("e.sol").read_text()


@pytest.mark.parametrize("route", COMMANDS)
def test_optima_come_back(route):
    rng = random.Random(0)
    for case in range(16):
        matrix = [[rng.randint(1, 99) for _ in range(4)] for _ in range(2)]
        sides = [sum(row[:3]) for row in matrix]
        problem = Problem.from_arrays(
            matrix,
            [sides[0] - case % 3 * 20, None],
            sides,
            lower=-1,
            upper=2.5,
            objective=[rng.randint(-9, 9) for _ in range(4)],
            offset=case - 9,
            maximize=case % 2,
        )
        change = reformulate(problem, method="auto" if case % 5 else "none")
        change.write(f"e.{route.split()[1]}", map="e.map", minimize=True)
        call(COMMANDS[route])
        best = (max if problem.maximize else min)(
            map(problem.objective_value, brute_force(problem))
        )
        assert postsolve("e.map", "e.sol").objective == best


@pytest.mark.parametrize("route", COMMANDS)
def test_each_solver_states_the_constant_as_we_do(route):
    write(replace(MAXIMUM, maximize=False, offset=759), f"e.{route.split()[1]}")
    assert " 759" in call(COMMANDS[route])


def test_a_maximisation_in_mps_warns_at_both_ends(capsys):
    write(MAXIMUM, "max.lp")
    line = ["reformulate", "max.lp", "-o", "e.mps", "--map", "e.map"]
    for extra, warning in ([], True), (["--minimize"], False):
        assert run(line + extra) == 0
        assert ("--minimize" in capsys.readouterr().err) == warning
        call(COMMANDS["cbc mps"])
        assert run(["postsolve", "e.map", "e.sol", "-o", "x.sol"]) == 0
        printed = capsys.readouterr()
        assert ("CBC ignores OBJSENSE" in printed.err) == warning
        assert ("objective: 19" in printed.out) != warning


@pytest.mark.parametrize("method", ["", "--nomip", "--nomip --interior"])
@pytest.mark.parametrize("style", ["-o", "-w"])
def test_the_styles_of_glpk(style, method):
    names = ["a_name_that_is_long", "B"]
    problem = Problem.from_arrays([[2, 0], [0, 1]], [6, -4], lower=-9, objective=1, names=names)
    write(problem, "e.lp")
    call(f"glpsol --lp e.lp {method} {style} e.sol")
    assert read_solution("e.sol", problem) == pytest.approx([3, -4], abs=1e-4)


@pytest.mark.parametrize("route", ["glpk mps", "glpk lp", "lp_solve mps"])
def test_a_file_without_a_solution(route):
    write(problem := Problem.from_arrays([[2]], 3, 3, upper=9), f"e.{route.split()[1]}")
    call(COMMANDS[route])
    with pytest.raises(InputError, match="holds no solution"):
        read_solution("e.sol", problem)


def test_values_that_glpk_rounded_are_refused():
    write(problem := Problem.from_arrays([[1]], 12345678, objective=1), "e.mps")
    call(COMMANDS["glpk mps"])
    with pytest.raises(InputError, match="rounded to six digits; use glpsol -w"):
        read_solution("e.sol", problem)
