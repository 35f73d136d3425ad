"""The metric, blocks, selections and continuous variables."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from colred.knapsack import generate
from colred.lattice.matrix import dot, identity, multiply
from colred.model import CheckError, InputError, Problem, Row, StoppedError, Variable, violations
from colred.reformulation import postsolve, reformulate
from colred.reformulation.blocks import MAX_BLOCK
from colred.reformulation.for_solver import prepare
from colred.reformulation.settings import Weights


def last_width(problem, **options):
    return prepare(reformulate(problem, **options).problem).extents[0].integer_width


def dkp(family="dkp-infeas", **parameters):
    return generate(family, **{"n": 16, "M": 10**4, "u": 1, "seed": 1} | parameters)


def scaled(row, factor):
    ends = sorted([row.lower * factor, row.upper * factor])
    return Row(row.name, [(j, a * factor) for j, a in row.terms], *ends)


@pytest.mark.parametrize("M", [10**4, 10**9, 10**30, 10**400])
@pytest.mark.parametrize("u", [1, 10])
@pytest.mark.parametrize("family", ["dkp-infeas", "dkp-opt", "dkp-feas-max", "dkp-infeas-min"])
def test_the_backbone_becomes_the_last_variable(family, u, M):
    instance = dkp(family, M=M, u=u)
    along = reformulate(instance.problem).direction_to_reformulated(instance.parameters["p"])
    assert not any(along[:-1])


@pytest.mark.parametrize("factor", [Fraction(1, 10**12), Fraction(-1, 7), 10**12])
def test_the_scale_of_a_row_changes_nothing(factor):
    problem = dkp().problem
    plain, other = (
        reformulate(problem),
        reformulate(replace(problem, rows=[scaled(problem.rows[0], factor)])),
    )
    assert (other.T, other.x0) == (plain.T, plain.x0)
    assert [abs(a) for _, a in other.problem.rows[0].terms] == [
        abs(a) for _, a in plain.problem.rows[0].terms
    ]


def test_a_range_may_be_written_as_two_rows():
    problem = dkp().problem
    (row,) = problem.rows
    halves = [replace(row, upper=None), replace(scaled(row, -2), name="other", upper=None)]
    assert reformulate(replace(problem, rows=halves)).T == reformulate(problem).T


def test_two_inequalities_that_meet_are_an_equality():
    problem = Problem.from_arrays([[3, 5, 7], [-6, -10, -14]], [11, -22], None)
    assert len(reformulate(problem).problem.variables) == 2


def test_loose_rows_with_huge_coefficients_do_not_spoil_the_basis():
    problem, rng = dkp().problem, random.Random(0)
    loose = [
        Row(f"loose{i}", [(j, rng.getrandbits(100)) for j in range(16)], upper=6 << 100)
        for i in range(3)
    ]
    noisy = replace(problem, rows=[*problem.rows, *loose])
    assert last_width(noisy) == 0
    assert last_width(noisy, metric="plain") > 100


def test_a_wide_variable_does_not_come_last():
    problem = Problem.from_arrays([[1, 10**6, 10**6 + 1]], 10, 10**7, upper=[10**7, 1, 1])
    assert last_width(problem) <= 3


def test_an_ordinary_knapsack_keeps_its_binary_variables():
    rng = random.Random(3)
    weights, values = ([rng.randint(20, 999) for _ in range(30)] for _ in range(2))
    problem = Problem.from_arrays([weights], None, 7000, upper=1, objective=values, maximize=True)
    new = reformulate(problem).problem
    assert len(new.rows) == 1
    assert {(variable.lower, variable.upper) for variable in new.variables} == {(0, 1)}


def test_penalised_slacks_do_not_hide_a_market_split():
    rng = random.Random(4)
    A = [[rng.randint(0, 99) for _ in range(20)] for _ in range(3)]
    b = [sum(row) // 2 for row in A]
    problem = Problem.from_arrays(
        [row + unit for row, unit in zip(A, identity(3), strict=True)],
        b,
        b,
        upper=[1] * 20 + [None] * 3,
        integer=[True] * 20 + [False] * 3,
        objective=[0] * 20 + [1] * 3,
    )
    rows = reformulate(problem).problem.rows[:3]
    assert max(abs(a) for row in rows for _, a in row.terms) < 10


def test_directions_that_no_row_sees_come_first():
    problem = Problem.from_arrays([[6, -9, 15]], 1, 2, lower=None)
    assert [k for k, _ in reformulate(problem).problem.rows[0].terms] == [2]
    assert last_width(problem) == 0


def test_the_callers_weights_decide():
    problem = Problem.from_arrays([[21, 19]], 106, 113, upper=6)
    assert reformulate(problem, metric=Weights([1], [1, 1])).T_star[-1] in ([1, 1], [-1, -1])
    assert identity(2) == reformulate(problem, metric=Weights([0], [Fraction(1, 3), 1])).T


def test_blocks_are_reduced_apart_and_the_thinnest_direction_is_last():
    thin = Row("thin", [(0, 1001), (1, 999)], 5010, 5990)
    wide = Row("wide", [(2, 7), (3, 11), (4, 13)], 100, 200)
    problem = Problem([Variable(f"x{j}", 0, 6) for j in range(5)], [thin, wide], [(0, 1), (4, 1)])
    result = reformulate(problem)
    assert all(not any(column[:2]) or not any(column[2:]) for column in zip(*result.T, strict=True))
    assert result.T_star[-1] in ([1, 1, 0, 0, 0], [-1, -1, 0, 0, 0])


def test_the_size_limit_is_for_each_block_and_names_the_way_out():
    size = MAX_BLOCK + 2
    variables = [Variable(f"x{j}", 0, 9) for j in range(size)]
    pairs = [Row(f"pair{j}", [(j, 21), (j + 1, 19)], 40, 50) for j in range(0, size, 2)]
    linked = Problem(variables, [*pairs, Row("all", [(j, 1) for j in range(size)], upper=size)])
    with pytest.raises(InputError, match=f"{size} integer variables.*--rows or --variables"):
        reformulate(linked)
    assert len(reformulate(linked, rows="pair*").problem.variables) == size


def test_kz_refuses_what_would_not_end():
    problem = generate("market-split", rows=12, seed=1).problem
    with pytest.raises(InputError, match="--reduction bkz"):
        reformulate(problem, reduction="kz")


def test_bkz_on_a_large_block():
    problem = dkp(n=130, M=10**30).problem
    result = reformulate(problem, reduction="bkz", metric="plain")
    assert not any(result.direction_to_reformulated(dkp(n=130).parameters["p"])[:-1])


MIXED = Problem(
    [Variable(name, 0, 9, integer=name != "z") for name in ("a[1]", "z", "a[2]", "b")],
    [
        Row("first", [(0, 3), (2, 5), (3, 7)], 29, 29),
        Row("second", [(0, 1), (2, -1)], -1, -1),
        Row("link", [(0, "0.1"), (1, 3), (3, 1)], 3, 3),
        Row("cap", [(0, 1), (2, 1)], upper=17),
    ],
    [(1, 1), (3, 2)],
)
MIXED_POINT = [3, Fraction(9, 10), 4, 0]


@pytest.mark.parametrize(
    ("options", "kept", "new"),
    [
        ({}, ("z",), 1),
        ({"method": "rangespace"}, ("z",), 3),
        ({"equalities": "second"}, ("z",), 2),
        ({"equalities": ["first"], "method": "ahl"}, ("z",), 2),
        ({"equalities": []}, ("z",), 3),
        ({"rows": "second"}, ("z", "b"), 1),
        ({"variables": "a[*]"}, ("z", "b"), 1),
        ({"variables": ["a[1]", "b"]}, ("z", "a[2]"), 2),
        ({"method": "none"}, MIXED.names, 0),
    ],
)
def test_what_is_not_selected_stays_as_it_is(options, kept, new):
    result = reformulate(MIXED, **options)
    variables = result.problem.variables
    assert variables[: len(kept)] == tuple(v for v in MIXED.variables if v.name in kept)
    assert len(variables) == len(kept) + new
    y = result.to_reformulated(MIXED_POINT)
    assert not violations(result.problem, y)
    assert result.to_original(y) == MIXED_POINT
    assert multiply(result.T_star, result.T) == identity(len(variables))
    ranks = [rank for rank, v in zip(result.priorities, variables, strict=True) if v.integer]
    assert ranks == sorted(set(ranks))
    assert result.priorities[result.problem.names.index("z")] == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rows": "third"}, "no row named 'third'"),
        ({"variables": [0]}, "by its name"),
        ({"variables": "z"}, "no integer variable"),
        ({"equalities": "cap"}, "not an equality"),
        ({"equalities": "link"}, "'z' is continuous"),
        ({"equalities": "first", "variables": "b"}, "is not selected"),
        ({"equalities": "first", "method": "rangespace"}, "eliminates no equalities"),
        ({"method": "best"}, "method must be one of"),
        ({"metric": [1, 2]}, "metric must be one of"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        reformulate(MIXED, **options)


def test_points_by_name_and_points_without_an_image():
    result = reformulate(MIXED)
    by_name = {"a[1]": 3, "z": 0.9, "a[2]": 4}
    assert result.to_reformulated(by_name) == result.to_reformulated(MIXED_POINT)
    with pytest.raises(CheckError, match="misses an equality"):
        result.to_reformulated([0, 0, 0, 0])
    with pytest.raises(InputError, match="3 values were given for 4"):
        result.to_reformulated([0, 0, 0])
    with pytest.raises(InputError, match="no variable named 'q'"):
        result.to_original({"q": 1})
    with pytest.raises(InputError, match="not one of the first"):
        result.then(result)


def test_postsolve_rounds_integers_and_repairs_continuous_values():
    result = reformulate(MIXED)
    _, y = result.to_reformulated(MIXED_POINT)
    answer = postsolve(result, [0.8999999, y + 1e-6])
    assert answer == (Fraction(9, 10), dict(zip(MIXED.names, MIXED_POINT, strict=True)))
    with pytest.warns(UserWarning, match="more than rounding explains"):
        assert postsolve(result, [4, y]) == answer
    with pytest.raises(CheckError, match="from an integer"):
        postsolve(result, [0.9, y + 0.25])
    with pytest.raises(CheckError, match="no values of the continuous variables"):
        postsolve(result, [0.9, y + 50])


def test_postsolve_keeps_a_feasible_point_unless_it_is_a_rounded_optimum():
    problem = Problem.from_arrays([[3, 1]], 1, None, integer=[False, True], objective=[1, 5])
    result = reformulate(problem)
    assert postsolve(result, result.to_reformulated([2, 0])).objective == 2
    assert postsolve(result, result.to_reformulated([0.3333334, 0])).objective == Fraction(1, 3)


def test_numbers_of_more_than_4300_digits(tmp_path):
    a = [10**4400 + 1, 2 * 10**4400 - 1, 3 * 10**4400 + 7]
    b = dot(a, [4, 5, 6])
    result = reformulate(Problem.from_arrays([a], b, b))
    result.save(tmp_path / "map")
    answer = postsolve(tmp_path / "map", result.to_reformulated([4, 5, 6]))
    assert list(answer.solution.values()) == [4, 5, 6]


def test_stop():
    with pytest.raises(StoppedError):
        reformulate(MIXED, stop=lambda: True)
