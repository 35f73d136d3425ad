"""Files that other programs write mean, to colred, the model that those programs held."""

import warnings
from dataclasses import replace

import pytest

from colred.formats import read, write
from colred.model import ColredWarning
from tests.formats.samples import MIXED, MPS, random_model
from tests.formats.solvers import SOLVERS, load, meaning

pytestmark = [pytest.mark.parametrize("suffix", ["lp", "mps"]), pytest.mark.usefixtures("notes")]


@pytest.fixture
def notes(_unexpected_warnings_fail):
    warnings.filterwarnings("ignore", r".*(writer held|\*SENSE)", ColredWarning)


def used_models():
    """Modelling tools leave out variables and rows that play no part."""
    for problem in [MIXED, replace(MIXED, objective=(), offset=0), *map(random_model, range(60))]:
        rows = [r for r in problem.rows if r.terms and (r.lower, r.upper) != (None, None)]
        if len({j for row in rows for j, _ in row.terms}) == len(problem.variables):
            yield replace(problem, rows=rows)


def as_float(value):
    return None if value is None else float(value)


@pytest.mark.parametrize("solver", SOLVERS)
def test_solvers(solver, suffix, tmp_path):
    source, copy = tmp_path / "source.mps", tmp_path / f"copy.{suffix}"
    for problem in used_models():
        if (solver, suffix) == ("cplex", "mps"):  # it negates a maximum, and leaves no trace
            problem = replace(problem, maximize=False)
        write(problem, source)
        load(solver, source).write(copy)
        assert meaning(read(copy)) == meaning(problem)


@pytest.mark.parametrize("solver", SOLVERS)
def test_two_sided_rows_of_solvers(solver, suffix, save, tmp_path):
    text = MPS.replace("BOUNDS", "RANGES\n    R  gap  5\nBOUNDS").replace("MAX", "MIN")
    held = load(solver, save(text, "source.mps"))
    held.write(tmp_path / f"copy.{suffix}")
    assert meaning(read(tmp_path / f"copy.{suffix}")) == meaning(held.problem())


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_pulp(suffix, tmp_path):
    pulp = pytest.importorskip("pulp")
    for problem in used_models():
        model = pulp.LpProblem("model", pulp.LpMaximize if problem.maximize else pulp.LpMinimize)
        x = [
            pulp.LpVariable(
                v.name,
                as_float(v.lower),
                as_float(v.upper),
                "Integer" if v.integer else "Continuous",
            )
            for v in problem.variables
        ]
        model += pulp.lpSum(float(a) * x[j] for j, a in problem.objective)
        for row in problem.rows:
            form = pulp.lpSum(float(a) * x[j] for j, a in row.terms)
            if row.lower is not None:
                model += form >= float(row.lower)
            if row.upper is not None:
                model += form <= float(row.upper)
        path = str(tmp_path / f"model.{suffix}")
        (model.writeLP if suffix == "lp" else model.writeMPS)(path)
        assert meaning(read(path)) == meaning(replace(problem, offset=0))


def test_pyomo(suffix, tmp_path):
    pyo = pytest.importorskip("pyomo.environ")
    for problem in used_models():
        model, x = pyo.ConcreteModel(), []
        for v in problem.variables:
            domain = pyo.Integers if v.integer else pyo.Reals
            x.append(pyo.Var(domain=domain, bounds=(as_float(v.lower), as_float(v.upper))))
            model.add_component(v.name, x[-1])
        model.goal = pyo.Objective(
            expr=sum(float(a) * x[j] for j, a in problem.objective) + float(problem.offset),
            sense=pyo.maximize if problem.maximize else pyo.minimize,
        )
        model.rows = pyo.ConstraintList()
        for row in problem.rows:
            form = sum(float(a) * x[j] for j, a in row.terms)
            model.rows.add((as_float(row.lower), form, as_float(row.upper)))
        path = str(tmp_path / f"model.{suffix}")
        model.write(path, io_options={"symbolic_solver_labels": True})
        assert meaning(read(path)) == meaning(problem)
