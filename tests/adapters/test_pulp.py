from fractions import Fraction

import pulp
import pytest

from colred import ColredWarning
from colred.adapters.pulp import COLRED
from tests.adapters import models

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


HAS_STATS = hasattr(pulp, "LpSolveStats")


def variable(lp, name, *parts, **named):
    return getattr(lp, "add_variable", pulp.LpVariable)(name, *parts, **named)


def outcome(lp, solver):
    """The name of the status, and whether there is a solution."""
    stats = lp.solve(solver)
    if HAS_STATS:
        return stats.status.name, stats.has_solution
    assert stats == lp.status
    return pulp.LpStatus[stats], lp.sol_status > 0


def build(model):
    lp = pulp.LpProblem("model")
    columns = zip(model.lower, model.upper, model.integer, strict=True)
    x = [
        variable(lp, f"x{j}", lower, upper, "Integer" if whole else "Continuous")
        for j, (lower, upper, whole) in enumerate(columns)
    ]
    lp += pulp.lpDot(model.costs, x)
    for row, side in zip(model.matrix, model.sides, strict=True):
        lp += pulp.lpDot(row, x) == side
    return lp


def test_the_modular_problem(capsys):
    lp, solver = build(models.MODULAR), COLRED(gapRel=0.1, threads=1)
    assert outcome(lp, solver) == ("Optimal", True)
    assert pulp.value(lp.objective) == solver.result.solution["x0"] == models.MODULAR_OPTIMUM
    assert solver.result.proof in ("exact", "exhaustive")
    assert "optimal" in capsys.readouterr().out


@pytest.mark.parametrize("mip", [True, False])
def test_agrees_with_pulps_own_solver(mip, capsys):
    peer = pulp.HiGHS if hasattr(pulp, "HiGHS") else pulp.PULP_CBC_CMD
    for model in [models.INFEASIBLE, *map(models.random_arrays, range(10))]:
        ours, theirs = build(model), build(model)
        found = outcome(ours, COLRED(mip=mip, msg=False))
        assert found == outcome(theirs, peer(mip=mip, msg=False))
        if found[1]:
            assert ours.objective.value() == pytest.approx(theirs.objective.value(), abs=1e-5)
    assert not capsys.readouterr().out


def test_unbounded():
    lp = build(models.UNBOUNDED)
    assert outcome(lp, COLRED()) == ("Unbounded", False)


def test_a_time_limit():
    lp = build(models.market_split())
    found = outcome(lp, COLRED(timeLimit=0.2, threads=1).copy())
    assert found == ("TimeLimit" if HAS_STATS else "Not Solved", False)


@pytest.mark.usefixtures("stopped_with_solution")
def test_a_limit_after_a_solution():
    lp = build(models.DECIMAL)
    assert outcome(lp, COLRED()) == ("TimeLimit" if HAS_STATS else "Optimal", True)
    assert HAS_STATS or lp.sol_status == pulp.LpSolutionIntegerFeasible
    assert lp.variables()[0].value() == 3


def test_values_are_exact():
    solver = COLRED()
    build(models.DECIMAL).solve(solver)
    assert solver.result.solution == {"x0": 3, "x1": Fraction(1, 3)}


def test_a_model_that_changes_between_solves():
    lp, solver = pulp.LpProblem("m", pulp.LpMaximize), COLRED()
    x = variable(lp, "x", cat="Integer")
    lp += (cap := 2 * x + 1 <= 8), "cap"
    lp += x >= 0
    assert (outcome(lp, solver), solver.result.solution.keys()) == (("Optimal", True), {"x"})
    lp.setObjective(x + 10)
    lp.solve(solver)
    cap = lp.get_constraint_by_name("cap") if HAS_STATS else cap
    assert (x.value(), cap.slack, solver.result.objective) == (3, 1, 13)
    lp += x >= 4
    assert (outcome(lp, solver), x.value()) == (("Infeasible", False), None)


def test_floats_mean_what_was_typed():
    lp = pulp.LpProblem("m")
    x = [variable(lp, f"x{j}", 0, 9, "Integer") for j in range(3)]
    lp += pulp.lpSum(x)
    lp += pulp.lpSum(x) / 3 >= 2
    lp.solve(COLRED())
    assert lp.objective.value() == 6


def test_an_integer_that_pulp_made_a_float():
    lp = pulp.LpProblem("m")
    lp += pulp.lpSum([1024 * (x := variable(lp, "x", 0, cat="Integer"))]) == 2.0**60
    with pytest.warns(ColredWarning, match=r"2\^53 .* colred.Model"):
        lp.solve(COLRED())
    assert x.value() == 2**50


def test_errors_are_those_of_pulp():
    lp = build(models.DECIMAL)
    with pytest.raises(pulp.PulpSolverError, match="no option 'colour'"):
        lp.solve(COLRED(colour=1))
    if HAS_STATS:
        return  # it refuses a NaN itself
    lp.objective[lp.variables()[0]] = float("nan")
    with pytest.raises(pulp.PulpSolverError, match="the objective: nan"):
        lp.solve(COLRED())


@pytest.mark.parametrize(("order", "values"), [(1, [0, 0, 1, 0]), (2, [1, 0, 1, 0])])
def test_special_ordered_sets(order, values):
    lp = pulp.LpProblem("m", pulp.LpMaximize)
    x = [variable(lp, name, 0, 1) for name in "abcd"]
    lp += 2 * x[0] + x[1] + 3 * x[2]
    members = dict(zip(x, (2, 1, 3, 4), strict=True))
    if HAS_STATS:
        lp.add_sos_group(getattr(pulp._rustcore.SosKind, f"Sos{order}"), "s", members)
    else:
        getattr(lp, f"sos{order}")["s"] = members
    lp.solve(COLRED())
    assert [v.value() for v in x] == values
