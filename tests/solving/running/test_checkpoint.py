import errno
import json
import os
import random
import signal
from fractions import Fraction
from functools import partial

import pytest

from colred.engines.search import Goal
from colred.model import ColredWarning, InputError
from colred.solving.running import Runner, checkpoint, job, journal, store
from tests.solving.running.toy import Toy, ToyTrials, multiples

PROBLEM = multiples(3, 600)
POINTS = [(x, x // 3) for x in range(0, 600, 3)]


@pytest.fixture(autouse=True)
def _toys_are_saved_after_every_turn(monkeypatch):
    kinds = {toy.kind: toy for toy in (Toy, ToyTrials)}
    monkeypatch.setattr(store, "restore_search", lambda kind, *rest: kinds[kind].from_record(*rest))
    monkeypatch.setattr(checkpoint, "save_interval", lambda *_: 0)
    monkeypatch.setattr(os, "fsync", lambda _: None)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.checkpoint"


def unknown():
    raise AssertionError("the search should have come from the checkpoint")


def go(path, nodes=10**9, problem=PROBLEM, goal=Goal.ALL, task="test", threads=1, **options):
    """Run until there are `nodes` in all."""
    build = unknown if path.exists() else lambda: Toy(problem)
    with Runner(problem, task=task, threads=threads, checkpoint=path) as runner:
        return runner.run(problem, "toy", build, goal, until=lambda t: t.nodes >= nodes, **options)


def files(path):
    return {file.name: file.read_bytes() for file in path.parent.iterdir()}


def assert_refused(path, cause, **options):
    before = files(path)
    with pytest.raises(InputError, match=cause) as caught:
        go(path, **options)
    assert str(path) in str(caught.value)
    assert files(path) == before


@pytest.mark.parametrize("tail_limit", [10, 300, 10**6])
def test_each_resumed_run_lists_every_point_so_far_once(path, tail_limit, monkeypatch):
    monkeypatch.setattr(journal, "TAIL_LIMIT", tail_limit)
    for nodes, threads in [(100, 1), (250, 4), (400, 2), (600, 3), (600, 1)]:
        points = []
        statistics = go(path, nodes, threads=threads, on_points=points.extend)
        assert len(set(points)) == len(points) == statistics.count
        assert statistics.finished == (nodes == 600)
    assert (sorted(points), statistics.nodes) == (POINTS, 600)
    assert len(files(path)) == (1 if tail_limit == 10**6 else 2)


def test_a_reduction_is_saved_before_any_search_runs(path):
    with Runner(PROBLEM, task="test", checkpoint=path) as runner:
        runner.search(PROBLEM, "toy", lambda: Toy(PROBLEM))
        as_a_kill_leaves_it = path.read_bytes()
    path.write_bytes(as_a_kill_leaves_it)
    assert go(path).count == len(POINTS)


def test_points_written_after_the_last_save_are_not_listed_twice(path, monkeypatch):
    monkeypatch.setattr(journal, "TAIL_LIMIT", 10)
    go(path, 100, on_points=len)
    earlier = path.read_bytes()
    go(path, 300, on_points=len)
    path.write_bytes(earlier)
    for _ in range(2):
        points = []
        go(path, on_points=points.extend)
        assert points == POINTS


def test_the_journal_keeps_long_integers_and_fractions(path):
    points = [(10**5000, -1), (Fraction(1, 3), 2**60)]
    kept = journal.Journal(str(path))
    kept.append("a", points[:1])
    kept.spill()
    kept.append("b", [(0, 0)])
    kept.append("a", points[1:])
    assert list(kept.replay("a", 2)) == [points[:1], points[1:]]


def test_a_sequence_of_searches_replays_without_work_and_stays_small(path):
    problems = [multiples(50, 900, lower=[low, 0]) for low in (1, 101, 851)]
    tallies = []
    for builder in (Toy, lambda _: unknown()):
        with Runner(PROBLEM, task="test", threads=1, checkpoint=path) as runner:
            runner.notes["runs"] = runner.notes.get("runs", 10**5000) + 1
            tallies.append(
                [runner.run(p, "toy", lambda p=p, b=builder: b(p), Goal.FIRST) for p in problems]
            )
            assert runner.nodes == sum(statistics.nodes for statistics in tallies[0])
    assert tallies[0] == tallies[1]
    assert [(t.point, t.finished) for t in tallies[1]] == [
        ((50, 1), False),
        ((150, 3), False),
        (None, True),
    ]
    assert runner.notes == {"runs": 10**5000 + 2}
    assert "stride" not in path.read_text()


def test_old_searches_for_a_first_point_are_left_out_but_never_a_count(path):
    go(path, 100)
    with Runner(PROBLEM, task="test", threads=1, checkpoint=path) as runner:
        for low in range(1, 31):
            problem = multiples(500, 900, lower=[low, 0])
            runner.run(problem, "toy", partial(Toy, problem), Goal.FIRST, until=lambda t: t.nodes)
    assert path.read_text().count("stride") == store.RECENT_PROBLEMS + 1
    with Runner(PROBLEM, task="test", checkpoint=path) as runner:
        assert runner.nodes == 105 + 30 * 7
        assert runner.peek(problem, "toy", Goal.FIRST).nodes == 7
    assert go(path).count == len(POINTS)


def test_an_optimisation_resumes_with_its_incumbent_and_bound(path):
    problem = multiples(11, 500, objective=[Fraction(1, 7), 0], maximize=True)
    part, points = go(path, 100, problem, Goal.BEST), []
    assert (part.point, part.bound) == ((99, 9), Fraction(499, 7))
    whole = go(path, problem=problem, goal=Goal.BEST, on_points=points.extend)
    assert (points[0], whole.point, whole.bound) == ((99, 9), (495, 45), Fraction(495, 7))


def test_resumed_trials_are_new_ones(path):
    seen = []
    for threads, goal in [(3, 10), (1, 20), (2, 30)]:
        with Runner(PROBLEM, task="test", threads=threads, checkpoint=path) as runner:
            search = runner.search(PROBLEM, "toy", lambda: ToyTrials(PROBLEM))
            statistics = runner.run(
                PROBLEM, "toy", unknown, Goal.FIRST, until=lambda t, n=goal: t.trials >= n
            )
        seen += search.visited
    assert len(set(seen)) == len(seen) == statistics.trials


def test_another_model_or_task_is_refused(path):
    go(path, 100)
    assert_refused(path, "another model", problem=multiples(3, 601))
    assert_refused(path, r"another task \(test\), not this \(other\)", task="other")


def test_a_count_cannot_be_resumed_as_a_listing(path):
    go(path, 100)
    assert_refused(path, "not kept", on_points=len)


def test_any_damage_is_refused(path):
    go(path, 100, on_points=len)
    good, rng = path.read_bytes(), random.Random(1)
    assert json.loads(good)["version"] == 1
    for place in [0, 20, 40, *rng.sample(range(len(good) - 3), 60)]:
        flipped = good[:place] + bytes([good[place] ^ rng.choice([1, 2, 128])]) + good[place + 1 :]
        for damaged in (good[:place], flipped):
            path.write_bytes(damaged)
            assert_refused(path, "damaged|not a colred checkpoint|format version")


def test_a_later_format_and_a_foreign_file_are_refused(path):
    go(path, 100)
    path.write_text(path.read_text().replace('"version": 1', '"version": 2'))
    assert_refused(path, "format version 2")
    path.write_text("Minimize\n x\nEnd\n")
    assert_refused(path, "not a colred checkpoint")
    with pytest.raises(InputError, match="regular file"):
        go(path.parent)


def test_damaged_missing_or_foreign_solutions_are_refused(path, monkeypatch):
    monkeypatch.setattr(journal, "TAIL_LIMIT", 10)
    go(path, 100, on_points=len)
    beside = path.with_name(f"{path.name}.solutions")
    good = beside.read_bytes()
    for damaged in (good[:-1], good.replace(b"[3,1]", b"[6,2]")):
        beside.write_bytes(damaged)
        assert_refused(path, "solutions are damaged", on_points=len)
    beside.unlink()
    assert_refused(path, "cannot read the checkpoint's solutions", on_points=len)
    path.unlink()
    beside.write_text("my notes")
    with pytest.raises(InputError, match="needs this name"):
        go(path, on_points=len)
    assert beside.read_text() == "my notes"


def test_a_checkpoint_in_use_is_refused_under_any_name(path):
    link = path.with_name("link")
    with Runner(PROBLEM, task="test", checkpoint=path):
        link.symlink_to(path)
        assert_refused(path, "in use by another run")
        assert_refused(link, "in use by another run")
    assert sorted(files(path)) == ["link", path.name]


def fail_to_sync(_):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def test_a_full_disk_ends_the_run_and_keeps_the_last_good_checkpoint(path, monkeypatch):
    saved = {}

    def fill_the_disk(points):
        if (300, 100) in points:
            saved.update({path.name: path.read_bytes()})
            patch.setattr(os, "fsync", fail_to_sync)

    with monkeypatch.context() as patch, pytest.raises(InputError, match=r"No space.*is kept"):
        go(path, on_points=fill_the_disk)
    assert files(path) == saved
    assert go(path).count == len(POINTS)


def test_a_failure_of_the_last_save_does_not_cost_the_answer(path, monkeypatch):
    runner = Runner(PROBLEM, task="test", checkpoint=path)
    with pytest.warns(ColredWarning, match="No space"), runner:
        monkeypatch.setattr(os, "fsync", fail_to_sync)


def test_a_missing_folder_is_reported_before_any_work(path):
    with pytest.raises(InputError, match="cannot write the checkpoint: No such file"):
        go(path / "nested")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_in_the_middle_of_a_change_waits_for_its_end(path, number, monkeypatch):
    accept = job.Job.accept

    def interrupted(self, unit, outcome, seconds):
        points = accept(self, unit, outcome, seconds)
        if (300, 100) in points:  # counted, but not yet in the journal
            signal.raise_signal(number)
        return points

    previous = signal.signal(number, signal.SIG_DFL)
    try:
        with monkeypatch.context() as patch:
            patch.setattr(job.Job, "accept", interrupted)
            with pytest.raises(KeyboardInterrupt):
                go(path, on_points=len)
        assert signal.getsignal(number) == signal.SIG_DFL
    finally:
        signal.signal(number, previous)
    points = []
    assert go(path, 0, on_points=points.extend).nodes == 301
    assert points == POINTS[:101]


def test_a_change_that_failed_half_way_is_not_saved(path, monkeypatch):
    def fail(self, points):
        raise MemoryError

    go(path, 100)
    with monkeypatch.context() as patch:
        patch.setattr(job.Job, "_wanted", fail)
        with pytest.raises(MemoryError):
            go(path)
    assert go(path).count == len(POINTS)
