from fractions import Fraction

import cvxpy as cp
import numpy as np
import pytest

from colred.adapters.cvxpy import COLRED
from tests.adapters import models


def build(model):
    x = [cp.Variable(name=f"x{j}", integer=bool(whole)) for j, whole in enumerate(model.integer)]
    stacked = cp.hstack(x)
    rows = [np.array(model.matrix) @ stacked == model.sides, stacked >= model.lower]
    rows += [x[j] <= upper for j, upper in enumerate(model.upper) if upper is not None]
    return cp.Problem(cp.Minimize(np.array(model.costs) @ stacked), rows)


def test_the_modular_problem():
    problem = build(models.MODULAR)
    assert problem.solve(solver=COLRED(), threads=1) == models.MODULAR_OPTIMUM
    assert (problem.status, problem.solver_stats.solver_name) == (cp.OPTIMAL, "COLRED")
    assert problem.solver_stats.extra_stats.proof in ("exact", "exhaustive")


def test_agrees_with_highs():
    for model in [models.INFEASIBLE, *map(models.random_arrays, range(10))]:
        ours, theirs = build(model), build(model)
        assert ours.solve(solver=COLRED()) == pytest.approx(theirs.solve(solver=cp.SCIPY), abs=1e-5)
        assert ours.status == theirs.status


def test_unbounded():
    problem = build(models.UNBOUNDED)
    assert (problem.solve(solver=COLRED()), problem.status) == (-np.inf, cp.UNBOUNDED)


def test_a_time_limit():
    x, model = cp.Variable(110, boolean=True), models.market_split()
    problem = cp.Problem(cp.Minimize(0), [np.array(model.matrix) @ x == model.sides])
    with pytest.raises(cp.SolverError, match="time limit"):
        problem.solve(solver=COLRED(), time_limit=0.2, threads=1)


@pytest.mark.usefixtures("stopped_with_solution")
def test_a_limit_after_a_solution():
    problem = build(models.DECIMAL)
    with pytest.warns(UserWarning, match="inaccurate"):
        assert problem.solve(solver=COLRED()) == pytest.approx(1 / 3)
    assert problem.status == cp.USER_LIMIT


def test_values_are_exact():
    problem = build(models.DECIMAL)
    problem.solve(solver=COLRED())
    assert problem.solver_stats.extra_stats.solution == {"x0": 3, "x1": Fraction(1, 3)}


def test_matrices_attributes_atoms_and_parameters():
    picks = cp.Variable((2, 3), name="picks", boolean=True)
    n = cp.Variable(name="n", integer=True)
    t, target = cp.Variable(2, name="t", nonneg=True), cp.Parameter()
    gain = cp.sum(cp.multiply(np.array([[1, 1, -1], [-1, -1, -1]]), picks))
    problem = cp.Problem(cp.Maximize(gain - cp.abs(n - target) - cp.sum(t) + 5), [n >= -4, n <= 9])
    for target.value, value, best in [(2.25, 6.75, 2), (-7, 4, -4)]:
        assert (problem.solve(solver=COLRED()), n.value) == (value, best)
        exact = problem.solver_stats.extra_stats.solution
        assert (exact["n"], exact["t[1]"]) == (best, 0)
        assert all(exact[f"picks[{i},{j}]"] == picks.value[i, j] for i, j in np.ndindex(2, 3))


def test_no_constraints_and_equal_names():
    x, y = (cp.Variable(name="x", boolean=True) for _ in range(2))
    assert cp.Problem(cp.Minimize(x - y)).solve(solver=COLRED()) == -1


def test_errors():
    x = cp.Variable(2, integer=True)
    with pytest.raises(cp.SolverError, match=r"cannot solve|do not support"):
        cp.Problem(cp.Minimize(cp.norm(x - 0.5))).solve(solver=COLRED())
    with pytest.raises(ValueError, match=r"(?i)nan"):
        cp.Problem(cp.Minimize(x[0]), [x >= np.nan]).solve(solver=COLRED())
    with pytest.raises(ValueError, match="no option 'colour'"):
        build(models.DECIMAL).solve(solver=COLRED(), colour=1)


def test_bounds_and_signs_of_variables_hold():
    x, y, n = cp.Variable(2, bounds=[-4, 9]), cp.Variable(nonneg=True), cp.Variable(1, integer=True)
    problem = cp.Problem(cp.Minimize(x[0] - x[1] + y + n), [n >= 0.5])
    assert problem.solve(solver=COLRED()) == -12


def test_a_mean_is_feasible():
    x = cp.Variable(3, integer=True)
    rows = [cp.mean(x) == 2, x >= 0]
    assert cp.Problem(cp.Minimize(cp.sum(x)), rows).solve(solver=COLRED()) == 6
    assert rows[0].dual_value is None
