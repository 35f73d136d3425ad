from functools import cache

import pytest

from colred.engines.search import Goal
from colred.formats import read
from colred.model import InputError, Problem, Status
from tests.engines.tree.support import (
    answer,
    knapsack,
    mixed_oracle,
    prepare_tree,
    random_mixed,
    run_all,
    unbounded_twin,
)
from tests.oracles import brute_force, expected_answers, random_problem

METHODS = ["auto", "rangespace", "nullspace", "none"]


@cache
def all_points(seed):
    return brute_force(random_problem(seed))


@pytest.mark.parametrize("method", METHODS)
def test_every_point_once(method):
    for seed in range(METHODS.index(method), 400, 4):
        problem = random_problem(seed)
        search = prepare_tree(problem, Goal.ALL, method=method)
        points, _, _ = run_all(problem, search, Goal.ALL, seconds=seed % 2)
        assert sorted(points) == all_points(seed), seed


@pytest.mark.parametrize("method", METHODS)
def test_first_and_best_point(method):
    for seed in range(METHODS.index(method), 400, 4):
        problem = random_problem(seed, objective=True)
        values = sorted(map(problem.objective_value, all_points(seed)))
        best = values[-1 if problem.maximize else 0] if values else None
        assert answer(problem, method=method)[1] == best, seed
        search = prepare_tree(problem, Goal.FIRST, method=method)
        assert bool(run_all(problem, search, Goal.FIRST)[0]) == bool(values), seed


@pytest.mark.parametrize("method", METHODS)
def test_mixed_problems_and_their_unbounded_twins(method):
    seen = set()
    for seed in range(METHODS.index(method), 240, 4):
        problem = random_mixed(seed)
        expected = mixed_oracle(problem)
        assert answer(problem, method=method) == expected, seed
        assert answer(unbounded_twin(problem, seed), method=method) == expected, seed
        seen.add(expected[0])
    assert seen == {Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED}


@pytest.mark.parametrize("digits", [3, 8, 13, 17, 30, 400])
@pytest.mark.parametrize("method", ["rangespace", "none"])
def test_coefficients_of_any_size(digits, method):
    problem, optimum = knapsack(digits, n=9, digits=digits)
    assert answer(problem, method=method) == (Status.OPTIMAL, optimum)


def test_an_improving_ray_without_an_integer_point_is_infeasible():
    problem = Problem.from_arrays([[6, -9, 15]], 1, 2, lower=None, objective=[1, 0, 0])
    assert answer(problem) == (Status.INFEASIBLE, None)


def test_a_prism_over_a_hollow_triangle_is_infeasible():
    # In u = a - c and v = b - 2c, the region is a triangle.
    matrix = [[3, -2, 1], [-1, 3, -5], [-3, -2, 7]]
    sides = [0.5, 0.5, -4.5]
    problem = Problem.from_arrays(matrix, sides, lower=None)
    triangle = Problem.from_arrays([row[:2] for row in matrix], sides, lower=None)
    assert not brute_force(triangle)
    for method in METHODS:
        assert answer(problem, method=method) == (Status.INFEASIBLE, None)


def test_counting_an_infinite_set_is_an_error_and_an_empty_strip_is_not():
    endless = Problem.from_arrays([[3, -5]], 1, 1)
    with pytest.raises(InputError, match="infinitely many"):
        run_all(endless, prepare_tree(endless, Goal.ALL), Goal.ALL)
    strip = Problem.from_arrays([[3, -6, 1]], 1, 1, upper=[None, None, 0])
    assert run_all(strip, prepare_tree(strip, Goal.ALL), Goal.ALL)[0] == []


def test_no_variables():
    assert answer(Problem((), offset=3)) == (Status.OPTIMAL, 3)


@pytest.mark.parametrize("folder", ["paper", "pitfalls"])
def test_outside_instances(instances, folder):
    for line in expected_answers(instances, folder):
        status, value = answer(read(instances / line["file"]))
        assert status == line["status"], line["file"]
        assert value is None or str(value) == line["objective"], line["file"]


@pytest.mark.parametrize("name", ["p0033", "flugpl", "enigma"])
def test_ordinary_models(instances, name):
    (line,) = (line for line in expected_answers(instances, "miplib3") if name in line["file"])
    assert answer(read(instances / line["file"])) == (Status.OPTIMAL, int(line["objective"]))
