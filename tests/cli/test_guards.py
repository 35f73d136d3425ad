"""The command says what it read, and loses nothing through a slip on its line."""

import json
import shlex
from pathlib import Path

import pytest

from colred.cli import reading
from colred.cli.app import run
from colred.cli.commands import COMMANDS, EXAMPLES
from colred.model import InputError
from colred.model.arguments import duration

MODEL = "Maximize\n 120.50 a + 42.10 b + c\nSubject To\n a + c <= 1\nBinary\n a\nBounds\n b <= 1\n"
MODEL += "General\n c\nEnd\n"


@pytest.fixture(autouse=True)
def colred(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("m.lp").write_text(MODEL)

    def call(line, code=0):
        assert run(shlex.split(line)) == code
        return "".join(capsys.readouterr())

    return call


def test_it_says_what_it_read_and_shows_decimals(colred):
    printed = colred("solve m.lp -o s --time-limit 5m")
    assert "\nmodel: 1 row; 1 binary, 1 integer and 1 continuous variables\n" in printed
    assert "\nobjective: 162.6\n" in printed
    assert "objective is 162.6." in colred("verify m.lp s")
    answer = json.loads(colred("solve m.lp --json"))
    assert answer["objective"] == "813/5"
    assert answer["model"] == {
        "rows": 1,
        "binary": 1,
        "integer": 1,
        "continuous": 1,
        "conditions": 0,
    }


@pytest.mark.parametrize(
    ("text", "option", "remark"),
    [
        ("min x + y\nst\n 3x + 5y = 19\nend\n", "", "no integer variables"),
        ("1 2\n3 5 19\n", "", "are 0/1"),
        ("1 3\n19.99 0.2 33.33 53.519999999999996\n", "--floats meant", "status: feasible"),
        ("1 3\n19.99 0.2 33.33 53.519999999999996\n", "--tolerance 1e-9", "tolerance: 1e-09"),
    ],
)
def test_what_the_answer_rests_on(colred, text, option, remark):
    Path("typed").write_text(text)
    assert remark in colred(f"solve typed {option}")


def test_the_status_follows_a_long_solution(colred):
    Path("long").write_text("1 40\n" + "1 " * 40 + "40\n")
    printed = colred("solve long")
    assert printed.splitlines()[-2].startswith("status: feasible")
    Path("saved").write_text(printed)
    assert "Verified" in colred("verify long saved")


@pytest.mark.parametrize("text", [MODEL, "1 2\n3 5 19\n", "max x\nst x^2 <= 1\nSubject To\n"])
def test_a_model_is_never_overwritten(colred, text):
    Path("other").write_text(text)
    assert "-o would overwrite this model" in colred("solve m.lp -o other", 2)
    assert Path("other").read_text() == text


def test_an_old_solution_or_listing_is_overwritten(colred):
    Path("whole").write_text("1 3\n1 1 1 2\n")
    for line in ["solve whole -o s", "solve whole --all -o s", "solve m.lp -o s"] * 2:
        colred(line)


@pytest.mark.parametrize(
    "line",
    [
        "solve m.lp -o --json",
        "solve m.lp --certificate -q",
        "reformulate m.lp -o e.lp --map --json",
    ],
)
def test_a_flag_is_no_file_name(colred, line):
    assert "needs a file name" in colred(line, 2)
    assert [path.name for path in Path().iterdir()] == ["m.lp"]


def test_times(colred):
    texts = ["90", "1e3", "1.5s", "5m", "2 Hours", "1h30m", "250ms"]
    assert list(map(duration, texts)) == [90, 1000, 1.5, 300, 7200, 5400, 0.25]
    for text in ("", "m", "5 months", "1:30", "-5m"):
        with pytest.raises(InputError):
            duration(text)
    assert "such as 30s, 5m" in colred("solve m.lp --time-limit soon", 2)


@pytest.mark.parametrize("name", COMMANDS)
def test_each_help_has_an_example_of_real_options(colred, name):
    usage, example = colred(f"{name} --help").split("Example:")
    assert example.strip() == f"colred {name} {EXAMPLES[name]}"
    assert all(word in usage for word in example.split() if word.startswith("-"))


def test_reading_shows_progress(colred, monkeypatch):
    monkeypatch.setattr(reading, "SILENT_SECONDS", 0)
    Path("rows").write_text("1 2\n3 5 8\n")
    assert "reading the model" in colred("solve rows")
    assert "reading the model" not in colred("solve rows -q")


def test_a_table_is_not_overwritten_but_our_own_output_is(colred):
    Path("bills.csv").write_text(table := "Invoice,Amount\nA,120.50\nB,75.25\nC,3\n")
    Path("other.csv").write_text(table)
    for line in ("solve m.lp", "subset-sum bills.csv --target 78.25"):
        assert "would overwrite" in colred(f"{line} -o other.csv", 2)
        colred(f"{line} -o out.csv")
        colred(f"{line} -o out.csv")
    assert Path("other.csv").read_text() == table


def test_each_command_takes_the_option_that_the_noise_warning_names(colred):
    Path("noisy").write_text("1 3\n19.99 0.2 33.33 53.519999999999996\n")
    Path("ones").write_text("1 1 1\n")
    assert "--floats meant" in colred("verify noisy ones", 1)
    for line in ("verify noisy ones", "analyze noisy", "reformulate noisy -o easy.lp"):
        assert "infeasible" not in colred(f"{line} --floats meant")
