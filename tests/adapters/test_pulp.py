from fractions import Fraction

import pulp
import pytest

from colred.adapters.pulp import COLRED
from tests.adapters import models

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def build(model):
    lp = pulp.LpProblem("model")
    columns = zip(model.lower, model.upper, model.integer, strict=True)
    x = [
        pulp.LpVariable(f"x{j}", lower, upper, "Integer" if whole else "Continuous")
        for j, (lower, upper, whole) in enumerate(columns)
    ]
    lp += pulp.lpDot(model.costs, x)
    for row, side in zip(model.matrix, model.sides, strict=True):
        lp += pulp.lpDot(row, x) == side
    return lp


def test_the_modular_problem(capsys):
    lp, solver = build(models.MODULAR), COLRED(gapRel=0.1, threads=1)
    assert lp.solve(solver) == pulp.LpStatusOptimal
    assert pulp.value(lp.objective) == solver.result.solution["x0"] == models.MODULAR_OPTIMUM
    assert solver.result.proof in ("exact", "exhaustive")
    assert "optimal" in capsys.readouterr().out


@pytest.mark.parametrize("mip", [True, False])
def test_agrees_with_highs(mip, capsys):
    for model in [models.INFEASIBLE, *map(models.random_arrays, range(10))]:
        ours, theirs = build(model), build(model)
        ours.solve(COLRED(mip=mip, msg=False))
        theirs.solve(pulp.HiGHS(mip=mip, msg=False))
        assert (ours.status, ours.sol_status) == (theirs.status, theirs.sol_status)
        if ours.status == pulp.LpStatusOptimal:
            assert ours.objective.value() == pytest.approx(theirs.objective.value(), abs=1e-5)
    assert not capsys.readouterr().out


def test_unbounded():
    lp = build(models.UNBOUNDED)
    assert (lp.solve(COLRED()), lp.sol_status) == (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded)


def test_a_time_limit():
    lp = build(models.market_split())
    assert lp.solve(COLRED(timeLimit=0.2, threads=1).copy()) == pulp.LpStatusNotSolved
    assert lp.sol_status == pulp.LpSolutionNoSolutionFound


@pytest.mark.usefixtures("stopped_with_solution")
def test_a_limit_after_a_solution():
    lp = build(models.DECIMAL)
    assert lp.solve(COLRED()) == pulp.LpStatusOptimal
    assert (lp.sol_status, lp.variables()[0].value()) == (pulp.LpSolutionIntegerFeasible, 3)


def test_values_are_exact():
    solver = COLRED()
    build(models.DECIMAL).solve(solver)
    assert solver.result.solution == {"x0": 3, "x1": Fraction(1, 3)}


def test_a_model_that_changes_between_solves():
    lp, x, solver = (
        pulp.LpProblem("m", pulp.LpMaximize),
        pulp.LpVariable("x", cat="Integer"),
        COLRED(),
    )
    lp += (cap := 2 * x + 1 <= 8)
    lp += x >= 0
    assert (lp.solve(solver), solver.result.solution.keys()) == (pulp.LpStatusOptimal, {"x"})
    lp.setObjective(x + 10)
    lp.solve(solver)
    assert (x.value(), cap.slack, solver.result.objective) == (3, 1, 13)
    lp += x >= 4
    assert (lp.solve(solver), x.value()) == (pulp.LpStatusInfeasible, None)


def test_errors_are_those_of_pulp():
    lp = build(models.DECIMAL)
    with pytest.raises(pulp.PulpSolverError, match="no option 'colour'"):
        lp.solve(COLRED(colour=1))
    lp.objective[lp.variables()[0]] = float("nan")
    with pytest.raises(pulp.PulpSolverError, match="the objective: nan"):
        lp.solve(COLRED())
    lp.sos1["s"] = dict.fromkeys(lp.variables(), 1)
    with pytest.raises(pulp.PulpSolverError, match="SOS"):
        lp.solve(COLRED())
