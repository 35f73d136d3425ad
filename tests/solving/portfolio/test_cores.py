"""Wide systems with many solutions are solved through small cores."""

import math
from dataclasses import replace

import pytest

import colred
from colred.model import Problem, violations
from colred.solving.portfolio.subsolvers.core_choice import CoreChoice
from tests.engines.enumerate.support import system
from tests.solving.models import market_split, split_rows
from tests.solving.running.markets import count_by_halves, market


def sparse_point(rows, n, ones):
    matrix, _ = split_rows(rows, 0, n)
    sides = [sum(row[:ones]) for row in matrix]
    return Problem.from_arrays(matrix, sides, sides, upper=1)


@pytest.mark.parametrize("problem", [market(2, 30, 40), sparse_point(2, 34, 11)])
def test_the_estimate_is_near_the_count(problem):
    assert abs(CoreChoice(problem).typical.bits - math.log2(count_by_halves(problem))) < 0.5


@pytest.mark.parametrize("seed", range(3))
def test_a_core_holds_about_the_solutions_asked_for(seed):
    core = CoreChoice(market_split(2, seed, columns=150)).core(10, seed)
    assert 2**9 < colred.solve(core, count=True).count < 2**12


@pytest.mark.parametrize(
    "problem",
    [
        market_split(5, columns=200),
        market_split(4, columns=1200),
        sparse_point(5, 300, 35),
        system(0, rows=3, n=150, size=10**4, least=-2, most=5, slack=3, corner=False),
        system(0, rows=1, n=300, size=2**40),
    ],
    ids=["market split", "very wide", "off centre", "general bounds", "subset sum"],
)
def test_a_wide_system_is_solved(problem):
    result = colred.solve(problem)
    assert (result.status, result.engine) == ("feasible", "enumerate")
    assert not violations(problem, list(result.solution.values()))


def test_cores_without_a_solution_prove_nothing(monkeypatch):
    def empty_core(cores, bits, seed, stop):
        return replace(problem, variables=tuple(replace(v, upper=0) for v in problem.variables))

    problem = market_split(3, columns=104)
    monkeypatch.setattr(CoreChoice, "core", empty_core)
    assert colred.solve(problem).status == "feasible"


def test_a_hidden_parity_still_ends_in_a_proof():
    (first, second, third), sides = split_rows(3, 0, 120)
    third = [a + b + 2 * c for a, b, c in zip(first, second, third, strict=True)]
    sides[2] = sides[0] + sides[1] + 2 * sides[2] + 1
    result = colred.solve(Problem.from_arrays([first, second, third], sides, sides, upper=1))
    assert result.status == "infeasible"
    assert result.proof in ("exact", "exhaustive")
