import threading

import pytest

from colred.engines.search import Goal
from colred.solving.running import Runner, estimate, reporter
from tests.solving.running.toy import Toy, ToyTrials, multiples


@pytest.fixture(autouse=True)
def _every_poll_reports(monkeypatch):
    monkeypatch.setattr(reporter, "INTERVAL", 0)
    monkeypatch.setattr(estimate, "_BUDGET", float("inf"))


def watch(search, goal, callback, threads=1, **options):
    with Runner(search.problem, task="test", threads=threads, progress=callback) as runner:
        return runner.run(search.problem, "toy", lambda: search, goal, **options)


@pytest.mark.parametrize("threads", [1, 3])
def test_a_count_reports_its_share_and_time_left_on_the_calling_thread(threads):
    seen, callers = [], set()

    def callback(progress):
        seen.append(progress)
        callers.add(threading.get_ident())

    watch(Toy(multiples(3, 700)), Goal.ALL, callback, threads)
    assert callers == {threading.get_ident()}
    assert (seen[0].phase, seen[-1].phase, seen[-1].workers) == ("reducing", "searching", threads)
    estimated = [progress for progress in seen if progress.seconds_left]
    assert len(estimated) > 20
    for progress in estimated:
        assert progress.share_done == pytest.approx(progress.nodes / 700)
        alone = (700 - progress.nodes) / progress.nodes_per_second
        assert alone <= progress.seconds_left
        assert 0 < progress.count <= 234


def test_many_units_are_estimated_from_a_sample():
    search, seen = Toy(multiples(3, 20000), stride=10), []
    search.root = lambda: [f"{low} {low + 10}" for low in range(0, 20000, 10)]
    watch(search, Goal.ALL, seen.append, until=lambda statistics: statistics.nodes >= 50)
    assert seen[-1].share_done == pytest.approx(50 / 20000)


def test_trials_report_the_expected_wait():
    seen, search = [], ToyTrials(multiples(3, 9))
    statistics = watch(
        search, Goal.FIRST, seen.append, until=lambda statistics: statistics.trials >= 20
    )
    assert (seen[-1].phase, seen[-1].trials, seen[-1].share_done) == ("running trials", 20, None)
    assert 5 * statistics.seconds <= seen[-1].seconds_to_solution < 6 * seen[-1].seconds + 1


def test_an_optimisation_reports_the_better_of_its_own_and_the_drivers_values():
    problem, seen = multiples(11, 500, objective=[1, 0], maximize=True), []
    with Runner(problem, task="test", threads=1, progress=seen.append) as runner:
        runner.report(phase="optimising", best=11, bound=495)
        runner.run(problem, "toy", lambda: Toy(problem), Goal.BEST, until=lambda t: t.nodes > 99)
    assert (seen[-1].phase, seen[-1].best, seen[-1].bound) == ("optimising, searching", 99, 495)


@pytest.mark.parametrize("threads", [1, 3])
def test_the_callback_can_stop_the_run(threads):
    statistics = watch(Toy(multiples(3, 10**9)), Goal.ALL, lambda p: p.nodes > 100, threads)
    assert not statistics.finished
    assert 100 < statistics.nodes < 200


def test_what_the_callback_raises_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        watch(Toy(multiples(3, 10**9)), Goal.ALL, lambda p: p.nodes > 100 and 1 / 0)
