import itertools
import math
from dataclasses import replace
from fractions import Fraction

import pytest

from colred.lattice.matrix import identity, multiply
from colred.lp import ranges
from colred.model import violations
from colred.model.problem import evaluate
from colred.reformulation import Reformulation, reformulate
from tests.oracles import brute_force, random_problem

SETTINGS = list(
    itertools.product(["rangespace", "nullspace", "ahl"], ["auto", "plain"], [True, False])
)


def points_of(problem):
    """All integer points, by fixing one variable after another within its LP range."""

    def extend(problem, k, tail):
        if k < 0:
            return [] if violations(problem, tail) else [tail]
        found = ranges(problem, [((k, 1),)])
        if found is None:
            return []
        points = []
        for value in range(math.ceil(found[0][0]), math.floor(found[0][1]) + 1):
            variables = list(problem.variables)
            variables[k] = replace(variables[k], lower=value, upper=value)
            points += extend(replace(problem, variables=variables), k - 1, (value, *tail))
        return points

    return extend(problem, len(problem.variables) - 1, ())


def tame_problem(seed, objective=False):
    """The plain metric makes a wide row with huge coefficients too wide to enumerate."""
    problems = (random_problem(seed + 1000 * k, objective) for k in itertools.count())
    return next(p for p in problems if all(abs(a) < 99 for r in p.rows for _, a in r.terms))


def assert_bijection(result):
    problem = result.original
    expected = brute_force(problem, reach=7)
    points = points_of(result.problem)
    assert sorted(tuple(result.to_original(y)) for y in points) == expected
    assert sorted(tuple(result.to_reformulated(x)) for x in expected) == sorted(points)
    assert multiply(result.T_star, result.T) == identity(len(result.problem.variables))
    for y in points:
        assert result.problem.objective_value(y) == problem.objective_value(result.to_original(y))


@pytest.mark.parametrize("seed", range(240))
def test_the_map_is_a_bijection_between_the_integer_points(seed):
    method, metric, reduce_rhs = SETTINGS[seed % len(SETTINGS)]
    result = reformulate(
        (tame_problem if metric == "plain" else random_problem)(seed, objective=seed % 5 < 2),
        method=method,
        metric=metric,
        reduce_rhs=reduce_rhs,
        reduction=["auto", "lll", "bkz", "kz"][seed // len(SETTINGS) % 4],
    )
    assert_bijection(result)
    assert Reformulation.from_record(result.to_record()) == result


@pytest.mark.parametrize("seed", range(300, 340))
def test_maps_compose(seed):
    first = reformulate(tame_problem(seed), method="rangespace", metric="plain")
    second = reformulate(first.problem, method="nullspace")
    both = first.then(second)
    assert_bijection(both)
    assert both.problem.names == second.problem.names


@pytest.mark.parametrize("seed", range(400, 480))
def test_sources_say_what_each_new_row_and_bound_stands_for(seed):
    problem = random_problem(seed)
    result = reformulate(problem)
    if result.infeasible:
        found = ranges(problem, [result.split])
        assert found is None or (found[0][0] == found[0][1] and found[0][0] % 1 != 0)
        assert all(type(value) is int for _, value in result.split)
        return
    y = [Fraction(3 * k + seed, 7) for k in range(len(result.problem.variables))]
    x = result.to_original(y)

    def slacks(owner, value, scale=1):
        sides = [None if side is None else (value - side) * scale for side in ends(owner)]
        return sides if scale > 0 else sides[::-1]

    def ends(owner):
        return owner.lower, owner.upper

    def original_slacks(source):
        if source.kind == "bound":
            return slacks(problem.variables[source.index], x[source.index], source.scale)
        row = problem.rows[source.index]
        return slacks(row, evaluate(row.terms, x), source.scale)

    for row, source in zip(result.problem.rows, result.row_sources, strict=True):
        assert slacks(row, evaluate(row.terms, y)) == original_slacks(source)
    for variable, value, source in zip(
        result.problem.variables, y, result.bound_sources, strict=True
    ):
        assert slacks(variable, value) == (original_slacks(source) if source else [None, None])
    assert all(0 in original_slacks(source) for source in result.eliminated)
