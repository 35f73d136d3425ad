"""The round trip through outside solvers."""

from dataclasses import replace
from fractions import Fraction

import pytest

import colred
from colred.engines.outside.solvers import installed_solvers
from colred.model import CheckError, ColredWarning, InputError, Problem, Status
from colred.solving.rays import is_improving_ray
from tests.solving import models
from tests.solving.claims import pretend

SOLVERS = installed_solvers()
MODULAR = Problem.from_arrays([[31013, -41014, -51015]], 0, 0, lower=[1, 0, 0], objective=[1, 0, 0])
SMALL = Problem.from_arrays([[3, 5, 7]], 11, 13, upper=2, objective=[4, 5, 9], offset=2)


@pytest.mark.parametrize("solver", [name for name in SOLVERS if name != "cpsat"])
def test_the_round_trip_gives_the_users_variables(solver):
    result = colred.solve(MODULAR, engine=solver, threads=1)
    assert (result.status, result.objective, result.bound) == ("optimal", 25508, 25508)
    assert (result.proof, result.engine) == ("floating-point", solver)
    assert list(result.solution) == ["x1", "x2", "x3"]


@pytest.mark.parametrize(
    ("solver", "method"),
    [*((name, "auto") for name in SOLVERS), ("highs", "rangespace"), ("highs", "none")],
)
def test_each_status(solver, method):
    def solve(problem):
        return colred.solve(problem, engine=solver, method=method, threads=1)

    assert solve(SMALL).objective == 15
    assert solve(replace(SMALL, maximize=True)).objective == 19
    found = solve(replace(SMALL, objective=()))
    assert (found.status, found.proof) == ("feasible", "exact")
    assert solve(Problem.from_arrays([[21, 19]], 106, 113, upper=6)).status == "infeasible"
    assert solve(Problem.from_arrays([[1, 1], [1, -1]], [5, 1], [5, 1])).solution["x1"] == 3
    if solver == "cpsat":
        return
    endless = Problem.from_arrays([[3, -5]], 1, 1, objective=[-1, 0])
    result = solve(endless)
    assert result.status == "unbounded"
    assert is_improving_ray(endless, list(result.ray.values()))


@pytest.mark.parametrize(
    "claim",
    [
        (Status.OPTIMAL, (1.0, 1.0, 0.0), 11.0),
        (Status.OPTIMAL, (1.5, 1.5, 0.0), 15.5),
        (Status.OPTIMAL, (2.0, 1.0, 0.0), 14.0),
        (Status.UNBOUNDED, (2.0, 1.0, 0.0)),
        (Status.LIMIT, (0.0, 0.0, 0.0)),
    ],
)
def test_a_wrong_answer_is_called_wrong(monkeypatch, claim):
    pretend(monkeypatch, *claim)
    with pytest.raises(CheckError, match="HiGHS's answer was wrong"):
        colred.solve(SMALL, engine="highs", method="none")


@pytest.mark.parametrize("solver", [name for name in SOLVERS if name != "cpsat"])
def test_a_forced_solver_warns_of_costs_that_it_cannot_tell_apart(solver):
    fine = replace(SMALL, objective=[(0, "1.000000004"), (1, "1.000000005"), (2, "1.000000009")])
    with pytest.warns(ColredWarning, match="finer than .* can tell apart"):
        colred.solve(fine, engine=solver, method="none", threads=1)


def test_small_costs_are_handed_over_on_their_grid():
    cover = models.set_cover(40, 30)
    small = replace(cover, objective=[(j, Fraction(c, 10**12)) for j, c in cover.objective])
    best = colred.solve(cover, engine="tree").objective
    assert colred.solve(small, engine="highs", method="none").objective == Fraction(best, 10**12)


def test_a_forced_solver_can_be_held_to_a_proof():
    result = colred.solve(models.set_cover(40, 30), engine="highs", require_proof=True)
    assert result.status == "optimal"
    assert result.proof in ("exact", "exhaustive")


@pytest.mark.skipif("cpsat" not in SOLVERS, reason="OR-Tools is not installed")
def test_cpsat_names_the_variable_that_it_cannot_take():
    with pytest.raises(InputError, match="bounded integers, but 'x1' is unbounded"):
        colred.solve(MODULAR, engine="cpsat")
