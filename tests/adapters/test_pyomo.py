from fractions import Fraction

import pyomo.environ as pyo
import pytest
from pyomo.gdp import Disjunct, Disjunction
from pyomo.opt import SolverStatus, TerminationCondition

from colred.adapters.pyomo import Colred
from tests.adapters import models


def build(arrays):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(
        range(len(arrays.costs)),
        domain=lambda _, j: pyo.Integers if arrays.integer[j] else pyo.Reals,
        bounds=lambda _, j: (arrays.lower[j], arrays.upper[j]),
    )
    model.goal = pyo.Objective(expr=sum(a * model.x[j] for j, a in enumerate(arrays.costs)))
    model.rows = pyo.ConstraintList()
    for row, side in zip(arrays.matrix, arrays.sides, strict=True):
        model.rows.add(sum(a * model.x[j] for j, a in enumerate(row)) == side)
    return model


def test_the_modular_problem(capsys):
    model = build(models.MODULAR)
    with pyo.SolverFactory("colred", options={"threads": 1}) as solver:
        assert isinstance(solver, Colred)
        assert solver.available()
        results = solver.solve(model, tee=True, keepfiles=False)
    pyo.assert_optimal_termination(results)
    assert pyo.value(model.goal) == solver.result.solution["x[0]"] == models.MODULAR_OPTIMUM
    assert results.problem.lower_bound == results.problem.upper_bound == models.MODULAR_OPTIMUM
    assert not model.x[0].stale
    assert "optimal" in capsys.readouterr().out


def test_agrees_with_highs():
    for arrays in [models.INFEASIBLE, *map(models.random_arrays, range(10))]:
        ours = Colred().solve(build(arrays))
        theirs = pyo.SolverFactory("appsi_highs").solve(build(arrays), load_solutions=False)
        assert ours.solver.termination_condition == theirs.solver.termination_condition
        if pyo.check_optimal_termination(ours):
            assert ours.problem.upper_bound == pytest.approx(theirs.problem.upper_bound, abs=1e-5)


def test_unbounded():
    model = build(models.UNBOUNDED)
    assert Colred().solve(model).solver.termination_condition == TerminationCondition.unbounded
    assert model.x[0].value is None


def test_a_time_limit_holds_for_one_call():
    solver = Colred()
    results = solver.solve(build(models.market_split()), timelimit=0, options={"threads": 1})
    assert results.solver.status == SolverStatus.aborted
    assert results.solver.termination_condition == TerminationCondition.maxTimeLimit
    assert not solver.options


@pytest.mark.usefixtures("stopped_with_solution")
def test_a_limit_after_a_solution():
    model = build(models.DECIMAL)
    model.goal.set_value(model.x[0])
    results = Colred().solve(model)
    assert results.solver.termination_condition == TerminationCondition.maxTimeLimit
    assert (results.problem.lower_bound, results.problem.upper_bound) == (-5, 3)
    assert model.x[0].value == 3


def test_exact_values_and_loading_later():
    model, solver = build(models.DECIMAL), Colred()
    results = solver.solve(model, load_solutions=False)
    assert solver.result.solution == {"x[0]": 3, "x[1]": Fraction(1, 3)}
    assert model.x[0].value is None
    model.solutions.load_from(results)
    assert model.x[0].value == 3


def test_blocks_parameters_fixed_variables_and_inactive_parts():
    model = pyo.ConcreteModel()
    model.p = pyo.Param(initialize=2, mutable=True)
    model.b = pyo.Block()
    model.b.x, model.y, model.z = (pyo.Var(domain=pyo.Integers) for _ in range(3))
    model.y.fix(3)
    model.b.range = pyo.Constraint(expr=(1, model.p * model.y * model.b.x + model.y, 20))
    model.off = pyo.Constraint(expr=model.b.x**2 <= model.z)
    model.off.deactivate()
    assert pyo.check_optimal_termination(Colred().solve(model))
    model.goal = pyo.Objective(expr=model.b.x + 10, sense=pyo.maximize)
    assert Colred().solve(model).problem.lower_bound == 12
    assert (model.b.x.value, model.z.value) == (2, None)


def nested(x):
    outer = Disjunct(concrete=True)
    outer.inner = Disjunction(expr=[[x <= 1], [x >= 2]])
    return outer


@pytest.mark.parametrize(
    ("component", "cause"),
    [
        (lambda x: pyo.Constraint(expr=x[0] * x[1] <= 1), "extra is not linear"),
        (lambda x: pyo.Constraint(expr=float("nan") * x[0] <= 1), "extra: nan"),
        (lambda x: pyo.SOSConstraint(var=x, sos=3), "only 1 and 2"),
        (lambda x: nested(x[0]), "inside a Disjunct"),
        (lambda x: pyo.Objective(expr=x[0]), "2 active objectives"),
    ],
)
def test_unsupported_parts_are_named(component, cause):
    model = build(models.DECIMAL)
    model.extra = component(model.x)
    with pytest.raises(ValueError, match=cause):
        Colred().solve(model)


def test_unknown_options_and_keywords_are_named():
    with pytest.raises(ValueError, match="no option 'colour'"):
        Colred().solve(build(models.DECIMAL), options={"colour": 1})
    with pytest.raises(ValueError, match="'suffixes'"):
        Colred().solve(build(models.DECIMAL), suffixes=["dual"])


def test_a_kernel_model():
    import pyomo.kernel as pmo

    model = pmo.block()
    model.part = pmo.block()
    model.part.x = x = pmo.variable(domain_type=pmo.IntegerSet, lb=0)
    model.part.third = pmo.constraint(x / 3 >= 2)
    model.cap = pmo.linear_constraint([x], [2], ub=100)
    model.goal = pmo.objective(x)
    pmo.SolverFactory("colred").solve(model)
    assert x.value == 6


def test_the_solution_is_stored_in_the_model():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(domain=pyo.NonNegativeIntegers)
    model.goal = pyo.Objective(expr=model.x + 1)
    model.row = pyo.Constraint(expr=model.x >= 2)
    results = pyo.SolverFactory("colred").solve(model)
    model.solutions.store_to(results)
    assert results.solution(0).variable["x"]["Value"] == 2
    assert results.solution(0).objective["goal"]["Value"] == 3


def test_a_block_alone():
    model = pyo.ConcreteModel()
    model.part = part = pyo.Block()
    part.x = pyo.Var(domain=pyo.Integers, bounds=(1.5, 9))
    part.goal = pyo.Objective(expr=part.x)
    pyo.SolverFactory("colred").solve(part)
    assert part.x.value == 2


def test_sets_and_disjunctions_need_no_bounds():
    model = pyo.ConcreteModel()
    model.x = x = pyo.Var([0, 1, 2], domain=pyo.NonNegativeReals)
    model.goal = pyo.Objective(expr=x[0] + 2 * x[1] + x[2])
    model.far = Disjunction(expr=[[x[0] >= 3, x[2] >= 3], [x[1] >= 10**12, x[2] >= 1]])
    Colred().solve(model)
    assert (model.goal(), model.far.disjuncts[0].indicator_var.value) == (6, True)
    model.sos = pyo.SOSConstraint(var=x, sos=2)
    x[2].fix(5)
    Colred().solve(model)
    assert [v.value for v in x.values()] == [0, 10**12, 5]
