"""What a run says of itself."""

import re

import colred
from colred.solving.running import reporter
from tests.solving import models

DEVIATIONS = models.least_total_deviation(*models.split_rows(4, seed=2, columns=22, off_by=50))


def test_the_log_names_each_decision_and_who_found_what(capsys):
    best = colred.solve(DEVIATIONS, verbose=True).objective
    out, log = capsys.readouterr()
    assert not out
    for line in (
        r"next [\d.]+ s: probing .*share",
        f"solution {best} by \\w",
        "bound 0 by presolve",
    ):
        assert re.search(line, log)
    colred.solve(DEVIATIONS)
    assert capsys.readouterr() == ("", "")


def test_a_window_is_never_shown_as_the_whole_run(monkeypatch):
    monkeypatch.setattr(reporter, "INTERVAL", 0)
    seen = []
    result = colred.solve(DEVIATIONS, engine="enumerate", threads=1, progress=seen.append)
    assert any("enumeration in a window" in progress.phase for progress in seen)
    assert {(progress.share_done, progress.seconds_left) for progress in seen} == {(None, None)}
    assert all(progress.bound is None or progress.bound <= result.objective for progress in seen)
