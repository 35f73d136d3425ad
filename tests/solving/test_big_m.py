"""Big Ms over variables that only their cost bounds."""

import itertools
import random
from dataclasses import replace

import pytest

import colred
from colred.model import Problem, Status
from colred.presolve import presolve
from colred.solving.portfolio import features
from tests.engines.tree.support import random_dense, random_mixed
from tests.solving.mixed import minima


def facilities(seed, sites=5, clients=7):
    """An uncapacitated location model, and its optimum over all sets of sites."""
    rng = random.Random(seed)
    rents = [rng.randint(50, 200) for _ in range(sites)]
    demands = [rng.randint(1, 30) for _ in range(clients)]
    routes = list(itertools.product(range(sites), range(clients)))
    costs = {route: rng.randint(1, 9) for route in routes}
    serve = [[0] * sites + [int(j == client) for _, j in routes] for client in range(clients)]
    switch = [
        [-(10**10) * (i == site) for i in range(sites)] + [int(i == site) for i, _ in routes]
        for site in range(sites)
    ]
    problem = Problem.from_arrays(
        serve + switch,
        demands + [None] * sites,
        [None] * clients + [0] * sites,
        upper=[1] * sites + [None] * len(routes),
        integer=[True] * sites + [False] * len(routes),
        objective=rents + list(costs.values()),
    )
    best = min(
        sum(rents[i] for i in chosen)
        + sum(demand * min(costs[i, j] for i in chosen) for j, demand in enumerate(demands))
        for size in range(1, sites + 1)
        for chosen in itertools.combinations(range(sites), size)
    )
    return problem, best


@pytest.mark.parametrize("seed", range(3))
def test_demand_cuts_a_big_m_down(seed):
    problem, best = facilities(seed)
    assert not features.has_big_m(presolve(problem, cap=True).problem)
    assert colred.solve(problem, engine="tree").objective == best


@pytest.mark.parametrize("seed", range(80))
def test_caps_keep_the_optimum(seed):
    problem = random_mixed(seed) if seed % 4 else random_dense(seed, mixed=True)
    if seed % 2:
        rows = [replace(row, upper=None) if row.lower is not None else row for row in problem.rows]
        problem = replace(problem, rows=tuple(rows))
    whole = colred.solve(problem, engine="tree")
    form = presolve(problem, cap=True)
    if form is None:
        assert whole.status is Status.INFEASIBLE
        return
    capped = colred.solve(form.problem, engine="tree")
    assert (capped.solution is None, capped.ray is None) == (
        whole.solution is None,
        whole.ray is None,
    )
    if capped.objective is not None:
        point = form.restore(list(capped.solution.values()))
        assert problem.objective_value(point) == whole.objective


def switched_network(seed, big):
    """Times under switched precedences, or flows on switched arcs, with only `big` above them."""
    rng = random.Random(seed)
    size, switches = 4, 4
    ends = [rng.sample(range(size), 2) for _ in range(switches)]
    on = [[big * (k == i) for k in range(switches)] for i in range(switches)]
    if seed % 2:
        links = [
            [(j == a) + rng.choice([-1, -1, 1]) * (j == b) for j in range(size)] for a, b in ends
        ]
        matrix = [link + [-a for a in row] for link, row in zip(links, on, strict=True)]
        lower, upper = [rng.randint(1, 30) - big for _ in ends], [None] * switches
    else:
        matrix = [[(j == a) - (j == b) for a, b in ends] + [0] * switches for j in range(size)]
        planted = [rng.randint(0, 30) for _ in ends] + [0] * switches
        lower = [sum(a * x for a, x in zip(row, planted, strict=True)) for row in matrix]
        upper = lower + [0] * switches
        matrix += [[int(j == i) for j in range(size)] + [-a for a in on[i]] for i in range(size)]
        lower = lower + [None] * switches
    return Problem.from_arrays(
        matrix,
        lower,
        upper,
        upper=[None] * size + [1] * switches,
        integer=[False] * size + [True] * switches,
        objective=[rng.choice([0, 0, 1]) for _ in range(size)]
        + [rng.randint(1, 60) * (-1 if seed % 2 else 1) for _ in ends],
    )


@pytest.mark.parametrize("seed", range(30))
def test_a_network_cuts_a_big_m_down(seed):
    problem = switched_network(seed, 10**12)
    assert not features.has_big_m(presolve(problem, cap=True).problem)
    assert colred.solve(problem, engine="tree").objective == min(minima(problem).values())


def test_a_chain_that_passes_its_big_m_is_not_capped():
    """Even when it is off, the first row holds the ends within M, which rules out both steps."""
    step, big = 60_000, 100_000
    problem = Problem.from_arrays(
        [[-1, 0, 1, -big, 0, 0], [-1, 1, 0, 0, -big, 0], [0, -1, 1, 0, 0, -big]],
        [None, step - big, step - big],
        [0, None, None],
        upper=[None] * 3 + [1] * 3,
        integer=[False] * 3 + [True] * 3,
        objective=[0, 0, 0, 1, -5, -6],
    )
    form = presolve(problem, cap=True)
    assert min(minima(form.problem).values()) == min(minima(problem).values()) == -5


def test_a_cost_limit_replaces_the_bound_that_a_big_m_gave():
    problem = Problem.from_arrays(
        [[1, 0, -(10**9)], [1, -1, 0], [0, 3, 50]],
        [None, 5, None],
        [0, 5, 400],
        upper=[None, None, 2],
        integer=[False, False, True],
        objective=[-1, 0, 7],
    )
    assert not features.has_big_m(presolve(problem, bound_everything=True).problem)
