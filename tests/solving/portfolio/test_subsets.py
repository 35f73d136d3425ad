"""One equation in binary variables, with or without a size."""

import random
from fractions import Fraction

import pytest

import colred
from colred.model import Problem
from colred.solving.portfolio import params
from tests.oracles import brute_force


@pytest.fixture
def _only_subset_sums(monkeypatch):
    monkeypatch.setattr(params, "TINY_BITS", 0)
    monkeypatch.setattr(params, "DENSE_SETUP", 1e3)
    monkeypatch.setattr(params, "AUTO_SOLVERS", ())


@pytest.mark.usefixtures("_only_subset_sums")
def test_against_brute_force(capsys):
    for seed in range(150):
        rng = random.Random(seed)
        values = [rng.choice([-1, 1, 1]) * rng.randint(2, 60) for _ in range(8)]
        total, sign, least = rng.randint(-20, 120), rng.choice([1, -1]), rng.randint(0, 5)
        sizes = sorted([sign * least, sign * (least + rng.randint(0, 3))])
        rows = [(values, total, total), ([sign] * 8, *sizes)][: 1 + seed % 2]
        problem = Problem.from_arrays(*zip(*rows, strict=True), upper=1)
        result = colred.solve(problem, threads=1, verbose=True)
        assert result.status == ("feasible" if brute_force(problem) else "infeasible"), seed
    assert capsys.readouterr().err.count("by subset sums") > 80


def test_the_fewest_of_five_hundred_amounts():
    rng = random.Random(1)
    cents = [int(rng.lognormvariate(10, 1.5)) + 100 for _ in range(500)]
    total = sum(rng.sample(cents, 25))
    reached = {0: 1}
    for amount in cents:
        for size in sorted(reached, reverse=True):
            if size < 6:
                reached[size + 1] = reached.get(size + 1, 0) | reached[size] << amount
    fewest = min(size for size, sums in reached.items() if sums >> total & 1)
    amounts, payment = [Fraction(c, 100) for c in cents], Fraction(total, 100)
    problem = Problem.from_arrays([amounts], payment, payment, upper=1, objective=[1] * 500)
    result = colred.solve(problem, require_proof=True)
    assert (result.status, result.objective) == ("optimal", fewest)
