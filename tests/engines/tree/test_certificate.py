from contextlib import suppress
from itertools import count

import pytest

from colred.engines.tree import certificate, native_prover
from colred.engines.tree.bases import NoIntegerPointError
from colred.engines.tree.certificate import certify
from colred.engines.tree.rivals import Rivals
from colred.formats import read
from colred.knapsack import generate
from colred.model import CheckError, InputError, Problem, Status, StoppedError
from colred.proof import verify_certificate
from tests.engines.tree.support import (
    finished,
    knapsack,
    mixed_oracle,
    random_dense,
    random_mixed,
    unbounded_twin,
)
from tests.oracles import expected_answers, random_problem
from tests.proof.viprchk import accepts


@pytest.fixture(params=["ours", "viprchk"])
def proves(request, tmp_path):
    """Certify a problem, have one of the two checkers accept the proof, and give the result."""

    def check(problem, **options):
        path = tmp_path / "proof.vipr"
        path.unlink(missing_ok=True)
        result = certify(problem, path, **options)
        if result.status is Status.UNBOUNDED:
            assert not path.exists()
        elif request.param == "viprchk":
            assert accepts(path)
        else:
            proven = verify_certificate(problem, path)
            assert (proven.status, proven.objective) == (result.status, result.objective)
        return result

    return check


def method_for(seed):
    return ["auto", "rangespace", "nullspace", "none"][seed % 4]


def test_integer_problems(proves):
    for seed in range(100):
        proves(random_problem(seed, objective=seed % 3 > 0), method=method_for(seed))


def test_mixed_and_unbounded_problems(proves):
    for seed in range(60):
        problem = random_mixed(seed)
        for variant in (problem, unbounded_twin(problem, seed)):
            assert proves(variant, method=method_for(seed)).objective == mixed_oracle(problem)[1]


@pytest.mark.parametrize("name", ["own", "cuts", "stated", "shaped", "shaped, any order"])
@pytest.mark.parametrize("natively", [False, True])
def test_proofs_by_each_tree(proves, monkeypatch, name, natively):
    def refute(plan, writer, options):
        rivals = Rivals(plan.domain.region.problem, options)
        rivals.cutoff, rivals.domain = plan.domain.cutoff, plan.domain
        with suppress(NoIntegerPointError):
            while rivals.waiting:
                finished(rivals.build_next())
        if tree := rivals.trees.get(name):
            plan.tree, plan.domain = tree, tree.domain
            used.append(tree)
        return original(plan, writer, options)

    original, used = certificate._refute, []
    monkeypatch.setattr(certificate, "_refute", refute)
    monkeypatch.setattr(native_prover, "_is_small", lambda tree: not natively)
    for seed in range(12):
        problem = random_dense(seed, mixed=seed % 2)
        proves(unbounded_twin(problem, seed) if seed % 3 == 0 else problem)
    proves(knapsack(3)[0])
    assert used


@pytest.mark.parametrize("method", ["rangespace", "none"])
def test_a_deep_tree_from_a_poor_point(proves, method):
    problem, optimum = knapsack(3)
    assert proves(problem, method=method, point=[0] * 12).objective == optimum


def test_equalities_without_an_integer_solution(proves):
    problem = Problem.from_arrays([[1, 1, 2, 0], [1, -1, 0, 2]], [1, 0], [1, 0], lower=None)
    assert proves(problem).status is Status.INFEASIBLE


def test_a_bound_that_is_rounded_from_equations_alone(proves):
    problem = Problem.from_arrays([[504, -127]], 127, 127, upper=[2, 0])
    assert proves(problem).status is Status.INFEASIBLE


def test_names_cannot_break_the_format(proves):
    problem = Problem.from_arrays([[2, 3]], 1, 1, names=["two words", "%\nDER"])
    assert proves(problem).status is Status.INFEASIBLE


@pytest.mark.parametrize("folder", ["paper", "pitfalls"])
def test_outside_instances(proves, instances, folder):
    for line in expected_answers(instances, folder):
        problem = read(instances / line["file"])
        if folder == "paper" or len(problem.rows) < 20:  # the one with more takes seconds
            assert proves(problem).status == line["status"]


@pytest.mark.parametrize("M", [10**4, 10**30])
def test_the_study_needs_a_few_kilobytes(proves, tmp_path, M):
    result = proves(generate("dkp-infeas", n=50, M=M, u=10, seed=1).problem)
    assert result.status is Status.INFEASIBLE
    assert result.nodes <= 5
    assert (tmp_path / "proof.vipr").stat().st_size < 20_000


def test_a_stop_at_any_moment_leaves_the_old_file(tmp_path):
    problem, _ = knapsack(3, n=8)
    path, polls = tmp_path / "proof.vipr", count()
    certify(problem, path, stop=lambda: next(polls) < 0)
    total = next(polls)
    path.write_text("old")
    for moment in range(0, total - 1, total // 7):
        polls = count()
        with pytest.raises(StoppedError):
            certify(problem, path, stop=lambda: next(polls) >= moment)  # noqa: B023
        assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_bad_arguments(tmp_path):
    problem, _ = knapsack(3, n=4)
    with pytest.raises(InputError, match="cannot write"):
        certify(problem, tmp_path / "missing" / "proof.vipr")
    with pytest.raises(CheckError):
        certify(problem, tmp_path / "proof.vipr", point=[1] * 4)


def test_the_native_prover_takes_over_from_an_exact_tree_that_grows(proves, monkeypatch):
    monkeypatch.setattr(native_prover, "_is_small", lambda tree: True)
    for seed in range(4):
        problem, best = knapsack(seed)
        assert proves(problem, method=method_for(seed)).objective == best
