import io
import sys
from fractions import Fraction

import pytest

from colred.cli.progress import describe, show_progress
from colred.solving.running import Progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def terminal(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    return Terminal()


@pytest.mark.parametrize(
    ("facts", "text"),
    [
        ({}, "[3.0 s] searching"),
        (
            {"nodes_per_second": 5.2e7, "count": 1, "share_done": 0.4567, "seconds_left": 9000},
            "[3.0 s] searching: 52 million nodes/s, 1 solution, 45.6% done, about 2.5 h left",
        ),
        (
            {"workers": 0, "trials": 1200, "seconds_to_solution": 1e30},
            "[3.0 s] searching: 0 workers, 1,200 trials, a solution expected in 3e+22 years",
        ),
        (
            {"seconds_to_solution": 30, "share_done": 0.0, "seconds_left": 1e18},
            "[3.0 s] searching: a solution expected in 30 s",
        ),
        (
            {"best": -120, "bound": Fraction(-1000, 3)},
            "[3.0 s] searching: best -120, bound ~-333.333333333",
        ),
        (
            {"share_done": 1.0, "seconds_left": 5},
            "[3.0 s] searching: 99.9% ruled out, about 5.0 s left if there is no solution",
        ),
        ({"best": 10**5000 + 1}, "[3.0 s] searching: best ~1.00000000000e+5000"),
    ],
)
def test_a_line_says_what_is_known(facts, text):
    assert describe(Progress(phase="searching", seconds=3, **facts)) == text


def test_a_log_gets_few_plain_lines(capsys):
    with show_progress() as show:
        for tick in range(4 * 3600):
            show(Progress(phase="searching", seconds=tick / 4))
    out, err = capsys.readouterr()
    assert out == ""
    assert err.splitlines()[:3] == ["[1.5 s] searching", "[3.0 s] searching", "[6.0 s] searching"]
    assert len(err.splitlines()) == 14


def test_a_terminal_gets_a_live_display_once_the_run_is_long(terminal, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal)
    with show_progress() as show:
        show(Progress(phase="reducing", seconds=0.5))
        assert terminal.getvalue() == ""
        show(Progress(phase="[red]searching", seconds=2, share_done=0.5))
    assert "[2.0 s] [red]searching: 50.0% ruled out" in terminal.getvalue()
    assert terminal.getvalue().endswith("\x1b[2K")  # erased
    assert sys.stderr is terminal


def test_a_terminal_with_other_output_gets_plain_lines(terminal, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal)
    with show_progress(live=False) as show:
        show(Progress(phase="searching", seconds=2))
    assert terminal.getvalue() == "[2.0 s] searching\n"


def test_quiet_has_no_callback():
    with show_progress(quiet=True) as show:
        assert show is None
