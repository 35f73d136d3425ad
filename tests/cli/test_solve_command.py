import json
import re
import signal
import subprocess
import sys

import pytest

import colred
from colred.cli import commands, shortcut, solving
from colred.cli.app import run
from colred.files.json_text import loads
from colred.formats.reading import Reading
from colred.knapsack import FAMILIES
from colred.model import Problem
from tests.oracles import brute_force
from tests.solving import models

COINS = Problem.from_arrays([[2, 3, 5]], 20, 20, upper=6)
CHEAPEST = Problem.from_arrays([[2, 3]], 7, None, integer=[True, False], objective=[3, 5])
COMMAND = [sys.executable, "-m", "colred"]


@pytest.fixture
def save(tmp_path):
    def saved(problem):
        colred.write(problem, tmp_path / "model.lp")
        return str(tmp_path / "model.lp")

    return saved


@pytest.fixture
def cli(capsys):
    def call(*arguments):
        code = run([*map(str, arguments)])
        return code, *capsys.readouterr()

    return call


def test_json_has_the_contracts_keys_and_exact_numbers(cli, save):
    code, out, err = cli("solve", save(CHEAPEST), "--json")
    answer = json.loads(out)
    assert (code, err) == (0, "")
    assert {"engine", "nodes", "seconds"} <= set(answer)
    assert (answer["status"], answer["proof"], answer["count"]) == ("optimal", "exact", None)
    assert answer["objective"] == answer["bound"] == "32/3"
    assert answer["solution"] == {"x1": 3, "x2": "1/3"}


def test_the_text_says_what_was_found(cli, save):
    code, out, _ = cli("solve", save(CHEAPEST))
    assert code == 0
    assert "status: optimal" in out
    assert "objective: 32/3 (about 10.6666666667)" in out
    assert "x1 = 3\n" in out


def test_a_floating_point_claim_names_the_flag_for_a_proof(cli, save):
    _, out, _ = cli("solve", save(CHEAPEST), "--engine", "highs")
    assert "floating-point" in out
    assert "--require-proof" in out


def test_the_solution_and_the_certificate_verify(cli, save, tmp_path):
    model, solution, proof = save(CHEAPEST), tmp_path / "x.sol", tmp_path / "x.vipr"
    assert cli("solve", model, "-o", solution, "--certificate", proof)[0] == 0
    assert cli("verify", model, solution)[0] == cli("verify", model, proof)[0] == 0


def test_infeasible_is_an_answer_and_keeps_an_old_file(cli, save, tmp_path):
    old = tmp_path / "x.sol"
    old.write_text("old")
    code, out, err = cli("solve", save(Problem.from_arrays([[2, 4]], 3, 3)), "-o", old)
    assert (code, old.read_text()) == (0, "old")
    assert "status: infeasible" in out
    assert "was not written" in err


def test_a_limit_exits_with_3(cli, save):
    code, out, _ = cli("solve", save(COINS), "--count", "--json", "--time-limit", 0)
    assert (code, json.loads(out)["status"]) == (3, "limit")


def _listed(text):
    return sorted(tuple(map(int, line.split())) for line in text.splitlines() if line[0] != "#")


@pytest.mark.parametrize("problem", [COINS, Problem.from_arrays([[2, 3, 5]], 1, 1)])
def test_all_lists_each_solution_in_every_form(cli, save, tmp_path, problem):
    model, points, listing = save(problem), brute_force(problem), tmp_path / "all.txt"
    assert _listed(cli("solve", model, "--all")[1]) == points
    answer = json.loads(cli("solve", model, "--all", "--json")[1])
    assert sorted(tuple(solution.values()) for solution in answer["solutions"]) == points
    assert answer["count"] == len(points)
    for _ in range(2):
        out = cli("solve", model, "--all", "-o", listing, "--checkpoint", tmp_path / "saved")[1]
        assert _listed(listing.read_text()) == points
        assert f"count: {len(points)}" in out


def test_huge_integers_are_printed_in_full(cli, tmp_path):
    model, digits = tmp_path / "huge.lp", "7" * 5000
    model.write_text(f"Minimize\n x\nSubject To\n x >= {digits}\nGenerals\n x\nEnd\n")
    assert f"x = {digits}\n" in cli("solve", model)[1]
    assert loads(cli("solve", model, "--json")[1])["objective"] == 7 * (10**5000 - 1) // 9


def test_names_stay_text(cli, monkeypatch):
    problem = Problem.from_arrays([[1]], 1, 1, names=["[red]a\x1b[2J\nb"])
    monkeypatch.setattr(solving, "read_showing_progress", lambda *_: Reading(problem, [], ""))
    for options in ([], ["--all"]):
        assert "[red]a\\x1b[2J\\nb" in cli("solve", "any", *options)[1]


