"""A preparation that is paused or stopped must reach the same answer, and keep its point."""

import itertools
import math

import pytest

from colred import solve
from colred.engines.search import Goal, Turn
from colred.engines.tree import Preparation
from colred.model import Status, StoppedError, require_solution
from colred.model.stop import never
from tests.engines.tree.support import dense_integer, knapsack, mixed_oracle, random_dense, run_all
from tests.oracles import brute_force


def paused_steps(problem):
    preparation = Preparation(problem, Goal.BEST, method="auto", reduction="auto", seed=0)
    return preparation, lambda stop=never: preparation.step(lambda: True, stop)


def optimum(problem, step):
    search = next(filter(None, (step() for _ in itertools.count())))
    return problem.objective_value(run_all(problem, search, Goal.BEST)[0][-1])


@pytest.mark.parametrize("seed", range(12))
def test_a_pause_after_every_node(seed):
    problem = random_dense(seed, mixed=bool(seed % 2))
    assert optimum(problem, paused_steps(problem)[1]) == mixed_oracle(problem)[1]


def test_a_stop_keeps_the_point():
    stopped = 0
    for seed in range(12):
        problem = random_dense(seed)
        preparation, step = paused_steps(problem)
        while (search := step()) is None and preparation.point is None:
            pass
        try:
            if search is None:
                step(lambda: True)
        except StoppedError:
            stopped += 1
            require_solution(problem, preparation.point)
            assert optimum(problem, step) == mixed_oracle(problem)[1]
    assert stopped


@pytest.mark.parametrize("seed", range(6))
def test_an_offered_point_is_the_one_to_beat(seed):
    problem = random_dense(seed)
    points = sorted(brute_force(problem), key=problem.objective_value, reverse=problem.maximize)
    preparation, step = paused_steps(problem)
    preparation.offer(points[0])
    preparation.offer(points[-1])
    assert optimum(problem, step) == problem.objective_value(points[0])
    assert preparation.point == points[0]


def test_counted_work_repeats_whatever_is_estimated(no_warm_up):
    problem, _ = knapsack(3, n=16, digits=5)

    def history(estimates):
        preparation = Preparation(problem, Goal.BEST, method="auto", reduction="auto", seed=0)
        while (search := preparation.step(never, never)) is None:
            pass
        units, cutoff, outcomes = search.root(), None, []
        while units:
            if estimates:
                search.estimate_nodes(units[0])
            outcomes.append(search.run(units[0], Turn(Goal.BEST, math.inf, never, cutoff, 1e-4)))
            units = outcomes[-1].rest
            cutoff = next(map(problem.objective_value, outcomes[-1].points[::-1]), cutoff)
        return preparation.work, outcomes

    work, outcomes = history(False)
    assert (work, outcomes) == history(True)
    assert work > 0
    assert len(outcomes) > 1
    assert all(outcome.work >= 1e-4 for outcome in outcomes[:-1])


@pytest.mark.parametrize("limit", [1, 50, 20000])
def test_planning_keeps_to_the_node_limit_and_its_nodes_are_reported(limit):
    result = solve(dense_integer(0, 30), engine="tree", threads=1, node_limit=limit)
    assert (result.status, result.nodes) == (Status.LIMIT, limit)


@pytest.mark.parametrize("seed", range(2))
def test_one_thread_repeats_its_solution_and_its_nodes(seed):
    problem = dense_integer(seed, 14)
    first, second = (solve(problem, engine="tree", threads=1, seed=seed) for _ in range(2))
    assert first.status is Status.OPTIMAL
    assert first.nodes > 100
    assert (first.solution, first.nodes) == (second.solution, second.nodes)


def test_the_bounds_of_planning_hold():
    problem = dense_integer(0, 18)
    preparation, step = paused_steps(problem)
    bounds = set()
    while (search := step()) is None:
        bounds.add(preparation.bound)
    bounds.discard(None)
    assert min(bounds) >= optimum(problem, lambda: search)
