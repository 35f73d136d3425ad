"""Every tree that a plan may choose must give the right answer on its own."""

from dataclasses import replace

import pytest

from colred.engines.tree import tree as trees
from colred.engines.tree.domain import Domain
from colred.engines.tree.levels import Node
from colred.engines.tree.walk import Task, Walk
from colred.lp import solve_lp
from colred.model import Problem, require_solution
from colred.model.problem import evaluate
from colred.model.stop import never
from tests.engines.tree.support import (
    all_trees,
    answer,
    finished,
    mixed_oracle,
    random_dense,
    random_mixed,
)
from tests.oracles import brute_force


def walks(problem, every=False):
    """The points that each tree finds."""
    for tree in all_trees(problem):
        stack, points = [Node({})], []
        while stack:
            points += Walk(tree, stack, Task.LIST if every else Task.FIND).run(1).points
        yield points


@pytest.mark.parametrize("seed", range(24))
def test_integer_problems(seed):
    problem = random_dense(seed)
    expected = brute_force(problem)
    best = (max if problem.maximize else min)(map(problem.objective_value, expected))
    for points in walks(problem):
        assert problem.objective_value(points[-1]) == best
    for points in walks(replace(problem, objective=()), every=True):
        assert sorted(points) == expected
    for cut in finished(Domain(problem, None).with_cuts(never)).cuts:
        assert min(evaluate(cut.terms, point) for point in expected) >= cut.side


@pytest.mark.parametrize("seed", range(24))
def test_mixed_problems(seed):
    problem = random_dense(seed, mixed=True)
    _, best = mixed_oracle(problem)
    for points in walks(problem):
        require_solution(problem, points[-1])
        assert problem.objective_value(points[-1]) == best


def test_cuts_raise_the_bound():
    problem = Problem.from_arrays([[3, 2], [-3, 2]], None, [6, 0], objective=[0, -1])
    assert solve_lp(problem).value == -1.5
    assert (
        solve_lp(finished(Domain(problem, None).with_cuts(never)).region.as_problem()).value == -1
    )


def test_models_too_large_for_a_dense_tableau(monkeypatch):
    monkeypatch.setattr(trees, "_LARGEST_TABLEAU", -1)
    for seed in range(30):
        assert answer(random_mixed(seed)) == mixed_oracle(random_mixed(seed))
