import itertools
import random
from fractions import Fraction

import pytest

import colred
from colred.engines import core_knapsack
from colred.engines.core_knapsack import CoreKnapsack
from colred.model import Problem, violations
from colred.solving.portfolio import params


def solved(problem):
    table = CoreKnapsack(problem)
    list(table.stages())
    assert table.point is None or not violations(problem, table.point)
    return table


def binary(weights, profits, capacity):
    return Problem.from_arrays([weights], None, capacity, upper=1, objective=profits, maximize=True)


def best_by_lists(weights, profits, capacity):
    best = {0: 0}
    for weight, profit in zip(weights, profits, strict=True):
        for used, value in list(best.items()):
            if used + weight <= capacity and best.get(used + weight, -1) < value + profit:
                best[used + weight] = value + profit
    return max(best.values())


def test_any_signs_bounds_and_fractions_agree_with_brute_force():
    outcomes = set()
    for seed in range(400):
        rng = random.Random(seed)
        n, size = rng.randint(1, 5), rng.choice([3, 30, 10**12])
        row, costs = (
            [Fraction(rng.randint(-size, size), rng.choice([1, 1, 3])) for _ in range(n)]
            for _ in range(2)
        )
        lower = [rng.randint(-2, 1) for _ in range(n)]
        upper = [low + rng.choice([0, 1, 1, 2, 5]) for low in lower]
        sides = [None, Fraction(rng.randint(-4 * size, 4 * size), 2)][:: rng.choice([1, -1])]
        problem = Problem.from_arrays(
            [row], *sides, lower=lower, upper=upper, objective=costs, maximize=seed % 2 == 0
        )
        box = itertools.product(*(range(a, b + 1) for a, b in zip(lower, upper, strict=True)))
        values = [problem.objective_value(x) for x in box if not violations(problem, x)]
        table = solved(problem)
        found = None if table.point is None else problem.objective_value(table.point)
        assert table.is_proven
        assert found == (max if problem.maximize else min)(values, default=None), seed
        outcomes.add(found is None)
    assert outcomes == {True, False}


@pytest.mark.parametrize("seed", range(6))
def test_the_best_filling_is_traced_through_several_words(seed):
    rng = random.Random(seed)
    weights = [2 * rng.randint(5, 20) for _ in range(200)]
    weights[rng.randrange(200)] = 61  # only with this poor item is an odd capacity filled
    profits = [1000 * weight + rng.randint(0, 9) - 300 * (weight % 2) for weight in weights]
    capacity = sum(weights) // 8 | 1
    table = solved(problem := binary(weights, profits, capacity))
    assert problem.objective_value(table.point) == best_by_lists(weights, profits, capacity)
    assert max(table._states.best_flips()) >= 64


def layered(seed, groups=5, size=12):
    """Weights near halving powers of two, on which LP bounds say little."""
    rng = random.Random(seed)
    bases = [(10**10 >> k + 1) + 10**6 for k in range(groups) for _ in range(size)]
    return [[base + rng.randint(1, 100) for base in bases] for _ in range(2)]


def test_too_many_states_leave_a_point_and_no_proof(monkeypatch):
    monkeypatch.setattr(core_knapsack, "_MOST_STATES", 4)
    table = solved(binary(*layered(0), 10**10))
    assert table.point is not None
    assert not table.is_proven


def test_sums_past_a_double_are_refused():
    with pytest.raises(OverflowError):
        CoreKnapsack(binary([2**53 + 1, 2], [1, 2], 2**53))


def test_the_portfolio_takes_its_proof(monkeypatch):
    monkeypatch.setattr(params, "WEIGHTS", params.WEIGHTS | {"knapsack": 1e6})
    weights, profits = layered(1, groups=3, size=8)
    result = colred.solve(binary(weights, profits, 10**10), threads=1)
    assert (result.status, result.proof, result.nodes) == ("optimal", "exhaustive", 0)
    assert result.objective == best_by_lists(weights, profits, 10**10)
