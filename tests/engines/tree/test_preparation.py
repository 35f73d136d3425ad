"""A preparation that is paused or stopped must reach the same answer, and keep its point."""

import itertools

import pytest

from colred.engines.search import Goal
from colred.engines.tree import Preparation
from colred.model import StoppedError, require_solution
from colred.model.stop import never
from tests.engines.tree.support import mixed_oracle, random_dense, run_all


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
