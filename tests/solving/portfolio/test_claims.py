"""What `auto` makes of the answers of outside solvers."""

import random
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

import colred
from colred.model import ColredWarning, Problem, Status
from colred.solving.portfolio import isolation, params, policy
from colred.solving.portfolio.isolation import excluding
from tests.oracles import brute_force
from tests.solving import models
from tests.solving.claims import pretend

COVER = models.set_cover(40, 30)
PROOFS = ("exact", "exhaustive")


@pytest.fixture(autouse=True)
def _highs_goes_first(monkeypatch):
    """Our own engines start only once HiGHS is done, and get no time to prove a claim."""
    monkeypatch.setattr(params, "AUTO_SOLVERS", ("highs",))
    monkeypatch.setattr(params, "DENSE_SETUP", 1e3)
    monkeypatch.setattr(policy, "proof_seconds", lambda *_: 0)


@pytest.fixture(scope="module")
def best():
    return colred.solve(COVER, engine="tree").objective


@pytest.mark.parametrize("factor", [1, -1, Fraction(1, 10**12)])
def test_a_claim_keeps_its_label(best, factor):
    costs = [(j, factor * cost) for j, cost in COVER.objective]
    result = colred.solve(replace(COVER, objective=costs, maximize=factor < 0))
    assert (result.status, result.engine, result.proof) == ("optimal", "highs", "floating-point")
    assert result.objective == result.bound == factor * best


def test_our_engines_prove_a_claim_if_they_have_the_time(monkeypatch, best):
    monkeypatch.setattr(policy, "proof_seconds", lambda *_: 600)
    result = colred.solve(COVER)
    assert result.objective == best
    assert result.proof in PROOFS


def test_a_better_point_refutes_a_claim(monkeypatch, best):
    monkeypatch.setattr(policy, "proof_seconds", lambda *_: 600)
    pretend(monkeypatch, Status.OPTIMAL, (1.0,) * 30, COVER.objective_value([1] * 30))
    assert colred.solve(COVER).objective == best


@pytest.mark.parametrize("option", ["require_proof", "checkpoint"])
def test_no_claim_ends_a_run_that_must_prove(best, option, tmp_path):
    result = colred.solve(COVER, **{option: tmp_path / "run" if option == "checkpoint" else True})
    assert result.objective == best
    assert result.proof in PROOFS


@pytest.mark.parametrize(
    "claim",
    [
        (Status.OPTIMAL, (0.0,) * 30, 0.0),
        (Status.OPTIMAL, (1.0,) * 30, 5.0),
        (Status.UNBOUNDED, (1.0,) * 30),
    ],
)
def test_a_claim_that_fails_the_exact_check_is_dropped(monkeypatch, best, claim):
    asked = pretend(monkeypatch, *claim)
    result = colred.solve(COVER)
    assert (asked, result.objective) == (["highs"], best)
    assert result.proof in PROOFS


def test_no_claim_is_taken_on_costs_that_are_too_fine(monkeypatch):
    fine = replace(COVER, objective=[(j, 1 + Fraction(c, 10**9)) for j, c in COVER.objective])
    monkeypatch.setattr(isolation, "excluding", lambda *_: None)
    asked = pretend(monkeypatch, Status.OPTIMAL, (1.0,) * 30, fine.objective_value([1] * 30))
    result = colred.solve(fine)
    assert asked
    assert result.objective == colred.solve(fine, engine="tree").objective
    assert result.proof in PROOFS


@pytest.mark.parametrize("solver", ["highs", "scip"])
@pytest.mark.parametrize("sign", [1, -1])
def test_an_optimum_on_fine_costs_is_claimed_once_no_near_tie_is_left(
    monkeypatch, solver, sign, capsys
):
    monkeypatch.setattr(params, "AUTO_SOLVERS", (solver,))
    rng = random.Random(0)
    costs = [(j, sign * (c + Fraction(rng.randrange(10**3), 10**13))) for j, c in COVER.objective]
    fine = replace(COVER, objective=costs, maximize=sign < 0, offset=7)
    result = colred.solve(fine, verbose=True)
    assert (result.engine, result.proof) == (solver, "floating-point")
    assert result.objective == colred.solve(fine, engine="tree").objective
    assert "looks for another solution" in capsys.readouterr().err


def test_an_exclusion_removes_its_points_and_no_other():
    problem = Problem.from_arrays([[1, 1, 1]], 0, 5, lower=-1, upper=3, objective=[1, 2, 3])
    gone = [(-1, 3, 1), (0, 1, 2), (3, -1, -1)]
    left = []
    with pytest.warns(ColredWarning, match="objective is ignored"):
        colred.solve(excluding(problem, gone), on_solution=left.append)
    assert {tuple(x.values())[:3] for x in left} == set(brute_force(problem)) - set(gone)
    assert excluding(Problem.from_arrays([[1]], objective=[1]), [(5,)]) is None


def test_no_claim_is_taken_on_a_badly_scaled_model(monkeypatch):
    problem = Problem.from_arrays([[10**12 + 1, 10**12 + 7, -3]], 10**13 + 4, 10**13 + 4, upper=50)
    problem = replace(problem, variables=[replace(v, upper=None) for v in problem.variables])
    asked = pretend(monkeypatch, Status.INFEASIBLE)
    assert colred.solve(problem).status == "feasible"
    assert asked


def test_thousands_of_variables_do_not_stall_in_a_reduction():
    assert colred.solve(models.set_cover(500, 2500), threads=1).status == "optimal"


def test_a_run_that_lasts_says_once_what_to_install(monkeypatch):
    monkeypatch.setattr(params, "AUTO_SOLVERS", ("highs", "scip", "cpsat"))
    monkeypatch.setattr(params, "INSTALL_HINT_AFTER", 0)
    for package in ("pyscipopt", "ortools"):
        monkeypatch.setitem(sys.modules, package, None)
    with pytest.warns(ColredWarning, match=r"SCIP and CP-SAT .*\[solvers\]") as heard:
        assert colred.solve(COVER).status == "optimal"
    assert len(heard) == 1
