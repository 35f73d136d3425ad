"""Turns that are cut by counted work alone are the same in every run."""

import math

from colred.engines.enumerate import prepare_enumeration
from colred.engines.search import Goal, Turn
from tests.engines.enumerate.support import every_point, system
from tests.solving.models import market_split


def turns(search, work, peek=False):
    units, outcomes = list(search.root()), []
    while units:
        if peek:
            search.estimate_nodes(units[-1])
        outcomes.append(search.run(units.pop(), Turn(Goal.ALL, math.inf, work=work)))
        units += outcomes[-1].rest
    return outcomes


def test_a_count_is_cut_at_the_same_places_in_every_run():
    first, second = (prepare_enumeration(market_split(6), seed=3) for _ in range(2))
    assert first.to_record() == second.to_record()
    outcomes = turns(first, 2e-4)
    assert outcomes == turns(second, 2e-4, peek=True)
    assert len(outcomes) > 3
    assert all(2e-4 <= outcome.work < 1e-3 for outcome in outcomes[:-1])


def test_checking_points_counts_as_work():
    search = prepare_enumeration(system(0, rows=1, n=16, size=20))
    outcomes = turns(search, 1e-3)
    assert max(len(outcome.points) for outcome in outcomes) < 300
    assert sorted(p for outcome in outcomes for p in outcome.points) == every_point(search)


def test_a_turn_without_work_still_advances():
    search = prepare_enumeration(market_split(4))
    assert [p for outcome in turns(search, 0) for p in outcome.points] == every_point(search)


def test_trials_are_cut_by_work():
    search = prepare_enumeration(market_split(6, columns=40, off_by=1), effort=0.01).trials(1)
    turn = Turn(Goal.FIRST, math.inf, work=0.02)
    outcome = search.run("0,1", turn)
    assert outcome == search.run("0,1", turn)
    assert outcome.trials > 1
    assert 0.02 <= outcome.work < 0.04
