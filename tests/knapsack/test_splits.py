import itertools
import random
from fractions import Fraction

import pytest

from colred.knapsack import (
    ell,
    generate,
    knapsack_widths,
    max_below,
    min_above,
    node_lower_bound,
    split_proves,
    split_range,
    width,
)
from colred.knapsack.theory.nodes import leaf_lower_bound
from colred.model import InputError, Problem
from tests.knapsack import references
from tests.knapsack.references import dot, small_pair, vertices


def test_extremes_agree_with_the_vertices():
    rng = random.Random(0)
    for _ in range(150):
        p, r = small_pair(rng, rng.randint(2, 4))
        u = [rng.randint(1, 3) for _ in p]
        k = rng.randint(0, dot(p, u))
        points = list(vertices(p, k, u))
        assert max_below(r, p, k, u) == max(dot(r, x) for x in points if dot(p, x) <= k)
        assert min_above(r, p, k, u) == min(dot(r, x) for x in points if dot(p, x) >= k)


def test_extremes_without_upper_bounds():
    assert max_below([3, 1], [2, 1], 5, None) == Fraction(15, 2)
    assert min_above([3, 1], [2, 1], 5, None) == 5
    assert min_above([3, -1], [2, 1], 5, None) is None
    assert min_above([3, -1], [2, 1], 5, [None, 1]) == 5


def test_split_lemma_agrees_with_linear_programs():
    rng, proven = random.Random(1), 0
    for _ in range(150):
        p, r = small_pair(rng, 3, r_most=2)
        a, u = [9 * s + t for s, t in zip(p, r, strict=True)], rng.choices([1, 2, None], k=3)
        beta1 = rng.randint(1, dot(a, [bound or 2 for bound in u]) - 2)
        beta2 = beta1 + rng.randint(0, 1)
        along_p = width(Problem.from_arrays([a], beta1, beta2, upper=u), p)
        for k in range(-1, 12):
            claim = split_proves(a, p, k, u, beta1, beta2)
            assert claim == (k < along_p.min and along_p.max < k + 1)
            proven += claim
    assert proven > 20


def test_split_lemma_names_its_assumptions():
    with pytest.raises(InputError, match="beta2 < au"):
        split_proves([3, 5], [1, 1], 1, 1, 7, 8)
    with pytest.raises(InputError, match="0 <= k < pu"):
        split_range([3, 5], [1, 1], 2, 1)


def test_ell_agrees_with_its_definition():
    rng = random.Random(2)
    for _ in range(60):
        p = [rng.randint(1, 6) for _ in range(rng.randint(1, 7))]
        for k in range(-1, sum(p) + 2):
            sizes = [
                size
                for size in range(len(p) + 1)
                if all(sum(F) <= k < sum(p) - sum(F) for F in itertools.combinations(p, size))
            ]
            assert ell(p, k) == max(sizes, default=0)


@pytest.mark.parametrize(("u", "n"), [(1, 9), (3, 4), (None, 4), ([1, 2, None, 3], 4)])
@pytest.mark.parametrize("search", [references.branch_and_bound_nodes, references.dichotomy_nodes])
def test_branch_and_bound_takes_at_least_the_lower_bound(u, n, search):
    rng, bounds = random.Random(3), []
    for _ in range(12):
        p, r = small_pair(rng, n, p_most=2)
        k = sum(p) // 2 if u == 1 else rng.randint(4, 9)
        instance = generate("recipe1", p=p, r=r, u=u, k=k, sides="widest")
        knapsack = references.knapsack_of(instance.problem)
        bounds.append(node_lower_bound(p, k, u))
        leaves = leaf_lower_bound(p, k, knapsack[1])
        for order in references.branching_orders(knapsack[0]).values():
            assert search(*knapsack, order) >= max(bounds[-1], leaves)
    assert max(bounds) >= 8


def test_bound_for_general_boxes_counts_the_top_points():
    p, u, k = [2, 3, 5], [4, 2, 3], 13
    box = itertools.product(*(range(bound + 1) for bound in u))
    assert node_lower_bound(p, k, u) == sum(dot(p, x) in (12, 13) for x in box)


def test_small_width_lemma():
    p, r = [1, 3, 2], [-4, 1, 5]
    for M in (10, 1000):
        a = [size * M + rest for size, rest in zip(p, r, strict=True)]
        problem = Problem.from_arrays([a], 10**6, 10**6)
        along_p, along_axes = knapsack_widths(p, r, M, 10**6)
        assert along_p == width(problem, p).width
        axes = [[int(i == j) for j in range(3)] for i in range(3)]
        assert list(along_axes) == [width(problem, axis).width for axis in axes]
    assert float(along_p * M**2 / 10**6) == pytest.approx(5 / 2 + 4, rel=0.01)


def test_width_of_unbounded_and_empty_regions():
    strip = Problem.from_arrays([[2, -2]], 1, 4)
    assert width(strip, [1, -1]).integer_width == 2
    ray = width(strip, [1, 0])
    assert (ray.min, ray.max, ray.width, ray.integer_width) == (Fraction(1, 2), None, None, None)
    assert width(Problem.from_arrays([[1]], None, -1), [1]) is None
    with pytest.raises(InputError, match="3 entries, but there are 2 variables"):
        width(strip, [1, 1, 1])
