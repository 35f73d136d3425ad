"""Pruned trials find solutions at about the predicted rate, and never prove anything."""

import json

import pytest

import colred
from colred.engines.enumerate import TrialSearch, prepare_enumeration
from colred.engines.search import Goal, Turn
from colred.model import InputError, violations
from tests.engines.enumerate.support import system
from tests.solving.models import market_split

ONE_TRIAL = Turn(Goal.FIRST, 0)


def trials_of(problem, seed=0):
    return prepare_enumeration(problem, effort=0.01).trials(seed)


@pytest.mark.parametrize(
    "problem",
    [
        market_split(7),
        system(0, rows=5, n=60, size=20),
        system(0, rows=6, n=36, size=1000, most=2, corner=False),
        system(0, rows=6, n=44, size=1000, slack=5, corner=False),
    ],
    ids=["market split", "many solutions", "three values", "ranges"],
)
def test_trials_find_a_solution(width, problem):
    search = trials_of(problem)
    outcomes = (search.run(f"{number},1", ONE_TRIAL) for number in range(300))
    found = next(outcome.points for outcome in outcomes if outcome.points)
    assert not violations(problem, found[0])


def test_the_predicted_success_rate_holds():
    hits = predicted = 0
    for seed in range(12):
        search = trials_of(market_split(8, seed), seed)
        for number in range(8):
            outcome = search.run(f"{number},1", ONE_TRIAL)
            hits, predicted = hits + len(outcome.points), predicted + outcome.expected_hits
    assert predicted > 10
    assert 0.5 < hits / predicted < 2


def test_trials_never_run_out():
    search = trials_of(market_split(5, columns=32, off_by=1))
    outcome = search.run(search.root()[0], ONE_TRIAL)
    assert (outcome.points, outcome.rest, outcome.trials, search.proof) == ([], ["1,1"], 1, None)


def test_a_system_without_a_solution_ends_in_a_proof():
    result = colred.solve(market_split(8, columns=63, off_by=1), engine="enumerate")
    assert (result.status, result.proof) == ("infeasible", "exhaustive")


def test_split_streams_share_out_the_trials():
    search = trials_of(market_split(5))
    units = [part for half in search.split("3,1") for part in search.split(half)]
    streams = [tuple(map(int, unit.split(","))) for unit in units]
    numbers = [number for start, step in streams for number in range(start, 40, step)]
    assert sorted(numbers) == list(range(3, 40))


def test_the_seed_decides_a_trial():
    problem = market_split(7)
    search = trials_of(problem, seed=5)
    again = TrialSearch.from_record(problem, json.loads(json.dumps(search.to_record())))
    assert again.run("2,1", ONE_TRIAL) == search.run("2,1", ONE_TRIAL)
    assert trials_of(problem, seed=6).run("2,1", ONE_TRIAL) != search.run("2,1", ONE_TRIAL)


@pytest.mark.parametrize("unit", ["", "1", "-1,1", "0,0", "a,b"])
def test_a_malformed_unit_is_refused(unit):
    with pytest.raises(InputError, match="work unit"):
        trials_of(market_split(4)).run(unit, ONE_TRIAL)


def test_a_trial_that_floating_point_ends_is_charged():
    """If it were free, such trials would take all the time of a repeatable run."""
    outcome = trials_of(system(0, rows=24, n=330, size=20)).run("0,1", ONE_TRIAL)
    assert (outcome.trials, outcome.nodes) == (1, 0)
    assert outcome.work > 0.1
