import sys
from pathlib import Path

import pytest

from benchmarks.__main__ import main
from benchmarks.judge import fault
from benchmarks.plot import plot_field
from benchmarks.reduction import same_lattice, slope
from benchmarks.report import disputed, markdown
from benchmarks.results import Run, append_run, read_runs
from benchmarks.stopwatch import time_commands
from benchmarks.tasks import Task


def python(code):
    return [sys.executable, "-S", "-c", code]


def record(solver, instance, seconds, verdict="right", seed=0, answer=""):
    return Run(
        "count", instance, solver, 1, seed, 100.0, seconds, 1.0, 9.0, verdict, answer, "", ""
    )


def test_a_command_is_killed_at_the_limit(tmp_path):
    timing = time_commands([python("import time; time.sleep(600)")], 0.1, tmp_path)
    assert (timing.timed_out, timing.seconds) == (True, 0.1)


def test_a_race_goes_to_the_first_that_answers(tmp_path):
    racers = [python("pass"), python("import time; time.sleep(600)"), python("print('found')")]
    timing = time_commands(racers, 300, tmp_path)
    assert (timing.timed_out, timing.exit_code, timing.stdout) == (False, 0, "found\n")


def test_peak_memory_is_that_of_the_command_alone(tmp_path):
    small, large = (
        time_commands([python(f"b'x' * {size}")], 300, tmp_path).peak_mb for size in (1, 10**8)
    )
    assert small < 30
    assert 100 < large < 130


@pytest.mark.parametrize(
    ("status", "values", "exact", "right"),
    [
        ("feasible", [2, 1], True, True),
        ("optimal", [1.9999999, 1], False, True),
        ("feasible", [1.9999999, 1], True, False),
        ("feasible", ["1/2", 2], True, False),
        ("feasible", [-1, 3], True, False),
        ("feasible", [1, 1], False, False),
        ("infeasible", [], False, False),
    ],
)
def test_judges_a_point_of_a_matrix_file(tmp_path, status, values, exact, right):
    (path := tmp_path / "system.dat").write_text("% comment\n1 2 1\n2 3 7\nBOUNDS 2\n2 3\n")
    solution = dict(zip(["x1", "x2"], values, strict=False))
    found = fault(Task("system", "solve", path, "feasible"), status, solution, exact=exact)
    assert (found is None) == right


def test_judges_the_status_and_the_optimum(tmp_path):
    (path := tmp_path / "model.lp").write_text("Min\n x\nst\n c: x >= 2\nGeneral\n x\nEnd\n")
    task = Task("model", "solve", path, "optimal", "2")
    assert fault(task, "optimal", {"x": 2}, exact=True) is None
    assert fault(task, "optimal", {"x": 3}, exact=False) == "objective 3, not 2"
    assert fault(Task("model", "solve", path, "infeasible"), "feasible", {"x": 2}, exact=False)


def test_compares_lattices_and_their_quality():
    assert same_lattice([[2, 0], [0, 1]], [[2, 1], [0, -1]])
    assert not same_lattice([[2, 0], [0, 1]], [[1, 0], [0, 2]])
    assert not same_lattice([[2, 0], [0, 1]], [[4, 0], [0, 1]])
    assert slope([[4, 0], [1, 1]]) < slope([[1, 1], [2, -2]])


def test_a_wrong_or_late_answer_counts_as_the_limit():
    runs = [
        record("colred", "a", 1.0),
        record("colred", "a", 4.0, seed=1),
        record("colred", "b", 8.0),
        record("peer", "a", 0.5, "wrong"),
        record("peer", "b", 100.0, "limit"),
    ]
    report = markdown(runs)
    assert "| colred, 1 thread | 3 | 4.00 | 4.00 | 1.00 to 8.00 |  | 9 | 0 | 0 | 0 |" in report
    assert "| peer, 1 thread | 2 | >100 | 100 | 100 to 100 | >25.0 | 9 | 1 | 1 | 0 |" in report


def test_names_the_instances_on_which_auto_is_far_behind():
    runs = [record("colred", name, 3.9) for name in "abc"]
    runs += [record("highs", "a", 1), record("scip", "a", 0.1, "wrong"), record("scip", "b", 0.9)]
    runs += [record("highs", "c", 10, "limit"), record("tree", "c", 1)]
    report = markdown(runs)
    assert "plus 1 s, on 1 of the 2 instances that one gets right.\n\n- b: 3.90 s" in report
    assert "plus 0.5 s, on 0 of the 1 instances that one gets right.\n\n- c: 3.90 s" in report


def test_the_plot_of_the_field_counts_right_answers_on_shared_instances(tmp_path):
    runs = [record("colred", name, 1) for name in "abc"]
    runs += [record("highs", "a", 2), record("highs", "b", 0.1, "wrong")]
    assert not plot_field(runs, path := tmp_path / "field.svg")
    assert plot_field([run._replace(suite="field") for run in runs], path)
    assert all(label in path.read_text() for label in ("colred: 2", "HiGHS: 1", "solved, of 2"))


def test_counts_with_no_known_value_must_agree():
    runs = [
        record(solver, instance, 1.0, "unchecked", answer=count)
        for instance, counts in [("a", "33"), ("b", "34"), ("c", "5")]
        for solver, count in zip(["colred", "peer"], counts, strict=False)
    ]
    assert disputed(runs) == ["b"]
    assert "unconfirmed: only colred counted c" in markdown(runs)


def test_the_log_survives_a_cut_off_line(tmp_path):
    path, runs = tmp_path / "runs.csv", [record("colred", name, 1.0) for name in "ab"]
    append_run(path, runs[0])
    path.write_text(path.read_text() + "count,b,col")
    append_run(path, runs[1])
    assert read_runs(path) == runs


def test_runs_a_suite_once_and_then_resumes(tmp_path):
    arguments = ["trivial", "--seeds", "1", "--threads", "1", "--limit", "300", "-o", str(tmp_path)]
    assert main(arguments) == 0
    log = Path(tmp_path, "runs.csv").read_text()
    verdicts = [(run.solver, run.verdict) for run in read_runs(tmp_path / "runs.csv")]
    assert verdicts == [("colred", "right"), ("highs", "right")]
    assert "## A trivial model" in (tmp_path / "report.md").read_text()
    assert main(arguments) == 0
    assert (tmp_path / "runs.csv").read_text() == log
