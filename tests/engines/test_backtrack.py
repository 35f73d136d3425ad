"""Backtracking finds a solution exactly when brute force does."""

import random
from fractions import Fraction
from itertools import product

import pytest

import colred
from benchmarks.designs import design_system
from colred.engines.backtrack import Backtracker
from colred.model import violations


def random_model(rng):
    """Signed and fractional rows of every sense, on variables that need not start at 0."""
    n, m = rng.randint(1, 8), rng.randint(1, 5)
    lower = [rng.choice([0, 0, -1, 5]) for _ in range(n)]
    entries = [0, 0, 1, 1, 1, -1, 2, -3, Fraction(1, 2)]
    A = [[rng.choice(entries) for _ in range(n)] for _ in range(m)]
    values = [
        sum(a * (low + rng.randint(0, 1)) for a, low in zip(row, lower, strict=True)) for row in A
    ]
    sides = [
        rng.choice([(b, b), (None, b), (b, None), (b - Fraction(1, 3), b + 1)]) for b in values
    ]
    upper = [low + 1 for low in lower]
    return colred.Problem.from_arrays(A, *zip(*sides, strict=True), lower=lower, upper=upper)


def test_it_agrees_with_brute_force():
    outcomes = set()
    for seed in range(300):
        problem = random_model(random.Random(seed))
        points = product(*((v.lower, v.upper) for v in problem.variables))
        solutions = [list(point) for point in points if not violations(problem, point)]
        search = Backtracker(problem, seed)
        point = search.run(1)
        assert point in solutions if solutions else point is None and search.is_exhausted
        outcomes.add(bool(solutions))
    assert outcomes == {False, True}


def quadruple_system():
    return design_system([list(range(14))], 3, 4, 1)


def test_pauses_do_not_change_a_search_with_restarts():
    problem = quadruple_system()
    whole, paused = Backtracker(problem, 1), Backtracker(problem, 1)
    point = whole.run(5)
    assert not violations(problem, point)
    assert whole.nodes > 1000
    assert next(filter(None, (paused.run(1e-5) for _ in range(10**6)))) == point


def test_a_row_past_machine_integers_is_refused():
    with pytest.raises(OverflowError):
        Backtracker(colred.Problem.from_arrays([[2**62, 2**62 + 1]], 1, None, upper=1), 0)


def test_the_portfolio_solves_an_exact_cover_by_backtracking(capsys):
    assert colred.solve(quadruple_system(), threads=1, verbose=True).status == "feasible"
    assert "found by backtracking" in capsys.readouterr().err
