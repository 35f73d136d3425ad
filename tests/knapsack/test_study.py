import csv
import shutil
from pathlib import Path

import pytest

from colred.knapsack import generate, study
from colred.knapsack.experiment import rerun, solves
from colred.knapsack.experiment.plan import cells
from colred.knapsack.experiment.record import StudyRun
from colred.model import ColredWarning, InputError, Status

SMALL = {"n": 4, "M": 1000, "pairs": 1, "time_limit": 600}


def test_small_study_from_end_to_end(tmp_path):
    runs = study(tmp_path, **SMALL | {"n": 3, "M": 100})
    assert [run.cell for run in runs] == list(cells(1))
    assert {run.outcome for run in runs if run.column == "colred" or "space" in run.column} == {
        "solved"
    }
    with open(tmp_path / "runs.csv", newline="") as stream:
        lines = list(csv.DictReader(stream))
    assert [int(line["nodes"]) for line in lines] == [run.nodes for run in runs]
    first = generate("dkp-infeas", seed=int(lines[0]["seed"]), n=3, M=100)
    assert int(lines[0]["beta1"]) == first.parameters["beta1"]
    assert (tmp_path / "tables.md").read_text(encoding="utf-8").count("## Table") == 3
    assert (tmp_path / "nodes.png").read_bytes().startswith(b"\x89PNG")


@pytest.fixture
def solved_cells(monkeypatch):
    """Replaces every solve by one that hits the limit, and lists the solves."""
    made = []

    def run_cell(design, cell, process):
        made.append(cell)
        return StudyRun(*cell, "limit", 1234, 0.0)

    monkeypatch.setattr(rerun, "run_cell", run_cell)
    monkeypatch.setattr(rerun, "write_chart", lambda *_: None)
    return made


def test_resumes_where_it_stopped(tmp_path, solved_cells):
    def interrupt(run, done, total):
        if done == 7:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        study(tmp_path, **SMALL, on_run=interrupt)
    assert "| 1 | 1,234 † |" in (tmp_path / "tables.md").read_text(encoding="utf-8")
    study(tmp_path, **SMALL | {"pairs": 2})
    assert solved_cells == list(cells(2))


def test_resumes_a_version_1_state(tmp_path, solved_cells):
    shutil.copy(Path(__file__).parent / "study-state-v1.json", tmp_path / "state.json")
    runs = study(tmp_path, **SMALL)
    assert (runs[0].outcome, runs[0].nodes) == ("wrong", 3)
    assert runs[0].cell not in solved_cells
    assert "3 ✗" in (tmp_path / "tables.md").read_text(encoding="utf-8")


def test_keeps_what_it_cannot_resume(tmp_path, solved_cells):
    study(tmp_path, **SMALL)
    state = tmp_path / "state.json"
    good = state.read_text()
    with pytest.raises(InputError, match="started with seed 0, not 1"):
        study(tmp_path, **SMALL, seed=1)
    for bad in (
        good[:50],
        "[]",
        good.replace('"version": 1', '"version": 2'),
        good.replace("px", "=1"),
    ):
        state.write_text(bad)
        with pytest.raises(InputError, match="cannot resume"):
            study(tmp_path, **SMALL)
        assert state.read_text() == bad
    state.unlink()
    with pytest.raises(InputError, match="will not overwrite"):
        study(tmp_path, **SMALL)


def test_without_matplotlib_only_the_plot_is_missing(tmp_path, solved_cells, monkeypatch):
    monkeypatch.setattr(rerun, "can_plot", lambda: False)
    with pytest.warns(ColredWarning, match="matplotlib"):
        study(tmp_path, **SMALL)
    assert (tmp_path / "runs.csv").exists()


def test_unsuitable_settings_fail_before_anything_is_written(tmp_path):
    with pytest.raises(InputError, match="M must be at least"):
        study(tmp_path / "out", M=20)
    assert not list(tmp_path.iterdir())


def test_answers_are_judged_exactly():
    given = {"p": [1, 1], "r": [1, -1], "u": 6, "k": 5, "M": 20}
    infeasible, best, feasible = (
        generate(f"dkp-{name}", **given) for name in ("infeas", "opt", "feas-max")
    )
    assert solves.judge(infeasible, Status.INFEASIBLE, None) == "solved"
    assert solves.judge(infeasible, Status.FEASIBLE, [5, 0]) == "wrong"
    assert solves.judge(infeasible, Status.LIMIT, None) == "limit"
    assert solves.judge(best, Status.OPTIMAL, [5, 0]) == "solved"
    assert solves.judge(best, Status.OPTIMAL, [4, 1]) == "wrong"
    assert solves.judge(feasible, Status.FEASIBLE, [5, 0]) == "solved"
    assert solves.judge(feasible, Status.FEASIBLE, [4, 1]) == "wrong"
    assert solves.judge(feasible, Status.INFEASIBLE, None) == "wrong"
