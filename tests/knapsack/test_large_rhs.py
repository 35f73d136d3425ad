import math
import random
from fractions import Fraction

import pytest

from colred.knapsack import (
    aardal_lenstra_bound,
    aardal_lenstra_length,
    beta_star,
    branching_frobenius,
    branching_frobenius_bounds,
    generate,
    large_rhs_range,
    last_level,
    split_proves,
)
from colred.model import InputError
from tests.knapsack.references import frobenius_by_shortest_paths, small_pair


def knapsacks(count):
    rng = random.Random(0)
    for _ in range(count):
        p, r = small_pair(rng, rng.randint(2, 3), p_most=rng.choice([3, 12]), r_most=4)
        M = rng.randint(6, 14)
        yield p, r, M, [size * M + rest for size, rest in zip(p, r, strict=True)]


def test_range_of_large_right_hand_sides():
    for p, r, M, a in knapsacks(100):
        (first, last), k = large_rhs_range(p, r, M), last_level(p, r, M)
        assert first <= last == beta_star(p, r, M)
        for beta in range(max(1, first - 1), last + 2):
            assert split_proves(a, p, k, None, beta, beta) == (first <= beta <= last)
        if math.gcd(*a) == 1:
            assert last <= frobenius_by_shortest_paths(a)


def test_branching_frobenius_number_agrees_with_brute_force():
    past_beta_star = 0
    for p, r, M, a in knapsacks(150):
        low, *_, high = sorted(map(Fraction, p, a))
        # px ranges over [β low, β high], which holds an integer once it is 1 long.
        candidates = range(math.ceil(1 / (high - low)), 0, -1)
        expected = next(b for b in candidates if math.floor(b * high) < math.ceil(b * low))
        assert branching_frobenius(p, r, M) == expected
        lower, upper = branching_frobenius_bounds(p, r, M)
        assert lower < expected < upper
        past_beta_star += expected > beta_star(p, r, M)
    assert past_beta_star > 10


def test_branching_frobenius_number_needs_no_scan_of_the_levels():
    p, r, M = [10**20, 10**20 + 1], [1, 1], 10**6
    lower, upper = branching_frobenius_bounds(p, r, M)
    assert last_level(p, r, M, 0) - last_level(p, r, M) > 10**30
    assert lower < branching_frobenius(p, r, M) < upper


def test_aardal_lenstra_bound_is_the_printed_one_and_holds():
    for seed in range(25):
        chosen = generate("aardal-lenstra", n=4, M=60, seed=seed).parameters
        p, r, M = chosen["p"], chosen["r"], chosen["M"]
        (_, pk, rk), *_, (qj, pj, rj) = sorted(zip(map(Fraction, r, p), p, r, strict=True))
        top = (M * M * pj * pk + M * (pj * rk + pk * rj) + rj * rk) * (1 - 2 / (M + qj))
        assert aardal_lenstra_bound(p, r, M) == top / (pk * rj - pj * rk) - (M + qj)
        a = [size * M + rest for size, rest in zip(p, r, strict=True)]
        assert aardal_lenstra_bound(p, r, M) <= frobenius_by_shortest_paths(a)


def test_aardal_lenstra_length_is_squared():
    assert aardal_lenstra_length([1, 1], [1, -1], 20) == Fraction(21**2 + 19**2, 4)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (beta_star, ([1, 1], [-11, 5], 12), r"f\(M, 1\) >= 0"),
        (beta_star, ([1, 1], [-11, 5], 11), r"pM \+ r > 0"),
        (beta_star, ([1, 2], [3, 6], 50), "not a multiple of p"),
        (aardal_lenstra_bound, ([1, 1], [-11, 5], 27), r"M > max\(r_i/p_i\) - 2 min"),
    ],
)
def test_conditions_are_named(function, arguments, message):
    with pytest.raises(InputError, match=message):
        function(*arguments)


def test_f_itself_is_tested_and_not_its_printed_gloss():
    assert large_rhs_range([1, 1], [-11, 5], 13) == (1, 1)
