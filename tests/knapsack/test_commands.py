import json

import pytest

from colred import knapsack
from colred.cli.app import run
from colred.formats import read
from colred.knapsack.experiment import rerun
from colred.model.numbers import format_number
from tests.knapsack.references import knapsack_of

EXAMPLE = "generate recipe1 --p 1,1 --r 1,-1 --u 6 --k 5 --M 20 -o"


@pytest.fixture
def colred(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(line, code=0):
        assert run(line.split()) == code
        captured = capsys.readouterr()
        return captured.err if code == 2 else captured.out

    return call


def test_every_public_name_loads():
    assert [name for name in knapsack.__all__ if not hasattr(knapsack, name)] == []


def test_help_names_every_family(colred):
    text = "".join(colred("generate --help").split())
    assert [family for family in knapsack.FAMILIES if family not in text] == []


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
def test_generate_states_parameters_and_split_in_the_file(colred, tmp_path, name):
    colred(f"{EXAMPLE} {name}")
    text = (tmp_path / name).read_text()
    assert "r = 1, -1" in text
    assert "p.x <= 5 or p.x >= 6" in text
    found = json.loads(colred(f"analyze {name} --json --direction 1,1"))
    assert found["split"] == {"direction": [1, 1], "k": 5}
    assert found["backbone"] == {"p": [1, 1], "M": 20, "r": [1, -1]}
    widths = [found[key] for key in ("min", "max", "width", "integer_width")]
    assert widths == ["106/21", "113/19", "359/399", 0]


def test_generate_takes_numbers_of_any_length(colred):
    colred(f"generate kp-eq --n 2 --M {format_number(10**4400)} -o long.lp")
    expected = knapsack.generate("kp-eq", n=2, M=10**4400).problem
    assert knapsack_of(read("long.lp")) == knapsack_of(expected)
    assert "Split: no point" in colred("analyze long.lp")


def test_frobenius(colred):
    assert colred("frobenius 6 9 20") == "43\n"
    assert colred("frobenius 101,102") == colred("frobenius 101, 102") == "10099\n"
    assert json.loads(colred("frobenius 6,9,20 --json")) == {"frobenius": 43}
    assert colred(f"frobenius 2 {format_number(10**5000 + 1)}") == "9" * 5000 + "\n"


def test_analyze_an_empty_relaxation(colred, tmp_path):
    (tmp_path / "empty.lp").write_text("min\n0 x\nst\nx + y <= -1\ngeneral\nx y\nend\n")
    found = json.loads(colred("analyze empty.lp --json --direction 1,1"))
    assert (found["relaxation_is_empty"], found["min"], found["integer_width"]) == (True, None, 0)


def test_analyze_exits_with_3_at_its_time_limit(colred):
    colred("generate market-split -o split.lp")
    assert "cut this analysis short" in colred("analyze split.lp --time-limit 1e-9", 3)


def test_study_counts_outcomes(colred, monkeypatch, tmp_path):
    monkeypatch.setattr(
        rerun, "run_cell", lambda _, cell, __: knapsack.StudyRun(*cell, "wrong", 1, 0)
    )
    monkeypatch.setattr(rerun, "write_chart", lambda *_: None)
    assert "0 solved, 0 at the time limit" in colred("study --quick --n 5")
    assert (tmp_path / "colred-study-quick" / "tables.md").exists()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("frobenius 4 6", "gcd of the weights is 2"),
        ("frobenius 12,223 12,224", "thousands separator"),
        ("generate recipe1 --p 1,001 --r 1,2 -o t.lp", "thousands separator"),
        ("frobenius 4 x", "entry 2 of the weights"),
        ("frobenius 3 5 --time-limit nan", "time limit"),
        ("generate todd --n 8 -o t.lp", "n is odd"),
        ("generate recipe1 --p 1,,1 --r 1,2,3 -o t.lp", "entry 2 of p"),
        ("analyze model.lp --direction 1,1,1", "3 entries"),
        ("analyze model.lp --direction 1,0.5", "must be an integer"),
        ("analyze model.lp --plot model.lp", "must end in"),
        ("study --pairs 0", "pairs must be at least 1"),
        ("study -o model.lp --quick", "cannot make the folder"),
    ],
)
def test_bad_input_is_explained(colred, line, message):
    colred(f"{EXAMPLE} model.lp")
    assert message in colred(line, 2)
