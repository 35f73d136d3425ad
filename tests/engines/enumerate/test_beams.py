"""Beam search finds solutions of structured systems, and never proves anything."""

import json

import pytest

import colred
from benchmarks.designs import affine_group, design_system
from colred.engines.enumerate import prepare_enumeration
from colred.engines.registry import restore_search
from colred.engines.search import Goal, Turn
from colred.model import violations
from tests.engines.enumerate.support import solutions_by_halves, system
from tests.solving.models import market_split


def beams_of(problem, seed=0):
    return prepare_enumeration(problem, effort=0.01).beams(seed)


def first_point(search, step=20.0):
    """Within 20 units of counted work."""
    for _ in range(round(20 / step)):
        if points := search.run("0,1", Turn(Goal.FIRST, 600, work=step)).points:
            return points[0]
    return None


@pytest.mark.parametrize(
    "problem",
    [
        design_system(affine_group(17, 3), 5, 8, 100),
        system(0, rows=3, n=200, size=50),
        system(0, rows=5, n=30, size=1000, most=2, corner=False),
        system(0, rows=5, n=36, size=1000, slack=5, corner=False),
    ],
    ids=["design", "top levels fixed", "three values", "ranges"],
)
def test_beams_find_a_solution(width, problem):
    assert not violations(problem, first_point(beams_of(problem)))


@pytest.mark.parametrize("seed", range(10))
def test_the_point_is_among_those_that_brute_force_finds(seed):
    problem = system(seed, rows=2, n=14, size=60, least=-(seed % 2), slack=seed % 3)
    assert tuple(first_point(beams_of(problem, seed))) in solutions_by_halves(problem)


def test_beams_never_run_out():
    search = beams_of(market_split(5, columns=32, off_by=1))
    outcome = search.run(search.root()[0], Turn(Goal.FIRST, 600, work=0.1))
    assert (list(outcome.points), outcome.rest, search.proof) == ([], ["0,1"], None)


def test_neither_a_record_nor_the_length_of_turns_changes_a_dive():
    problem = market_split(7, columns=64)
    search = beams_of(problem, seed=5)
    again = restore_search("beams", problem, json.loads(json.dumps(search.to_record())))
    point = first_point(search)
    assert point is not None
    assert first_point(again, step=0.002) == point


def test_the_portfolio_solves_a_design_with_beams(capsys):
    problem = design_system(affine_group(17, 9), 4, 7, 30)
    result = colred.solve(problem, engine="enumerate", threads=1, verbose=True)
    assert result.status == "feasible"
    assert "found by beams" in capsys.readouterr().err
