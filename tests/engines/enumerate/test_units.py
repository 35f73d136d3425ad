"""Cutting, pausing and storing an enumeration neither loses nor repeats a point."""

import base64
import json
import random

import pytest

from colred._native.widths import SUPPORTED_WIDTHS, WIDTH_VARIABLE
from colred.engines.enumerate import EnumerationSearch, prepare_enumeration
from colred.engines.search import Goal, Turn
from colred.model import InputError
from tests.engines.enumerate.support import every_point, solutions_by_halves, system

PROBLEM = system(0, rows=2, n=26, size=40)


@pytest.fixture(scope="module")
def solutions():
    return solutions_by_halves(PROBLEM)


def restored(search):
    return EnumerationSearch.from_record(PROBLEM, json.loads(json.dumps(search.to_record())))


@pytest.mark.parametrize("seed", range(3))
def test_any_mix_of_cuts_pauses_and_widths_finds_each_point_once(seed, solutions, monkeypatch):
    rng, first, searches = random.Random(seed), prepare_enumeration(PROBLEM, seed=seed), []
    for width in SUPPORTED_WIDTHS:
        monkeypatch.setenv(WIDTH_VARIABLE, width)
        searches.append(restored(first))
    units, points, turns = list(first.root()), [], 0
    while units:
        search, unit = rng.choice(searches), units.pop(rng.randrange(len(units)))
        if rng.random() < 0.3:
            units += search.split(unit)
        else:
            # A search for a first point hands back as soon as it has some.
            outcome = search.run(unit, Turn(Goal.FIRST, rng.choice([0, 60])))
            units, points, turns = [*units, *outcome.rest], [*points, *outcome.points], turns + 1
    assert sorted(points) == solutions
    assert turns > 20


def test_a_stop_hands_back_the_rest(width):
    search = prepare_enumeration(system(0, rows=9, n=80, size=100), reduction="lll")
    outcome = search.run(search.root()[0], Turn(Goal.ALL, 1e9, stop=lambda: True))
    assert outcome.rest
    assert outcome.nodes > 0


def test_the_estimate_is_near_the_nodes():
    search = prepare_enumeration(system(1, rows=6, n=50, size=100), effort=0.01)
    [root] = search.root()
    outcome = search.run(root, Turn(Goal.ALL, 1e9))
    assert not outcome.rest
    assert 0.5 < search.estimate_nodes(root) / outcome.nodes < 2


def test_a_damaged_unit_is_refused_or_gives_only_solutions(width, solutions):
    rng, search, refused = random.Random(0), prepare_enumeration(PROBLEM), 0
    [unit] = search.run(search.root()[0], Turn(Goal.FIRST, 60)).rest
    for _ in range(60):
        data = bytearray(base64.b64decode(unit))[: rng.randint(1, 80)]
        data[rng.randrange(len(data))] = rng.randrange(256)
        try:
            assert set(every_point(search, [base64.b64encode(data).decode()])) <= set(solutions)
        except InputError:
            refused += 1
    assert refused
    for use in (search.split, search.estimate_nodes):
        with pytest.raises(InputError, match="work unit"):
            use("not Base64!")


@pytest.mark.parametrize(
    "coset", [5, {}, {"basis": [[1]], "origin": [0]}, {"basis": [[0] * 26], "origin": ["1/2"] * 26}]
)
def test_a_malformed_record_is_refused(coset):
    with pytest.raises(InputError):
        EnumerationSearch.from_record(PROBLEM, {"coset": coset, "estimated_seconds": 1})
