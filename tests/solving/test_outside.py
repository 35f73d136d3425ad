"""The round trip through outside solvers, and the hand-over from `auto` to HiGHS."""

from dataclasses import replace

import pytest

import colred
from colred.engines import outside
from colred.engines.outside import OutsideAnswer, installed_solvers
from colred.model import CheckError, Problem, Status
from colred.solving.rays import is_improving_ray
from colred.solving.strategy import handover, shape
from tests.solving import models

SOLVERS = installed_solvers()
MODULAR = Problem.from_arrays([[31013, -41014, -51015]], 0, 0, lower=[1, 0, 0], objective=[1, 0, 0])
SMALL = Problem.from_arrays([[3, 5, 7]], 11, 13, upper=2, objective=[4, 5, 9], offset=2)


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_round_trip_gives_the_users_variables(solver):
    result = colred.solve(MODULAR, engine=solver, threads=1)
    assert (result.status, result.objective, result.bound) == ("optimal", 25508, 25508)
    assert (result.proof, result.engine) == ("floating-point", solver)
    assert list(result.solution) == ["x1", "x2", "x3"]


@pytest.mark.parametrize("method", ["auto", "rangespace", "nullspace", "none"])
@pytest.mark.parametrize("solver", SOLVERS)
def test_each_status(solver, method):
    def solve(problem):
        return colred.solve(problem, engine=solver, method=method, threads=1)

    assert solve(SMALL).objective == 15
    assert solve(replace(SMALL, maximize=True)).objective == 19
    found = solve(replace(SMALL, objective=()))
    assert (found.status, found.proof) == ("feasible", "exact")
    assert solve(Problem.from_arrays([[21, 19]], 106, 113, upper=6)).status == "infeasible"
    assert solve(Problem.from_arrays([[1, 1], [1, -1]], [5, 1], [5, 1])).solution["x1"] == 3
    endless = Problem.from_arrays([[3, -5]], 1, 1, objective=[-1, 0])
    result = solve(endless)
    assert result.status == "unbounded"
    assert is_improving_ray(endless, list(result.ray.values()))


def _claim(monkeypatch, status, point=None, bound=None):
    calls = []

    def pretend(problem, solver, **options):
        calls.append(problem)
        return OutsideAnswer(status, point, bound, 1, 0.0)

    monkeypatch.setattr(outside, "solve_outside", pretend)
    return calls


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
    _claim(monkeypatch, *claim)
    with pytest.raises(CheckError, match="HiGHS's answer was wrong"):
        colred.solve(SMALL, engine="highs", method="none")


@pytest.fixture
def hasty(monkeypatch):
    """The exact engines skip their first turn."""
    monkeypatch.setattr(handover.Handover, "_first_step", lambda *_: None)


@pytest.mark.usefixtures("hasty")
@pytest.mark.parametrize("maximize", [False, True])
def test_an_ordinary_model_goes_to_highs(maximize):
    cover = models.set_cover(40, 30)
    if maximize:
        cover = replace(cover, objective=[(j, -c) for j, c in cover.objective], maximize=True)
    result, proven = colred.solve(cover), colred.solve(cover, engine="tree")
    assert (result.status, result.engine, result.proof) == ("optimal", "highs", "floating-point")
    assert (result.objective, proven.proof) == (proven.objective, "exact")


@pytest.mark.usefixtures("hasty")
@pytest.mark.parametrize(
    "claim",
    [
        (Status.OPTIMAL, (0.0,) * 30, 0.0),
        (Status.OPTIMAL, (1.0,) * 30, 5.0),
        (Status.UNBOUNDED, (1.0,) * 30),
    ],
)
def test_a_failed_check_goes_back_to_the_exact_engines(monkeypatch, claim):
    cover = models.set_cover(40, 30)
    calls = _claim(monkeypatch, *claim)
    result = colred.solve(cover)
    assert calls
    assert result.proof in ("exact", "exhaustive")
    assert result.objective == colred.solve(cover, engine="tree").objective


@pytest.mark.usefixtures("hasty")
def test_highs_is_not_believed_about_a_risky_model(monkeypatch):
    monkeypatch.setattr(handover, "_RISKY", replace(handover._RISKY, exact_seconds=0))
    problem = Problem.from_arrays([[10**12 + 1, 10**12 + 7, -3]], 10**13 + 4, 10**13 + 4, upper=50)
    calls = _claim(monkeypatch, Status.INFEASIBLE)
    assert colred.solve(problem).status == "feasible"
    assert calls


@pytest.mark.parametrize(
    ("row", "side", "is_badly_scaled"),
    [
        ([3, 5, 900], 1000, False),
        ([1, -1, 10**8], 0, True),
        ([1, 2, 3], 10**12, True),
        (["20397.16", "30569.65", "1954.51"], "52921.32", True),
        (["1e-9", 1, 1], 1, True),
    ],
)
def test_what_looks_risky(row, side, is_badly_scaled):
    assert shape.is_badly_scaled(Problem.from_arrays([row], side, side)) == is_badly_scaled


def test_thousands_of_variables_do_not_stall_in_a_reduction():
    assert colred.solve(models.set_cover(500, 2500), threads=1).status == "optimal"
