"""Every tree that a plan may choose must give the right answer on its own."""

from dataclasses import replace

import pytest

from colred.engines.tree import tree as trees
from colred.engines.tree.bases import Options, stated_tree
from colred.engines.tree.deepening import Deepening
from colred.engines.tree.domain import Domain
from colred.engines.tree.levels import Node
from colred.engines.tree.region import Region
from colred.engines.tree.relaxation import Relaxation
from colred.engines.tree.walk import Task, Walk
from colred.knapsack import generate
from colred.lp import solve_lp
from colred.model import Problem, Status, require_solution
from colred.model.problem import evaluate
from colred.model.stop import never
from tests.engines.tree.support import (
    all_trees,
    answer,
    dense_integer,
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


def test_a_far_bound_leaves_a_thin_slice_to_doubles():
    """Below the top layer of the backbone, the knapsack's side is 10^30 away."""
    problem = generate("dkp-opt", n=20, M=10**30, u=10, seed=1).problem
    tree = stated_tree(Domain(problem, None), Options("auto", "auto", 0))
    form = tree.formulation.directions[-1]
    middle = round(sum(tree.relaxation.extent({}, form)) / 2)
    assert tree.program is None
    assert tree.program_for({form: (middle, middle)}) is not None


def test_a_box_without_integers_takes_no_exact_program(monkeypatch):
    problem = generate("dkp-infeas", n=20, M=10**4, u=10, seed=1).problem
    monkeypatch.delattr(Relaxation, "solve")
    assert answer(problem) == (Status.INFEASIBLE, None)


def test_a_greedy_walk_drops_nodes_and_leaves_the_next_walk_complete():
    problem = dense_integer(1, 14)
    tree, nodes = all_trees(problem)[0], {}
    for greed in (2.0, 0.0):
        tree.prepare(tree.formulation.limit_for(None), never)
        walk = Walk(tree, [Node({})], greed=greed).run(100)
        assert not walk.stack
        require_solution(problem, walk.points[-1])
        nodes[greed] = walk.nodes
    assert nodes[2.0] < nodes[0.0] / 2
    assert answer(problem) == (Status.OPTIMAL, problem.objective_value(walk.points[-1]))
    with pytest.raises(ValueError, match="only find"):
        Walk(tree, [Node({})], Task.LIST, greed=1.0).run(1)


def test_ceilings_may_be_beyond_doubles():
    passes, unit = Deepening(0, Region(dense_integer(1, 3))), 10**400
    passes.record(unit, 0.01)
    passes.record(2 * unit, 0.1)
    assert 2 * unit < passes.next_ceiling(2 * unit + 1, 100 * unit) <= 4 * unit + 1


def test_passes_that_do_not_grow_end_in_one_without_a_ceiling():
    passes, floor = Deepening(0, Region(dense_integer(1, 3))), 1
    while (ceiling := passes.next_ceiling(floor, None)) is not None:
        passes.record(ceiling, 0.002)
        floor = ceiling + 1
        assert len(passes.work) < 100
