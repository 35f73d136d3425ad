import itertools
import operator
import random
import threading
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import colred
from colred import InputError, Model


def random_formula(rng, depth=2):
    """A function of three values that works on numbers and on expressions alike."""
    a, c = [rng.randint(-9, 9) for _ in range(3)], rng.randint(-9, 9)
    if not depth:
        return lambda v: sum(p * q for p, q in zip(a, v, strict=True)) + c
    left, right = random_formula(rng, depth - 1), random_formula(rng, 0)
    m = rng.choice([2, 3, 7, 12, Fraction(5, 2)])
    return rng.choice(
        [
            lambda v: left(v) % m,
            lambda v: left(v) // m,
            lambda v: c * (left(v) % m) - right(v) % 5,
            lambda v: (left(v) * Fraction(1, 3)) % m + right(v),
        ]
    )


@pytest.mark.parametrize("seed", range(25))
def test_residues_and_comparisons_agree_with_brute_force(seed):
    rng, model = random.Random(seed), Model()
    x = [model.integer(-3, 4) for _ in range(3)]
    points = list(itertools.product(range(-3, 5), repeat=3))
    for _ in range(2):
        f, relation = random_formula(rng), rng.choice(["le", "lt", "ge", "gt", "eq", "ne"])
        side, compare = f(rng.choice(points or [(0, 0, 0)])), getattr(operator, relation)
        model.add(compare(f(x), side))
        points = [p for p in points if compare(f(p), side)]
    assert model.solve(count=True, threads=1).count == len(points)
    assert sorted(tuple(s[x]) for s in model.solutions(threads=1)) == points
    cost = random_formula(rng)
    model.maximize(cost(x))
    result = model.solve(threads=1)
    assert result.objective == max(map(cost, points), default=None)
    if points:
        assert list(result.solution) == ["x1", "x2", "x3"]
        later = random_formula(rng)
        assert result[later(x)] == later(result[x])


def hidden_number(bits=128, leak=16, samples=14):
    rng, p, model = random.Random(1), 2**bits - 159, Model()
    secret, x = rng.randrange(p), model.integer(0, p - 1, name="x")
    for _ in range(samples):
        a = rng.randrange(p)
        model.add((a * x - (a * secret - rng.randrange(p >> leak))) % p <= p >> leak)
    return model, x, secret


def test_a_hidden_number_is_found():
    model, x, secret = hidden_number()
    assert model.solve()[x] == secret


def test_numbers_keep_every_digit():
    model, big = Model(), 2**200 + 1
    x, y = model.integer(None, None), model.continuous()
    model.add(big * x == 7 * big, Decimal("0.1") * y + Fraction(1, 3) == x / 3)
    result = model.solve()
    assert result[x, y, 0.1 * x] == [7, 20, Fraction(7, 10)]


def test_floats_mean_what_was_meant():
    model, amounts = Model(), [123456789.01, 0.1, 23456789.07, 0.2, 3456789.13]
    x = [model.binary() for _ in amounts]
    model.add(sum(a * v for a, v in zip(amounts, x, strict=True)) == sum(amounts))
    assert model.solve()[sum(x)] == 5
    with pytest.warns(colred.ColredWarning, match="p // 2"):
        model.integer(0, (2**89 - 1) / 2)


def test_arrays_keep_every_digit():
    model = Model()
    x = model.integers(2, -5, [5, 6], name="x")
    wide = [[2**63 + 1, -1], [1, 1]]
    model.add(wide @ x == [3 * 2**63 + 5, 1], name="wide")
    model.add(np.array([2**62, 2**62]) @ (4 * x) == 2**64, np.dot(wide[0], x) >= 3 * 2**63 + 5)
    model.add(np.int64(2) * x[0] >= np.float32(0.1), np.array([-9, -9]) <= x, x % 5 == 3)
    assert [row.name for row in model.problem.rows[:2]] == ["wide[0]", "wide[1]"]
    assert model.solve().solution == {"x[0]": 3, "x[1]": -2}


