import runpy
from pathlib import Path

import pytest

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
