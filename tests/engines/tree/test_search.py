import copy
import json
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path

import pytest

from colred.engines.search import Goal, Turn
from colred.engines.tree import TreeSearch
from colred.model import InputError, Problem, StoppedError
from tests.engines.tree.support import (
    knapsack,
    mixed_oracle,
    prepare_tree,
    random_mixed,
    run_all,
    unbounded_twin,
)
from tests.oracles import brute_force

pytestmark = pytest.mark.usefixtures("no_warm_up")

COINS = Problem.from_arrays([[11, 13, 17, 23, 29]], 150, 153, upper=5)
SAMPLE = Path(__file__).with_name("search-version-1.json")


def restored(problem, search):
    return TreeSearch.from_record(problem, json.loads(json.dumps(search.to_record())))


def test_units_mean_the_same_after_every_restore_and_stop():
    search = prepare_tree(COINS, Goal.ALL)
    units, points, polls = list(search.root()), [], count()
    while units:
        turn = Turn(Goal.ALL, 10, stop=lambda: next(polls) % 23 == 0)
        outcome = restored(COINS, search).run(units.pop(), turn)
        points += outcome.points
        units += [part for unit in outcome.rest for part in search.split(unit)]
    assert sorted(points) == brute_force(COINS)


def test_unbounded_mixed_searches_are_restored():
    for seed in range(40):
        problem = unbounded_twin(random_mixed(seed), seed)
        search = restored(problem, prepare_tree(problem, Goal.BEST))
        points, ray, _ = run_all(problem, search, Goal.BEST, seconds=0)
        value = problem.objective_value(points[-1]) if points and ray is None else None
        assert value == mixed_oracle(random_mixed(seed))[1], seed


def test_a_stored_version_1_search_still_runs():
    search = TreeSearch.from_record(COINS, json.loads(SAMPLE.read_text()))
    assert sorted(run_all(COINS, search, Goal.ALL)[0]) == brute_force(COINS)


@pytest.mark.parametrize("method", ["rangespace", "none"])
def test_bounds_hold_at_every_step(method):
    problem, optimum = knapsack(1)
    search = prepare_tree(problem, Goal.BEST, method=method)
    units, best, bounds = list(search.root()), None, []
    while units:
        outcome = search.run(units.pop(), Turn(Goal.BEST, 0, cutoff=best))
        units += [part for unit in outcome.rest for part in search.split(unit)]
        best = problem.objective_value(outcome.points[-1]) if outcome.points else best
        bounds.append(max([best or 0, *map(search.bound, units)]))
    assert bounds == sorted(bounds, reverse=True)
    assert bounds[0] > bounds[-1] == optimum


def test_a_unit_whose_outcome_was_lost_gives_its_points_again():
    problem, optimum = knapsack(2)
    search = prepare_tree(problem, Goal.BEST)
    for cutoff in (optimum, None, None, optimum - 1):
        points = search.run(search.root()[0], Turn(Goal.BEST, 100, cutoff=cutoff)).points
        expected = [] if cutoff == optimum else [optimum]
        assert [problem.objective_value(point) for point in points[-1:]] == expected


def test_threads_may_share_a_search():
    search = prepare_tree(COINS, Goal.ALL)
    units, points = list(search.root()), []
    with ThreadPoolExecutor(3) as pool:
        while units:
            outcomes = list(pool.map(lambda unit: search.run(unit, Turn(Goal.ALL, 0)), units))
            points += [point for outcome in outcomes for point in outcome.points]
            units = [part for o in outcomes for unit in o.rest for part in search.split(unit)]
    assert sorted(points) == brute_force(COINS)


def test_the_estimate_is_of_the_right_size():
    search = prepare_tree(COINS, Goal.ALL)
    nodes = run_all(COINS, search, Goal.ALL)[2]
    assert nodes / 3 < search.estimate_nodes(search.root()[0]) < nodes * 3


def test_stop():
    with pytest.raises(StoppedError):
        prepare_tree(COINS, Goal.ALL, stop=lambda: True)
    search = prepare_tree(COINS, Goal.ALL)
    outcome = search.run(search.root()[0], Turn(Goal.ALL, 10, stop=lambda: True))
    assert len(outcome.rest) == 1
    assert not outcome.points


def test_malformed_units():
    search = prepare_tree(COINS, Goal.ALL)
    (unit,) = search.run(search.root()[0], Turn(Goal.ALL, 0)).rest
    good = json.loads(unit)
    form = good["bounds"][0][0]
    changes = [{"nodes": nodes} for nodes in (3, [3], [["x", []]], [[None, [-1]]], [[None, [99]]])]
    changes += [
        {"bounds": [bound, *good["bounds"]]}
        for bound in ([999, 0, 1], [form, 1, 0], [form, 0.5, 1], [form, "1/2", 1], [form, 0])
    ]
    for text in ["", "[]", unit[:-1], *(json.dumps(good | change) for change in changes)]:
        with pytest.raises(InputError):
            search.run(text, Turn(Goal.ALL, 1))


def test_malformed_records():
    record = json.loads(SAMPLE.read_text())
    damaged = [{key: value for key, value in record.items() if key != gone} for gone in record]
    damaged += [record | {key: "?"} for key in record]
    for key in ("origin", "columns", "directions", "rays"):
        damaged.append(record | {"tree": record["tree"] | {key: [[[99, 1]]]}})
    damaged.append(copy.deepcopy(record))
    damaged[-1]["tree"]["columns"][0][0][1] += 1
    damaged[-1]["tree"]["directions"].reverse()
    for case in damaged:
        with pytest.raises(InputError):
            TreeSearch.from_record(COINS, case)
