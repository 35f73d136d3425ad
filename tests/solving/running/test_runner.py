import os
import signal
import subprocess
import sys
import threading
from dataclasses import replace

import pytest

from colred.engines.search import Goal, Outcome
from colred.model import CheckError, InputError, Problem, Proof, StoppedError
from colred.solving.running import Runner, Statistics
from tests.solving.running.toy import Toy, ToyTrials, multiples


def run(search, goal, threads=1, time_limit=None, **options):
    with Runner(search.problem, task="test", threads=threads, time_limit=time_limit) as runner:
        return runner.run(search.problem, "toy", lambda: search, goal, **options)


@pytest.mark.parametrize("threads", [1, 2, 5])
@pytest.mark.parametrize("limit", [1, 8, 9, 1000])
def test_each_node_is_visited_and_each_point_passed_on_once(threads, limit):
    search, points = Toy(multiples(3, limit)), []
    statistics = run(search, Goal.ALL, threads, on_points=points.extend)
    assert sorted(search.visited) == list(range(limit))
    assert sorted(points) == [(x, x // 3) for x in range(0, limit, 3)]
    assert (statistics.finished, statistics.count, statistics.nodes) == (True, len(points), limit)
    assert (statistics.kind, statistics.proof) == ("toy", Proof.EXACT)


def test_all_threads_work_at_once():
    meeting = threading.Barrier(4, timeout=60)

    class Meeting(Toy):
        def run(self, unit, turn):
            if self.threads and threading.get_ident() not in self.threads:
                meeting.wait()
            return super().run(unit, turn)

    search = Meeting(multiples(3, 500))
    assert run(search, Goal.ALL, threads=4).finished
    assert len(search.threads - {threading.get_ident()}) == 4


def test_a_short_search_and_one_that_holds_the_gil_stay_on_the_calling_thread():
    short, holding = Toy(multiples(3, 5)), Toy(multiples(3, 100))
    holding.releases_gil = False
    for search in (short, holding):
        assert run(search, Goal.ALL, threads=4).finished
        assert search.threads == {threading.get_ident()}


def test_importing_the_runner_is_light():
    heavy = "{'numpy', 'flint', 'highspy', 'distributed', 'rich', 'concurrent.futures'}"
    code = f"import sys, colred.solving.running; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_one_thread_keeps_the_order_of_the_search():
    class Branching(Toy):
        def run(self, unit, turn):
            outcome = super().run(unit, turn)
            return replace(outcome, rest=[p for rest in outcome.rest for p in self.split(rest)])

    search = Branching(multiples(3, 300))
    run(search, Goal.ALL)
    assert search.visited == list(range(300))


def test_a_first_point_cancels_the_other_trials():
    search, points = ToyTrials(multiples(3, 9), pause=600), []
    search.lucky = 0
    statistics = run(search, Goal.FIRST, threads=7, on_points=points.extend)
    assert (statistics.point, statistics.trials, statistics.finished, points) == (
        (0, 0),
        1,
        False,
        [(0, 0)],
    )


def test_trials_in_flight_are_finished_and_never_repeated():
    search = ToyTrials(multiples(3, 9), pause=0.05)
    with Runner(search.problem, task="test", threads=3) as runner:
        for calls in (1, 2, 3):
            statistics = runner.run(search.problem, "toy", lambda: search, Goal.FIRST, seconds=1e-6)
            assert statistics.trials == len(set(search.visited)) == 3 * calls


def test_a_search_goes_on_where_it_ended_and_is_built_once():
    built = []

    def build():
        built.append(Toy(multiples(3, 200)))
        return built[-1]

    with Runner(multiples(3, 200), task="test", threads=2) as runner:
        assert runner.peek(multiples(3, 200), "toy", Goal.ALL) is None
        part = runner.run(multiples(3, 200), "toy", build, Goal.ALL, until=lambda t: t.nodes > 50)
        assert 50 < part.nodes < 200
        assert not part.finished
        assert runner.run(multiples(3, 200), "toy", build, Goal.ALL, seconds=0) == part
        assert runner.run(multiples(3, 200), "toy", build, Goal.ALL).count == 67
        assert runner.search(multiples(3, 200), "toy", build) is built[0]
        assert runner.nodes == 200
    assert len(built) == 1


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize(("maximize", "cost", "best"), [(True, 2, 995), (False, -2, -985)])
def test_the_best_point_is_found_with_improving_cutoffs(threads, maximize, cost, best):
    problem = multiples(11, 500, objective=[cost, 0], offset=5, maximize=maximize)
    search, points = Toy(problem), []
    statistics = run(search, Goal.BEST, threads, on_points=points.extend)
    assert (statistics.finished, statistics.point, statistics.bound) == (True, (495, 45), best)
    assert points == sorted(set(points))
    assert search.cutoffs[0] is None
    assert search.cutoffs[-1] is not None


def test_the_bound_covers_the_open_units_and_prunes_the_others():
    problem = multiples(1000, 900, objective=[1, 0], lower=[100, 0])
    assert run(Toy(problem), Goal.BEST, until=lambda t: t.nodes >= 70).bound == 170
    statistics = run(Toy(problem), Goal.BEST, cutoff=170)
    assert (statistics.finished, statistics.point, statistics.bound, statistics.nodes) == (
        True,
        None,
        170,
        70,
    )


def test_a_weaker_cutoff_does_not_inherit_a_proof():
    problem = multiples(50, 900, objective=[1, 0], lower=[1, 0])
    with Runner(problem, task="test", threads=1) as runner:
        tallies = [
            runner.run(problem, "toy", lambda: Toy(problem), Goal.BEST, cutoff=cutoff)
            for cutoff in (50, 51, None)
        ]
    assert [statistics.point for statistics in tallies] == [None, (50, 1), (50, 1)]
    assert tallies[2].nodes == tallies[1].nodes


@pytest.mark.parametrize(("ray", "valid"), [((3, 1), True), ((1, 1), False), ((0, 0), False)])
def test_a_ray_is_checked_and_ends_the_search(ray, valid):
    search = Toy(Problem.from_arrays([[1, -3]], 0, 0, objective=[-1, 0]))
    search.root = lambda: ["0 9"]
    search.run = lambda unit, turn: Outcome([unit], [(0, 0)], ray=ray)
    if valid:
        statistics = run(search, Goal.BEST)
        assert (statistics.finished, statistics.ray, statistics.bound) == (True, ray, None)
    else:
        with pytest.raises(CheckError, match="ray"):
            run(search, Goal.BEST)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_wrong_point_is_never_passed_on(threads):
    search, points = Toy(multiples(30, 100, lower=[1, 0])), []
    search.step = 31
    with pytest.raises(CheckError):
        run(search, Goal.ALL, threads, on_points=points.extend)
    assert points == []


def test_after_a_failed_turn_nothing_is_lost_or_counted_twice():
    class Failing(Toy):
        failures = iter([InputError("bad unit")])

        def run(self, unit, turn):
            if len(self.visited) > 100 and (error := next(self.failures, None)):
                raise error
            return super().run(unit, turn)

    search = Failing(multiples(3, 600), pause=0.001)
    with Runner(search.problem, task="test", threads=3) as runner:
        with pytest.raises(InputError, match="bad unit"):
            runner.run(search.problem, "toy", lambda: search, Goal.ALL)
        assert runner.run(search.problem, "toy", lambda: search, Goal.ALL).count == 200


@pytest.mark.parametrize("threads", [1, 2])
def test_the_time_limit_cuts_a_long_trial(threads):
    statistics = run(ToyTrials(multiples(3, 9), pause=600), Goal.FIRST, threads, time_limit=0.1)
    assert (statistics.finished, statistics.trials) == (False, 0)


def test_a_stopped_build_proves_nothing_and_is_not_kept():
    problem = multiples(3, 9)

    def stopped():
        raise StoppedError

    with Runner(problem, task="test") as runner:
        assert runner.run(problem, "a", stopped, Goal.ALL) == Statistics()
        assert (
            runner.run(problem, "b", lambda: runner.cancel() or Toy(problem), Goal.ALL)
            == Statistics()
        )
        with pytest.raises(StoppedError):
            runner.search(problem, "b", lambda: Toy(problem))


@pytest.mark.parametrize("threads", [1, 3])
def test_ctrl_c_ends_every_worker(threads):
    class Interrupting(ToyTrials):
        def run(self, unit, turn):
            if unit.startswith("0 "):
                os.kill(os.getpid(), signal.SIGINT)
            return super().run(unit, turn)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            run(Interrupting(multiples(3, 9), pause=600), Goal.FIRST, threads)
    finally:
        signal.signal(signal.SIGINT, previous)
    for thread in threading.enumerate():
        if thread.name.startswith("colred"):  # one that was interrupted while it was starting
            thread.join(60)
            assert not thread.is_alive()
