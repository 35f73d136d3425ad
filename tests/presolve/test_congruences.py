"""Elimination modulo a prime, in presolve and as a search."""

import itertools
import random
from dataclasses import replace

import pytest

import colred
from colred.engines.residues import ResidueSearch, prepare_residues
from colred.engines.search import Goal
from colred.model import InputError, Problem
from colred.presolve import presolve
from colred.solving.running import Runner


def with_quotients(matrix, sides, modulus, lower, upper, **more):
    n, m = len(matrix[0]), len(matrix)
    rows = [[*row, *(-modulus * (i == k) for k in range(m))] for i, row in enumerate(matrix)]
    return Problem.from_arrays(
        rows, sides, sides, lower=[lower] * n + [None] * m, upper=[upper] * n + [None] * m, **more
    )


def lights_out(size):
    cells = list(itertools.product(range(size), repeat=2))
    matrix = [[int(abs(a - c) + abs(b - d) <= 1) for c, d in cells] for a, b in cells]
    return with_quotients(
        matrix, [1] * len(cells), 2, 0, 1, objective=[1] * size**2 + [0] * size**2
    )


def test_presolve_alone_settles_a_board_with_one_solution():
    assert not presolve(lights_out(10), congruences=True).problem.variables
    assert colred.solve(lights_out(10)).objective == 44


def test_a_board_with_several_is_searched_by_its_residues():
    assert prepare_residues(lights_out(9)).size == 256
    result = colred.solve(lights_out(9), require_proof=True)
    assert (result.objective, result.proof) == (25, "exact")


@pytest.mark.parametrize("modulus", [2, 3, 5, 6, 9])
def test_against_brute_force(modulus):
    searched = 0
    for seed in range(25):
        rng = random.Random(seed)
        n, lower = rng.randint(2, 5), rng.randint(-3, 3)
        upper = lower + rng.randint(1, 2)
        matrix = [[rng.randint(-9, 9) for _ in range(n)] for _ in range(rng.randint(2, 4))]
        sides = [rng.randint(-9, 9) for _ in matrix]
        problem = with_quotients(matrix, sides, modulus, lower, upper)
        truth = [
            x
            for x in itertools.product(range(lower, upper + 1), repeat=n)
            if not any(
                (sum(map(int.__mul__, row, x)) - side) % modulus
                for row, side in zip(matrix, sides, strict=True)
            )
        ]
        assert colred.solve(problem, count=True, engine="tree").count == len(truth), seed
        costs = [(j, rng.randint(-5, 5)) for j in range(n)]
        problem = replace(problem, objective=costs, maximize=seed % 2 == 1)
        if (search := prepare_residues(problem)) is None:
            continue
        searched, found = searched + 1, []
        search = ResidueSearch.from_record(problem, search.to_record())
        with Runner(problem, task="test") as runner:
            runner.run(problem, "all", lambda s=search: s, Goal.ALL, on_points=found.extend)
            best = runner.run(problem, "best", lambda s=search: s, Goal.BEST).point
        assert sorted(point[:n] for point in found) == truth, seed
        values = map(problem.objective_value, found)
        wanted = (max if problem.maximize else min)(values, default=None)
        assert (best and problem.objective_value(best)) == wanted, seed
    assert searched > 5


def test_a_damaged_record_or_unit_is_refused():
    board = lights_out(4)
    with pytest.raises(InputError, match="does not fit"):
        ResidueSearch.from_record(board, {"prime": 4})
    with pytest.raises(InputError, match="malformed"):
        prepare_residues(board).split("0,17")
