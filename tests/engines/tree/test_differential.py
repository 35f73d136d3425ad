"""The native node loop against brute force and Z3, on models that strain floating point."""

import itertools
import math
import os
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from colred.engines.search import Goal, Turn
from colred.engines.tree import native_prover
from colred.engines.tree.certificate import certify
from colred.engines.tree.estimate import estimate
from colred.engines.tree.levels import Node
from colred.engines.tree.walk import Task, Walk
from colred.model import Problem, Status, require_solution
from colred.model.problem import dense
from colred.proof import verify_certificate
from tests.engines.tree.support import all_trees, answer, prepare_tree, unbounded_twin
from tests.oracles import brute_force

FIRST_SEED = int(os.environ.get("COLRED_FIRST_SEED", "0"))
SEEDS = int(os.environ.get("COLRED_SEEDS", "40"))
seeds = pytest.mark.parametrize("seed", range(FIRST_SEED, FIRST_SEED + SEEDS))

SIZES = [1, 3, 9, 9, 99, 10**4, 10**8, 10**12, 2**53, 10**25, 10**320]


def random_model(seed, size, span, continuous=0):
    """Rows near a planted point, some nearly parallel, with numbers of any size."""
    rng = random.Random(seed)
    integer = [True] * size + [False] * continuous
    rng.shuffle(integer)
    planted = [rng.randint(0, span) for _ in integer]
    matrix, sides, large = [], [], rng.choice(SIZES)
    for _ in range(rng.randint(1, 5)):
        most = rng.choice([3, 20, large])
        row = [rng.choice([0, 1, 1, 1]) * rng.randint(-most, most) for _ in integer]
        if matrix and rng.random() < 0.25:
            row = [a + rng.randint(-2, 2) for a in matrix[-1]]
        if rng.random() < 0.15:
            row[rng.randrange(len(row))] = rng.choice([large, Fraction(1, large)])
        level = sum(a * x for a, x in zip(row, planted, strict=True)) + rng.choice([0] * 7 + [1])
        room = rng.choice([0, 1, most // 3, most, Fraction(most, 7), 3 * most])
        low, high = level - room, level + room
        matrix.append(row)
        sides.append(rng.choice([(low, high), (low, None), (None, high), (None, high)]))
    most, unit = rng.choice([1, 9, 99, large]), rng.choice([1, 1, Fraction(1, 10**9), large])
    return Problem.from_arrays(
        matrix,
        *zip(*sides, strict=True),
        upper=span,
        integer=integer,
        objective=[unit * rng.randint(-most, most) + rng.choice([0, 0, 1]) for _ in integer],
        maximize=rng.random() < 0.5,
    )


def skewed(problem, seed):
    """The same points after a far shift and a unimodular change, with no bounds on variables."""
    rng, n = random.Random(seed), len(problem.variables)
    rows = [[dense(row.terms, n), row.lower, row.upper] for row in problem.rows]
    rows += [[dense(((j, 1),), n), v.lower, v.upper] for j, v in enumerate(problem.variables)]
    costs, most = dense(problem.objective, n), rng.choice([1, 5, 300])
    integers = [j for j, v in enumerate(problem.variables) if v.integer]
    for _ in range(2 * n):
        (source, target), factor = rng.sample(integers, 2), rng.randint(-most, most)
        for row in [costs, *(row for row, _, _ in rows)]:
            row[target] += factor * row[source]
    far = rng.choice([0, 10**3, 10**9, 10**17, 10**40])
    shift = [rng.randint(-far, far) for _ in range(n)]
    for row in rows:
        moved = sum(a * s for a, s in zip(row[0], shift, strict=True))
        row[1:] = [None if side is None else side + moved for side in row[1:]]
    return Problem.from_arrays(
        *zip(*rows, strict=True),
        lower=None,
        integer=[v.integer for v in problem.variables],
        objective=costs,
        offset=-sum(a * s for a, s in zip(costs, shift, strict=True)),
        maximize=problem.maximize,
    )


def walked(tree, task, work):
    """The points of a walk that is cut into turns, and how many more it counted."""
    stack, points, unlisted = [Node({})], [], 0
    for _ in range(10**5):
        walk = Walk(tree, stack, task).run(work)
        points, unlisted = points + walk.points, unlisted + walk.unlisted
        if not stack or (points and task is Task.FIND and not tree.optimises):
            return points, unlisted
    raise AssertionError("the walk does not end")


def usable_trees(problem, task, **options):
    """Without those that no plan would choose: the unscaled metric fails on huge numbers."""
    trees = all_trees(problem, **options)
    return [tree for tree in trees if estimate(tree, [Node({})], task, 1e-3).work < 0.3]


def best_of(problem, points):
    values = map(problem.objective_value, points)
    return (max if problem.maximize else min)(values, default=None)


def z3_finds_better(problem, value):
    z3 = pytest.importorskip("z3")
    xs = [z3.ToReal(z3.Int(v.name)) if v.integer else z3.Real(v.name) for v in problem.variables]

    def form(terms):
        return z3.Sum([z3.RealVal(0), *(z3.RealVal(str(a)) * xs[j] for j, a in terms)])

    solver = z3.Solver()
    solver.set("timeout", 1000)
    bounded = [*zip(xs, problem.variables, strict=True)]
    for level, owner in bounded + [(form(row.terms), row) for row in problem.rows]:
        solver.add([] if owner.lower is None else level >= z3.RealVal(str(owner.lower)))
        solver.add([] if owner.upper is None else level <= z3.RealVal(str(owner.upper)))
    if value is not None:
        gain = form(problem.objective) - z3.RealVal(str(value - problem.offset))
        solver.add(gain > 0 if problem.maximize else gain < 0)
    if (verdict := solver.check()) == z3.unknown:
        pytest.skip("too hard for Z3")
    return verdict == z3.sat


@seeds
def test_every_tree_against_brute_force(seed):
    size, span = [(4, 5), (6, 2), (9, 1), (2, 40)][seed % 4]
    problem = random_model(seed, size, span)
    expected, work = brute_force(problem), [0, 1e-5, 1][seed % 3]
    plain = replace(problem, objective=())
    for tree in all_trees(problem):
        assert best_of(problem, walked(tree, Task.FIND, work)[0]) == best_of(problem, expected)
    for tree in usable_trees(plain, Task.LIST):
        assert sorted(walked(tree, Task.LIST, 1e-3)[0]) == expected
        points, unlisted = walked(tree, Task.COUNT, 1e-3)
        assert len(points) + unlisted == len(expected)
        assert bool(walked(tree, Task.FIND, work)[0]) == bool(expected)


@seeds
def test_skewed_far_and_free_variables(seed, request):
    request.getfixturevalue(["no_warm_up", "in_passes", "tmp_path"][seed % 3])
    problem = random_model(seed, *[(4, 4), (6, 2)][seed % 2])
    expected = brute_force(problem)
    twin = skewed(problem, seed)
    if seed % 3 == 2:
        assert answer(unbounded_twin(problem, seed))[1] == best_of(problem, expected)
        assert answer(twin)[1] == best_of(problem, expected)
    else:
        assert answer(twin, method="nullspace")[1] == best_of(problem, expected)
    search = prepare_tree(twin, Goal.ALL)
    units, count = list(search.root()), 0
    while units:
        outcome = search.run(units.pop(), Turn(Goal.ALL, math.inf, work=1e-3, lists=False))
        units += itertools.chain.from_iterable(map(search.split, outcome.rest))
        count += len(outcome.points) + outcome.unlisted
    assert count == len(expected)


@seeds
def test_larger_and_mixed_models_against_z3(seed, in_passes):
    problem = random_model(seed, *[(5, 30, 2), (8, 1, 3), (7, 12, 0), (3, 10**4, 1)][seed % 4])
    value = answer(problem)[1]
    for tree in usable_trees(problem, Task.FIND, method="nullspace" if seed % 4 > 1 else "auto"):
        points = walked(tree, Task.FIND, 1)[0]
        for point in points:
            require_solution(problem, point)
        assert best_of(problem, points) == value
    assert not z3_finds_better(problem, value)


@seeds
def test_native_certificates(seed, monkeypatch, tmp_path):
    monkeypatch.setattr(native_prover, "_is_small", lambda tree: False)
    problem = random_model(seed, *[(5, 9, 2), (9, 1, 0), (6, 6, 0)][seed % 3])
    problem = skewed(problem, seed) if seed % 2 else problem
    result = certify(problem, tmp_path / "proof.vipr")
    proven = verify_certificate(problem, tmp_path / "proof.vipr")
    assert proven.status in (Status.OPTIMAL, Status.FEASIBLE, Status.INFEASIBLE)
    assert (proven.status, proven.objective) == (result.status, result.objective)


@seeds
def test_native_certificates_with_fractional_bounds(seed, monkeypatch, tmp_path):
    monkeypatch.setattr(native_prover, "_is_small", lambda tree: False)
    rng, problem = random.Random(seed), random_model(seed, 5, 6, 3)
    variables = [
        v
        if v.integer
        else replace(
            v, lower=Fraction(rng.randint(-99, 99), 70), upper=Fraction(rng.randint(30, 200), 21)
        )
        for v in problem.variables
    ]
    problem = replace(problem, variables=tuple(variables))
    result = certify(problem, tmp_path / "proof.vipr")
    proven = verify_certificate(problem, tmp_path / "proof.vipr")
    assert (proven.status, proven.objective) == (result.status, result.objective)