@pytest.mark.parametrize(
    ("text", "place"),
    [
        (None, "model.lp"),
        ("", "model.lp"),
        ("Minimize\n x\nSubject To\n c: x + y >=", "model.lp, line 4"),
        ("Minimize\n x\nSubject To\n c: x + * y >= 1\nEnd\n", "model.lp, line 4"),
    ],
)
def test_a_bad_file_gets_one_message_and_exit_code_2(cli, tmp_path, text, place):
    model = tmp_path / "model.lp"
    if text is not None:
        model.write_text(text)
    code, out, err = cli("solve", model)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert err.startswith("error: ")
    assert place in err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--count --all", "not both"),
        ("--engine simplex", "simplex"),
        ("--threads 0", "threads"),
        ("--threads two", "--threads"),
        ("--time-limit", "--time-limit"),
        ("--time-limit nan", "time limit"),
        ("--jsno", "--json"),
        ("-o MODEL", "would overwrite the model"),
        ("--certificate MODEL", "would overwrite the model"),
        ("-o MODEL/x.sol", "folder does not exist"),
        ("--output=", "name is empty"),
        ("--certificate -", "give a file name"),
        ("--checkpoint -", "ordinary file"),
    ],
)
def test_bad_usage_exits_with_2(cli, save, options, cause):
    model = save(COINS)
    code, out, err = cli("solve", model, *(w.replace("MODEL", model) for w in options.split()))
    assert (code, out) == (2, "")
    assert cause in err


def test_a_dash_sends_the_solution_file_to_standard_output(cli, save, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model = save(CHEAPEST)
    cli("solve", model, "-o", "a.sol")
    code, out, err = cli("solve", model, "-o", "-")
    assert (code, out) == (0, (tmp_path / "a.sol").read_text())
    assert err.startswith("status: optimal")
    assert json.loads(cli("solve", model, "-o", "-", "--json")[1])["status"] == "optimal"
    assert not (tmp_path / "-").exists()


def test_a_model_without_a_command_gets_a_hint(cli, save):
    model = save(COINS)
    code, _, err = cli(model)
    assert code == 2
    assert f"colred solve {model}" in err


def test_help_is_whole_and_names_arguments_plainly(cli):
    assert "...\n" not in cli("--help")[1].partition("Commands:")[2]
    for name in commands.COMMANDS:
        assert not re.search(r"[{}]|<str>|<list", cli(name, "--help")[1])
    assert set(FAMILIES) <= set(re.split(r"[\s,]+", cli("generate", "--help")[1]))


def test_a_fault_shows_no_traceback(cli, save, monkeypatch):
    monkeypatch.delenv("COLRED_TRACEBACK", raising=False)
    monkeypatch.setattr(solving, "solve", lambda *_, **__: 1 / 0)
    code, _, err = cli("solve", save(COINS))
    assert code == 1
    assert err.startswith("internal error: ZeroDivisionError")


def test_the_shortcut_parses_as_typer_does(monkeypatch):
    heard = []
    monkeypatch.setattr(solving, "run_solve", lambda **options: heard.append(options) or 0)
    samples = {"engine": "tree", "method": "none", "reduction": "kz", "floats": "meant"}
    lines = []
    for name, flag in solving.SOLVE_FLAGS.items():
        value = samples.get(name, "3")
        for option in flag.spellings:
            joined = [[f"{option}={value}"]] * option.startswith("--")
            lines += [[option]] if flag.kind is bool else [[option, value], *joined]
    commands.run_command(["solve", "-"])
    defaults, covered = heard.pop(), set()
    for line in lines:
        commands.run_command(["solve", *line, "-"])
        quick = shortcut.parse_plain_solve(["solve", *line, "-"])
        assert defaults | quick == heard.pop() != defaults
        covered |= set(quick)
    assert covered == set(defaults)


def test_help_and_version(cli):
    assert cli("--version")[:2] == (0, f"colred {colred.__version__}\n")
    page = cli("--help")[1]
    assert "--install-completion" in page
    for name in commands.COMMANDS:
        assert f"\n  {name} " in page
        assert cli(name, "--help")[1].startswith(f"Usage: colred {name}")
    assert cli()[0] == cli("slove")[0] == 2


def test_the_shell_completes_commands_and_options(cli, monkeypatch):
    monkeypatch.setenv("_COLRED_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", "colred solve --cert")
    monkeypatch.setenv("COMP_CWORD", "2")
    done = subprocess.run(COMMAND, capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["--certificate"]


def _start(*arguments):
    return subprocess.Popen(
        [*COMMAND, "solve", *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def test_a_closed_pipe_ends_a_listing_quietly(save):
    with _start(save(models.market_split(1, columns=30)), "--all", "--quiet") as process:
        assert process.stdout.readline().startswith("# x1 x2")
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (141, "")


def test_ctrl_c_exits_with_130(save):
    with _start(save(models.market_split(14))) as process:
        assert process.stderr.readline().startswith("[")  # the first line of progress
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
        assert "Traceback" not in process.stderr.read()
