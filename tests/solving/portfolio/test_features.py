"""The readings of structure that decide which engine gets the time."""

import random
from fractions import Fraction

import pytest

import colred
from colred.model import Problem
from colred.solving.portfolio import features
from tests.solving import models


def test_market_split_is_a_system_of_knapsacks_and_a_cover_is_not():
    assert features.is_knapsack_system(models.market_split(4))
    assert not features.is_knapsack_system(models.market_split(1, columns=30))
    assert not features.is_knapsack_system(models.set_cover(40, 30))


@pytest.mark.parametrize(
    ("row", "side", "is_badly_scaled"),
    [
        ([3, 5, 900], 1000, False),
        ([1, -1, 10**8], 0, True),
        ([1, 2, 3], 10**12, True),
        (["20397.16", "30569.65", "1954.51"], "52921.32", True),
        (["1e-9", 1, 1], 1, True),
    ],
)
def test_what_is_badly_scaled(row, side, is_badly_scaled):
    assert features.is_badly_scaled(Problem.from_arrays([row], side, side)) == is_badly_scaled


@pytest.mark.parametrize(
    ("costs", "is_coarse"),
    [
        (["58e-8", "80e-8"], True),
        ([3 * 10**20, 5 * 10**20], True),
        (["1.00000072", "1.00000069"], False),
        ([1, "1.584962500721156"], False),
    ],
)
def test_costs_are_judged_by_their_spacing_and_not_their_size(costs, is_coarse):
    assert features.has_coarse_costs(Problem.from_arrays([[1, 1]], objective=costs)) == is_coarse


def test_a_large_value_hides_a_step_from_all_but_an_exact_solver():
    problem, step = Problem.from_arrays([[1, 1]], objective=["58e-8", "81e-8"]), Fraction(1, 10**8)
    assert features.can_tell_optimum(problem, 603 * step, is_exact=False)
    assert not features.can_tell_optimum(problem, 10**12 * step, is_exact=False)
    assert features.can_tell_optimum(problem, 10**12 * step, is_exact=True)
    assert not features.agrees(problem, 603 * step, 604 * step)


def test_the_best_sum_of_invoices_is_proven():
    rng = random.Random(0)
    amounts = [Fraction(rng.randint(10**7, 10**8), 100) for _ in range(70)]
    payment = sum(amounts[:25])
    problem = Problem.from_arrays(
        [amounts], [None], [payment], upper=[1] * 70, objective=amounts, maximize=True
    )
    result = colred.solve(problem, threads=1, require_proof=True)
    assert result.objective == payment


def test_a_switch_is_a_binary():
    def with_range(upper):
        return Problem.from_arrays([[1, -(10**9)]], [None], [0], upper=[None, upper])

    assert features.is_switched(with_range(1))
    assert not features.is_switched(with_range(1000))
