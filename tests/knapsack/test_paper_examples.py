"""The paper's worked examples, under their LaTeX labels."""

import math
from fractions import Fraction

import pytest

from colred.knapsack import (
    aardal_lenstra_bound,
    branching_frobenius,
    branching_frobenius_bounds,
    ell,
    frobenius,
    generate,
    large_rhs_range,
    last_level,
    max_below,
    min_above,
    node_lower_bound,
    split_proves,
    sufficient_M,
    width,
)
from colred.lattice import is_lll_reduced, is_unimodular, lll
from colred.model import InputError, Problem
from tests.knapsack import references
from tests.knapsack.references import dot, is_feasible, knapsack_of


def columns(matrix):
    return list(zip(*matrix, strict=True))


def test_reduction_in_the_introduction():
    reduced = lll([[289, 18], [466, 29], [273, 17]])
    assert is_unimodular(reduced.transform)
    assert [dot(column, column) for column in columns(reduced.basis)] == [6, 14]


def test_ex1():
    p, r = [1, 1], [1, -1]
    assert (max_below(r, p, 5, 6), min_above(r, p, 6, 6)) == (5, -6)
    problem = generate("recipe1", p=p, r=r, u=6, k=5, M=20).problem
    assert knapsack_of(problem) == ([21, 19], [6, 6], 106, 113)
    along_p = width(problem, p)
    assert (along_p.min, along_p.max) == (Fraction(106, 21), Fraction(113, 19))
    assert along_p.integer_width == 0
    assert min(width(problem, axis).integer_width for axis in ([1, 0], [0, 1])) >= 5


def test_ex2():
    instance = generate("jeroslow", n=9)
    assert knapsack_of(instance.problem) == ([2] * 9, [1] * 9, 9, 9)
    along_p = width(instance.problem, [1] * 9)
    assert along_p.min == along_p.max == Fraction(9, 2)


def test_remarks_on_ell():
    assert [ell([1] * 11, k) for k in range(6)] == list(range(6))
    assert all(ell(range(1, n + 1), n * (n + 1) // 4) >= n // 4 for n in range(4, 80, 4))
    assert {ell([1, 2, 4, 9, 20], k) for k in range(40)} == {0}


def test_avistodd():
    assert knapsack_of(generate("todd", n=3).problem) == ([73, 81, 97], [1] * 3, 125, 125)
    assert knapsack_of(generate("avis", n=3).problem) == ([13, 14, 15], [1] * 3, 21, 21)
    r = [-3, 0, 2, 7, 11]

    def at_half_the_total(M):
        return generate("recipe1", p=[1] * 5, r=r, k=2, M=M, beta=(5 * M + sum(r)) // 2)

    # The printed condition is M + r_3 > (r_4 + r_5) - (r_1 + r_2). It needs a margin of 2.
    assert at_half_the_total(21).split.k == 2
    assert is_feasible(Problem.from_arrays([[20 + rest for rest in r]], 58, 58, upper=1))
    with pytest.raises(InputError, match="at least 21"):
        at_half_the_total(20)


def test_reverse_avis():
    p, r = range(1, 61), [1] * 60
    assert max_below(r, p, 915, 1) < 45
    assert min_above(r, p, 916, 1) > 15
    chosen = generate("reverse-avis", n=60).parameters
    assert (chosen["k"], chosen["M"], chosen["beta1"]) == (915, 32, 45 + 915 * 32 + 1)


@pytest.mark.parametrize(
    ("family", "n", "exponent"),
    [("jeroslow", 11, 5), ("todd", 11, 5), ("avis", 11, 5), ("reverse-avis", 12, 3)],
)
def test_corollary_n2n4(family, n, exponent):
    instance = generate(family, n=n)
    bound = node_lower_bound(instance.split.direction, instance.split.k, 1)
    assert bound >= 2**exponent
    knapsack = knapsack_of(instance.problem)
    for order in references.branching_orders(knapsack[0]).values():
        assert references.branch_and_bound_nodes(*knapsack, order) >= bound


def test_kp2_eq_ex():
    p, r = [1, 1], [-11, 5]
    problem = generate("recipe2", p=p, r=r, k=1).problem
    assert knapsack_of(problem) == ([18, 34], [None, None], 35, 35)
    assert last_level(p, r, 29, 0) == last_level(p, r, 29, 1) == 1
    assert large_rhs_range(p, r, 29) == (35, 35)
    assert branching_frobenius_bounds(p, r, 29) == (34, 36)
    assert branching_frobenius(p, r, 29) == 35
    with pytest.raises(InputError, match="gcd"):
        frobenius([18, 34])


def test_kp2_eq_ex_big():
    problem = generate("recipe2", p=[1] * 17, r=range(-11, 6), k=1).problem
    assert knapsack_of(problem) == (list(range(18, 35)), [None] * 17, 35, 35)
    assert not is_feasible(problem)


@pytest.mark.parametrize(("n", "t"), [(2, 2), (3, 2), (5, 4), (10, 3)])
def test_kp2_eq_nt(n, t):
    a, u, beta, _ = knapsack_of(generate("superexponential", n=n, t=t).problem)
    assert a == [n ** (t + 1) + i for i in range(1, n + 1)]
    assert beta == n ** (2 * t + 1) + n ** (t + 1) + 1
    assert split_proves(a, [1] * n, n**t, u, beta, beta)
    bound = node_lower_bound([1] * n, n**t, u)
    assert bound == math.comb(n**t + n - 1, n - 1) >= n ** ((n - 1) * (t - 1))


def test_alcounterex1():
    p, r, a = [1, 1, 3, 3, 3, 3], [-7, -4, -11, -6, -5, -1], [17, 20, 61, 66, 67, 71]
    B = [
        [1, 0, -3, 1, 0],
        [2, -1, -1, -1, 0],
        [-1, -2, 0, 0, -1],
        [0, 0, 0, 1, 2],
        [-1, 0, 0, -2, 0],
        [1, 2, 1, 1, -1],
    ]
    assert knapsack_of(generate("aardal-lenstra", p=p, r=r, M=24).problem)[0] == a
    assert aardal_lenstra_bound(p, r, 24) <= frobenius(a)
    completed = [[*row, v] for row, v in zip(B, [0, -3, 1, 0, 0, 0], strict=True)]
    assert is_unimodular(completed)
    assert [dot(a, column) for column in columns(completed)] == [0, 0, 0, 0, 0, 1]
    assert is_lll_reduced(B, delta=Fraction(3, 4))
    assert [dot(p, column) for column in columns(B)] == [0, -1, -1, 0, 0]
    assert sufficient_M(p, r, method="nullspace") > 24


@pytest.mark.parametrize("n", [5, 20, 35])
def test_alcounterex2(n):
    rho, scale = Fraction(9, 10), 2 * 10**n
    B = [[rho**i * (1 if i == j else Fraction(j > i, 2)) for j in range(n)] for i in range(n)]
    assert is_lll_reduced([[int(scale * x) for x in row] for row in B], delta=Fraction(3, 4))
    lengths = [dot(column, column) for column in columns(B)]
    assert lengths[-1] > max(lengths[:-1])
    assert lengths[-1] < 2
    last = [0] * (n - 1) + [1]
    assert width(Problem.from_arrays(B, 0, last, lower=None), last).width == rho ** (1 - n)
