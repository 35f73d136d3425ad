"""The paper's examples and theorems, by their LaTeX labels."""

import math
import random
from fractions import Fraction

import pytest

from colred.lattice import is_kz_reduced, is_lll_reduced, is_unimodular, kz
from colred.lattice.equalities import solve_equalities
from colred.lattice.matrix import dot, identity, multiply, transpose
from colred.lp import ranges
from colred.model import Problem
from colred.model.problem import make_terms
from colred.reformulation import reformulate
from tests.oracles import random_problem

METRICS = ["plain", "auto"]


def extent(problem, direction):
    found = ranges(problem, [make_terms(enumerate(direction))])
    return found and found[0]


def width(problem, direction):
    low, high = extent(problem, direction)
    return high - low


def integer_width(problem, direction):
    low, high = extent(problem, direction)
    return math.floor(high) - math.ceil(low) + 1


def last(result):
    return identity(len(result.problem.variables))[-1]


@pytest.mark.parametrize("metric", METRICS)
def test_ex1_the_last_variable_is_the_thin_direction(metric):
    problem = Problem.from_arrays([[21, 19]], 106, 113, upper=6)
    result = reformulate(problem, reduction="lll", metric=metric, reduce_rhs=False)
    assert is_unimodular(result.T)
    assert metric != "plain" or is_lll_reduced(multiply([[21, 19], *identity(2)], result.T))
    assert result.T_star[-1] in ([1, 1], [-1, -1])
    ends = sorted(map(abs, extent(result.problem, last(result))))
    assert ends == [Fraction(106, 21), Fraction(113, 19)]
    assert integer_width(result.problem, last(result)) == 0


@pytest.mark.parametrize("n", [3, 7, 21])
def test_ex2_jeroslows_row_ends_up_in_the_last_variable(n):
    problem = Problem.from_arrays([[2] * n], n, n, upper=1)
    result = reformulate(problem, method="rangespace", metric="plain", reduce_rhs=False)
    assert result.problem.rows[0].terms in (((n - 1, 2),), ((n - 1, -2),))
    assert integer_width(result.problem, last(result)) == 0
    assert reformulate(problem, method="nullspace").infeasible


@pytest.mark.parametrize("method", ["nullspace", "ahl"])
@pytest.mark.parametrize("n", [3, 7, 21])
def test_ex3_with_a_slack_the_last_variable_proves_infeasibility(n, method):
    half = Fraction(1, 2)
    bounds = {"lower": [0] * n + [-half], "upper": [1] * n + [half]}
    problem = Problem.from_arrays([[2] * n + [1]], n, n, **bounds)
    result = reformulate(problem, method=method, reduction="lll", metric="plain")
    assert len(result.problem.variables) == n
    assert is_lll_reduced(result.T)
    assert width(result.problem, last(result)) == half
    assert integer_width(result.problem, last(result)) == 0


@pytest.mark.parametrize("reduction", ["lll", "kz"])
def test_direct_reformulation_reduces_the_objective_with_the_rows(reduction):
    rng = random.Random(1)
    c, a = ([rng.randint(1, 10**4) for _ in range(9)] for _ in range(2))
    problem = Problem.from_arrays([a], None, 10**5, upper=3, objective=c, maximize=True)
    T = reformulate(problem, reduction=reduction, metric="plain").T
    is_reduced = is_kz_reduced if reduction == "kz" else is_lll_reduced
    assert is_reduced(multiply([c, a, *identity(9)], T))
    assert not is_reduced(multiply([a, *identity(9)], T))


@pytest.mark.parametrize("method", ["rangespace", "nullspace", "ahl"])
def test_right_hand_side_reduction_leaves_no_large_number(method):
    rng = random.Random(2)
    A = [[rng.randint(1, 10**4) for _ in range(10)] for _ in range(2)]
    x = [rng.randint(1, 10**40) for _ in range(10)]
    b = [dot(row, x) for row in A]
    problem = Problem.from_arrays(A, b, b, lower=x, upper=[value + 3 for value in x])

    def largest_side(**options):
        new = reformulate(problem, method=method, **options).problem
        return max(abs(owner.lower or 0) for owner in new.rows + new.variables)

    assert largest_side() < 30
    assert largest_side(reduce_rhs=False) > 10**38


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("method", ["rangespace", "nullspace"])
def test_range_geometry_and_null_geometry_and_its_reverse(method, seed):
    problems = (random_problem(1000 * seed + k) for k in range(1000))
    results = (reformulate(problem, method=method) for problem in problems)
    result = next(r for r in results if not r.infeasible and ranges(r.problem, []) is not None)
    old, new, rng = result.original, result.problem, random.Random(seed)
    c, d = ([rng.randint(-5, 5) for _ in problem.variables] for problem in (old, new))
    for along_x, along_y in (
        (c, result.direction_to_reformulated(c)),
        (result.direction_to_original(d), d),
    ):
        constant = dot(along_x, result.x0)
        assert extent(old, along_x) == tuple(end + constant for end in extent(new, along_y))
        assert width(old, along_x) == width(new, along_y)
        assert integer_width(old, along_x) == integer_width(new, along_y)


def backbone(seed):
    rng = random.Random(seed)
    n = rng.randint(4, 9)
    p = [1] + [rng.randint(1, 10) for _ in range(n - 1)]
    return n, p, [0] + [rng.randint(1, 10) * rng.choice([-1, 1]) for _ in range(n - 1)]


def reduction_factor(reduction, n):
    return math.sqrt(n) if reduction == "kz" else 2 ** ((n - 1) / 2)


def minima_bounds(p):
    """Upper bounds on the successive minima α_k of the kernel of p."""
    kernel = kz(transpose(solve_equalities([p], [0], len(p)).basis)).basis
    return sorted(math.hypot(*column) for column in transpose(kernel))


def knapsack(p, r, M, slack):
    a = [M * backbone + rest for backbone, rest in zip(p, r, strict=True)]
    beta = sum(a) + a[0]
    return Problem.from_arrays([a], beta, beta + slack, upper=3)


def assert_thin_last(result, p):
    assert width(result.problem, last(result)) <= width(result.original, p)
    assert integer_width(result.problem, last(result)) <= integer_width(result.original, p)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("reduction", ["lll", "kz"])
@pytest.mark.parametrize("metric", METRICS)
def test_range_main_thm(metric, reduction, seed):
    n, p, r = backbone(seed)
    factor = reduction_factor(reduction, n) * (math.hypot(*r) + 1) ** 2
    for k, alpha in [*enumerate(minima_bounds(p), 1), (n - 1, math.hypot(*p))]:
        M = math.floor(factor * alpha) + 1
        problem = knapsack(p, r, M, slack=[0, 5, M // 2][seed % 3])
        result = reformulate(problem, method="rangespace", reduction=reduction, metric=metric)
        assert result.direction_to_reformulated(p)[:k] == [0] * k
    assert_thin_last(result, p)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("reduction", ["lll", "kz"])
@pytest.mark.parametrize(("method", "metric"), [("ahl", "plain"), ("nullspace", "auto")])
def test_null_main_thm(method, metric, reduction, seed):
    n, p, r = backbone(seed)
    factor = 2 * reduction_factor(reduction, n) * dot(r, r)
    for k, alpha in [*enumerate(minima_bounds(p)[1:], 1), (n - 2, math.hypot(*p))]:
        problem = knapsack(p, r, math.floor(factor * alpha**2) + 1, slack=0)
        result = reformulate(problem, method=method, reduction=reduction, metric=metric)
        assert result.direction_to_reformulated(p)[:k] == [0] * k
    assert_thin_last(result, p)
