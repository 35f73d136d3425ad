import inspect
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from scipy import optimize, sparse

from colred import ColredWarning
from colred.adapters.scipy import milp
from tests.adapters import models


def arguments(model):
    upper = [np.inf if bound is None else bound for bound in model.upper]
    return {
        "c": model.costs,
        "integrality": model.integer,
        "bounds": optimize.Bounds(model.lower, upper),
        "constraints": optimize.LinearConstraint(model.matrix, model.sides, model.sides),
    }


def test_the_signature_and_the_fields_are_those_of_scipy():
    def shape(function):
        return [
            (p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()
        ]

    assert shape(milp) == shape(optimize.milp)
    assert isinstance(milp([1]), optimize.OptimizeResult)
    assert milp([1]).keys() == optimize.milp([1]).keys() | {"x_exact", "fun_exact", "proof"}


def test_the_modular_problem(capsys):
    result = milp(**arguments(models.MODULAR), options={"disp": True, "mip_rel_gap": 0.5})
    assert (result.status, result.success, result.mip_gap) == (0, True, 0)
    assert result.fun == result.mip_dual_bound == result.x[0] == models.MODULAR_OPTIMUM
    assert result.proof in ("exact", "exhaustive")
    assert "optimal, objective 25508" in capsys.readouterr().out


def test_agrees_with_scipy():
    for model in [models.INFEASIBLE, *map(models.random_arrays, range(15))]:
        ours, theirs = milp(**arguments(model)), optimize.milp(**arguments(model))
        assert (ours.status, ours.x is None) == (theirs.status, theirs.x is None)
        assert ours.fun == pytest.approx(theirs.fun, abs=1e-5)


def test_unbounded():
    result = milp(**arguments(models.UNBOUNDED))
    assert (result.status, result.success, result.x, result.fun) == (3, False, None, None)
    assert milp([-1]).status == optimize.milp([-1]).status


@pytest.mark.parametrize("limit", [{"time_limit": 0.2}, {"node_limit": 0}])
def test_limits(limit):
    result = milp(**arguments(models.market_split()), options={**limit, "threads": 1})
    assert (result.status, result.success, result.x) == (1, False, None)


@pytest.mark.usefixtures("stopped_with_solution")
def test_a_limit_after_a_solution():
    result = milp([4], bounds=(4, 9), integrality=1)
    assert (result.status, result.fun, result.mip_dual_bound, result.mip_gap) == (1, 16, 8, 0.5)


def test_values_are_exact():
    result = milp(**arguments(models.DECIMAL))
    assert (result.x_exact, result.fun_exact) == ([3, Fraction(1, 3)], Fraction(1, 3))
    huge = milp([1], integrality=1, constraints=([[3]], 10**30 + 1, np.inf))
    assert huge.x_exact == [(10**30 + 2) // 3]


@pytest.mark.parametrize(
    "constraints",
    [
        ([[2, 3], [1, -1]], [7, -np.inf], [np.inf, 0]),
        [([2, 3], 7), ([1, -1], -np.inf, 0)],
        [([2, 3], 7, 99), ([1, -1], -99, 0), ([1, 1], 0, 99)],
        [optimize.LinearConstraint([2, 3], lb=7), (sparse.csr_array([[1, -1]]), -np.inf, 0)],
        optimize.LinearConstraint(sparse.coo_matrix([[-2, -3], [1, -1]]), ub=[-7, 0]),
    ],
)
def test_forms_of_constraints(constraints):
    assert milp([3, 4], integrality=True, constraints=constraints).x_exact == [1, 2]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"c": [1, np.nan]}, r"objective\[1\]: nan"),
        ({"c": [[1, 2]]}, "one-dimensional"),
        ({"c": sparse.csr_array([[1, 2]])}, "dense"),
        ({"integrality": [1, 7]}, "from 0 to 3"),
        ({"integrality": [1, 1, 1]}, "`integrality` has the shape"),
        ({"bounds": ([0, np.nan], 5)}, "nan"),
        ({"bounds": 3}, "Bounds"),
        ({"constraints": ([[1, 2, 3]], 0, 1)}, "shape of `A`"),
        ({"constraints": ([[1, np.inf]], 0, 1)}, "inf is not a finite number"),
        ({"constraints": 3}, "LinearConstraint"),
        ({"options": {"time_limit": -1}}, "time limit"),
    ],
)
def test_bad_input_is_a_value_error(change, cause):
    with pytest.raises(ValueError, match=cause):
        milp(**{"c": [1, 2], **change})


@pytest.mark.parametrize(
    ("kinds", "x"), [([2, 0], [0, 2.5]), ([2, 2], [4.5, 0]), ([3, 2], [5, 0]), ([2, 1], [0, 3])]
)
def test_semi_continuous_variables(kinds, x):
    given = {"bounds": ([4.5, 2], [10, 9]), "constraints": ([2, 3], 7.5, 99)}
    assert milp([1, 3], integrality=kinds, **given).x_exact == x


def test_an_unknown_option_warns():
    with pytest.warns(RuntimeWarning, match="Unrecognized options.*colour"):
        assert milp([1], options={"colour": 1}).success


def test_importing_colred_imports_no_modelling_library():
    script = "import sys, colred, colred.adapters; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout
    assert not {"scipy", "pulp", "pyomo", "cvxpy"} & set(loaded.decode().split())


def test_a_tuple_keeps_integers_that_no_float_holds():
    assert milp([1], integrality=1, constraints=([[10**400]], 10**401, 10**401)).x_exact == [10]


def test_no_nodes_are_reported_without_a_point():
    assert milp(1, bounds=(1, -1)).mip_node_count is None


def test_an_integer_that_scipy_may_have_rounded():
    a = 2**53 + 1
    with pytest.warns(ColredWarning, match=r"2\^53 .* in a tuple") as caught:
        milp([1], integrality=1, constraints=optimize.LinearConstraint([[a]], 3 * a, 3 * a))
    assert len(caught) == 1
