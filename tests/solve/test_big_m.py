"""Big Ms over variables that only their cost bounds."""

import itertools
import random
from dataclasses import replace

import pytest

import colred
from colred.model import Problem, Status
from colred.solve.presolve import presolve
from colred.solve.strategy import shape
from tests.engines.tree.support import random_dense, random_mixed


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
    assert not shape.has_big_m(presolve(problem, cap=True).problem)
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
