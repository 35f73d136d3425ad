"""Indicator rows, SOS and gaps, against Z3, with and without bounds."""

import itertools
import os
import random
from fractions import Fraction

import pytest
import z3

import colred
from colred import InputError, Problem, Row, Variable
from colred.model.constructs import Gap, Indicator, Sos
from colred.model.problem import make_terms

pytestmark = pytest.mark.filterwarnings("ignore::colred.ColredWarning")
SEEDS = range(int(os.environ.get("COLRED_SEEDS", 25)))


def random_problem(rng, *, boxed_integers):
    def terms():
        return make_terms((j, rng.randint(-4, 4)) for j in rng.sample(range(6), 3))

    variables = [Variable("a", 0, 1), Variable("b", 0, 1)]
    for name in "wxyz":
        integer = rng.random() < 0.6
        open_ = [None] * (not (integer and boxed_integers))
        lower, upper = rng.choice([0, 0, -2, *open_]), rng.choice([2, 3, *open_])
        variables.append(Variable(name, lower, upper, integer))

    def condition(name):
        side = rng.randint(-6, 6)
        sides = rng.choice([(side, None), (None, side), (side, side)])
        return rng.choice(
            [
                Indicator(name, rng.randrange(2), rng.randrange(2), terms(), *sides),
                Sos(name, rng.randint(1, 2), tuple(rng.sample(range(6), rng.randint(2, 4)))),
                Gap(name, ((rng.randrange(2, 6), 1),), 0, Fraction(rng.randint(1, 5), 2)),
            ]
        )

    return Problem(
        tuple(variables),
        tuple(Row(f"r{i}", terms(), None, rng.randint(-4, 8)) for i in range(rng.randint(0, 2))),
        terms(),
        3,
        rng.random() < 0.5,
        conditions=tuple(condition(f"d{i}") for i in range(rng.randint(1, 5))),
    )


def in_z3(problem):
    x = [z3.ToReal(z3.Int(v.name)) if v.integer else z3.Real(v.name) for v in problem.variables]

    def form(terms):
        return z3.Sum([z3.RealVal(0), *(a * x[j] for j, a in terms)])

    def within(value, owner):
        lower = True if owner.lower is None else value >= owner.lower
        return z3.And(lower, True if owner.upper is None else value <= owner.upper)

    solver = z3.Solver()
    solver.add(
        *map(within, x, problem.variables), *(within(form(r.terms), r) for r in problem.rows)
    )
    for c in problem.conditions:
        if isinstance(c, Indicator):
            solver.add(z3.Implies(x[c.switch] == c.value, within(form(c.terms), c)))
        elif isinstance(c, Gap):
            solver.add(z3.Or(form(c.terms) <= c.below, form(c.terms) >= z3.RealVal(str(c.above))))
        else:
            for (i, p), (j, q) in itertools.combinations(enumerate(c.members), 2):
                solver.add(z3.Or(j - i < c.order, x[p] == 0, x[q] == 0))
    return solver, x, form(problem.objective) + problem.offset


@pytest.mark.parametrize("seed", SEEDS)
def test_the_optimum_agrees_with_z3(seed):
    problem = random_problem(random.Random(seed), boxed_integers=False)
    solver, x, objective = in_z3(problem)
    result = colred.solve(problem, threads=1)
    assert (result.status == "infeasible") == (solver.check() == z3.unsat)
    if result.status == "infeasible":
        return
    assert tuple(result.solution) == problem.names
    for step in (0, 1, 10**9) if result.ray else (0,):
        point = [v + step * (result.ray or {}).get(name, 0) for name, v in result.solution.items()]
        assert (
            solver.check(*(a == z3.RealVal(str(b)) for a, b in zip(x, point, strict=True)))
            == z3.sat
        )
    if result.status == "unbounded":
        gain = problem.objective_value(point) - problem.objective_value(result.solution)
        assert gain > 0 if problem.maximize else gain < 0
    else:
        assert result.objective == result.bound == problem.objective_value(point)
        best = z3.RealVal(str(result.objective))
        assert solver.check(objective > best if problem.maximize else objective < best) == z3.unsat


@pytest.mark.parametrize("repeats", [0, 256])
@pytest.mark.parametrize("seed", SEEDS[::2])
def test_the_solutions_agree_with_z3(seed, repeats, monkeypatch):
    monkeypatch.setattr("colred.solving.constructs.counting._MOST_REPEATS", repeats)
    problem = random_problem(random.Random(seed), boxed_integers=True)
    solver, x, _ = in_z3(problem)
    integers = {v.name: value for v, value in zip(problem.variables, x, strict=True) if v.integer}
    expected = []
    while solver.check() == z3.sat:
        found = [solver.model().eval(v, True).numerator_as_long() for v in integers.values()]
        expected.append(found)
        solver.add(z3.Or([v != k for v, k in zip(integers.values(), found, strict=True)]))
    listed = []
    assert colred.solve(problem, count=True, threads=1).count == len(expected)
    colred.solve(problem, on_solution=listed.append, threads=1)
    assert sorted([s[name] for name in integers] for s in listed) == sorted(expected)
    assert all(tuple(s) == problem.names for s in listed)


def far_away():
    """The only solutions lie beyond any bound that the sides suggest."""
    model = colred.Model()
    b, x, y = model.binary("b"), model.integer(name="x"), model.integer(name="y")
    model.add(x >= 10**30 * y, y >= 1, when=b)
    model.add(x + y <= -1, when=1 - b)
    model.minimize(x)
    return model


def test_no_bound_is_invented():
    result = far_away().solve()
    assert (result.status, result.objective, result.proof) == ("optimal", 10**30, "exact")


def test_a_count_needs_bounds_only_in_each_case():
    model = colred.Model()
    b, x = model.binary(), model.integer(None, None)
    model.add(x >= 0, x <= 4, when=b)
    model.add(x == 10**20, when=1 - b)
    assert model.solve(count=True).count == 6


def test_what_cannot_branch_names_the_variable_without_bounds(tmp_path):
    for verb in (
        colred.reformulate,
        colred.analyze,
        lambda model: model.solve(certificate=tmp_path / "proof"),
        lambda model: model.solve(checkpoint=tmp_path / "checkpoint"),
    ):
        with pytest.raises(InputError, match=r"needs bounds on '[xy]'"):
            verb(far_away())


def test_proven_bounds_give_a_certificate_and_a_reformulation(tmp_path):
    variables = (Variable("x"), Variable("y"), Variable("z"))
    rows = (Row("r", ((0, 2), (1, 3), (2, 4)), None, 13),)
    costs = ((0, 2), (1, 3), (2, 5))
    problem = Problem(variables, rows, costs, 0, True, conditions=(Sos("s", 1, (0, 1, 2)),))
    assert colred.solve(problem, certificate=tmp_path / "proof").objective == 15
    assert colred.verify(problem, tmp_path / "proof").objective == 15
    assert "SOS1 s has 2 nonzero members" in colred.verify(problem, [0, 1, 2]).fault
    change = colred.reformulate(problem)
    back = colred.postsolve(change, colred.solve(change.problem).solution)
    assert back.solution == {"x": 0, "y": 0, "z": 3}
    assert colred.solve(change.problem, count=True).count == 1 + 6 + 4 + 3


def test_limits_and_interrupts_leave_a_result(monkeypatch):
    assert far_away().solve(time_limit=0).status == "limit"

    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr("colred.solving.constructs.subsolves._SECONDS_BETWEEN_REPORTS", -1)
    with pytest.raises(KeyboardInterrupt) as caught:
        far_away().solve(progress=interrupt)
    assert caught.value.result.status == "limit"
