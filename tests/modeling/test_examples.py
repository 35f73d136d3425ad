import runpy
from pathlib import Path

import pytest

import colred
from colred.cli.app import run

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_the_generator_gives_up_its_seed(capsys):
    script = runpy.run_path(str(EXAMPLES / "generator.py"))
    assert int(capsys.readouterr().out, 16) == script["SECRET"]


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("solve alignment.smt2 --smt", "sat\n(objectives\n (objective 2757)\n)\n(\n  (define-fun"),
        ("solve committee.opb", "objective: 19"),
        ("solve plants.lp", "objective: 1550"),
        ("subset-sum invoices.csv --target 1.178,39", "3 of the 6 amounts"),
    ],
)
def test_the_files_give_their_answers(command, shown, capsys, monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    assert run(command.split()) == 0
    assert shown in capsys.readouterr().out


@pytest.mark.parametrize("name", ["alignment.smt2", "plants.lp"])
def test_helpers_stay_hidden_on_the_way_through_another_solver(name, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path(name).write_text((EXAMPLES / name).read_text().replace("Bounds", "Bounds\n north <= 500"))
    assert run(f"reformulate {name} -o new.lp --map map".split()) == 0
    assert run(["solve", "new.lp", "-o", "new.sol"]) == 0
    assert run(["postsolve", "map", "new.sol", "-o", "old.sol"]) == 0
    assert run(["verify", name, "old.sol"]) == 0
    capsys.readouterr()
    assert run(["postsolve", "map", "new.sol"]) == 0
    assert capsys.readouterr().out.split()[::2] == list(colred.read(name).names)