def test_a_matrix_of_variables():
    model = Model()
    x = model.integers((4, 4), 0, 1)
    model.add(x.sum(axis=0) == 1, np.sum(x, axis=1) == 1, np.concatenate([x[0], x[1]])[:1] == 0)
    assert model.solve(count=True).count == 18
    assert np.array(model.solve()[x]).shape == (4, 4)


def test_long_and_shared_sums_expand():
    model = Model()
    x = [model.binary() for _ in range(20_000)]
    doubled = x[0]
    for _ in range(500):
        doubled = doubled + doubled
    model.add(sum(k * v for k, v in enumerate(x)) <= 5, doubled <= 1)
    long, shared = model.problem.rows
    assert long.terms == tuple((k, k) for k in range(1, 20_000))
    assert shared.terms == ((0, 2**500),)


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        (lambda m, x, y: x * (x + 1), "product of variables"),
        (lambda m, x, y: x**2, "product of variables"),
        (lambda m, x, y: 3 % x, "division by a variable"),
        (lambda m, x, y: m.add(0 <= x <= 3), "chained comparison"),
        (lambda m, x, y: m.add(x >= 1 or x <= -1), "no truth value"),
        (lambda m, x, y: bool(m.integers(1) == 1), "no truth value"),
        (lambda m, x, y: (x == 1) + x, "no number"),
        (lambda m, x, y: y % 3, "needs integer variables"),
        (lambda m, x, y: y < 3, "need integer variables"),
        (lambda m, x, y: x % 0, "must be positive"),
        (lambda m, x, y: x + Model().integer(), "two models"),
        (lambda m, x, y: Model().add(x <= 1), "another model"),
        (lambda m, x, y: m.add(x), "expected a constraint"),
        (lambda m, x, y: m.add(y <= 1, when=x), "binary variable"),
        (lambda m, x, y: x * float("nan"), "not a finite number"),
        (lambda m, x, y: m.integer(name="x1"), "two variables"),
        (lambda m, x, y: m.add(sum([]) >= 1) or m.solve()[x], "status is infeasible"),
    ],
)
def test_a_slip_is_a_clear_error(slip, message):
    model = Model()
    with pytest.raises(InputError, match=message):
        slip(model, model.integer(), model.continuous())


def test_leaving_the_loop_ends_the_search():
    before, model = set(threading.enumerate()), Model()
    x = model.integers(60, 0, 1)
    model.add(x.sum() % 7 == 3)
    taken = set()
    for solution in model.solutions():
        taken.add(tuple(solution[x]))
        if len(taken) == 5:
            break
    assert all(sum(point) % 7 == 3 for point in taken)
    assert set(threading.enumerate()) <= before
    with pytest.raises(colred.StoppedError):
        list(model.solutions(time_limit=0))


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_every_verb_takes_a_model_and_hides_its_helpers(tmp_path, suffix):
    model, file = Model(), tmp_path / f"model.{suffix}"
    x, y = model.integer(0, 50, name="x"), model.integer(0, 9, name="y")
    model.add((17 * x + y) % 23 == 4, x // 7 >= y)
    model.maximize(x % 10 + y + 1)
    points = [
        (a, b) for a in range(51) for b in range(10) if (17 * a + b) % 23 == 4 and a // 7 >= b
    ]
    best = max(a % 10 + b + 1 for a, b in points)
    result = colred.solve(model, certificate=tmp_path / "proof")
    assert colred.verify(model, tmp_path / "proof").objective == best
    assert colred.verify(model.problem, result.solution).objective == best
    assert not colred.verify(model, {"x": 1})
    assert colred.write(model, file) == ["x", "y"]
    assert colred.read(file) == model.problem
    change = colred.reformulate(model)
    back = colred.postsolve(change, colred.solve(change.problem).solution)
    assert (back.objective, list(back.solution)) == (best, ["x", "y"])
    with pytest.warns(colred.ColredWarning, match="objective is ignored"):
        assert colred.solve(change.problem, count=True).count == len(points)
    assert colred.analyze(model).advice
