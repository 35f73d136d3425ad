"""Noise that cannot be undone gets one warning where it can change the answer, and only there."""

import math
import random
import warnings
from fractions import Fraction

import numpy as np
import pytest

from colred import ColredWarning, InputError, Problem, solve

ROOTS = [math.sqrt(k) for k in (2, 3, 5, 7)]
TOTAL = math.nextafter(sum(ROOTS[:3]), 0)


def solved(problem, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ColredWarning)
        result = solve(problem, threads=1, **options)
    return result, [str(w.message) for w in caught if w.category is ColredWarning]


def model(matrix, lower, upper, /, **more):
    return Problem.from_arrays(matrix, lower, upper, row_names=["a", "b"][: len(matrix)], **more)


@pytest.mark.parametrize(
    ("problem", "meant"),
    [
        (model([ROOTS], TOTAL, TOTAL, upper=1), 0),
        (model([ROOTS], None, TOTAL, upper=1, objective=[1, 1, 1, 0], maximize=True), 3),
        (model([ROOTS[:1]], math.nextafter(9 * ROOTS[0], 99), None, objective=1), 9),
        (model([[1]], None, (100.1 - 100) * 30, objective=1, maximize=True), 3),
        (model([ROOTS[:1], [1]], [3 * ROOTS[0], 3], [3 * ROOTS[0], 3], integer=False), 0),
    ],
    ids=["equation", "subset at the side", "unbounded", "cancellation", "continuous"],
)
def test_noise_that_decides_is_named_and_a_tolerance_mends_it(problem, meant):
    result, notes = solved(problem)
    assert (result.objective, result.tolerance) != (meant, None)
    assert len(notes) == 1
    assert "row 'a'" in notes[0]
    assert "--tolerance" in notes[0]
    result, notes = solved(problem, tolerance=1e-9)
    assert (result.objective, result.tolerance, notes) == (meant, Fraction(1, 10**9), [])
    assert solved(problem, floats="literal")[1] == []


def test_an_equation_that_follows_from_another_but_for_noise():
    matrix = [ROOTS[:2], [math.pi * root for root in ROOTS[:2]]]
    problem = model(matrix, 0, 0, lower=-1, upper=1, integer=False, objective=[1, 0])
    result, notes = solved(problem)
    assert (result.objective, len(notes)) == (0, 1)
    assert solved(problem, tolerance=1e-9)[0].objective == -1
    twice = model([ROOTS[:2]] * 2, 0, 0, lower=-1, upper=1, integer=False, objective=[1, 0])
    assert solved(twice)[1] == []


def test_data_of_full_precision_is_silent():
    rng = random.Random(0)
    for least in [0] * 10 + [99]:
        matrix = [[rng.random() for _ in range(8)] for _ in range(2)]
        costs = [rng.random() for _ in range(8)]
        sides = [None, least + rng.random()], [1 + rng.random(), None]
        assert solved(model(matrix, *sides, upper=1, objective=costs, maximize=True))[1] == []


def test_a_tolerance_leaves_exact_rows_exact():
    result, _ = solved(model([[10**12]], 10**12 + 1, 10**12 + 1), tolerance=1e-6)
    assert (result.status, result.tolerance) == ("infeasible", None)


@pytest.mark.parametrize(
    "options", [{"tolerance": -1}, {"floats": "no"}, {"tolerance": 1e-9, "certificate": "p"}]
)
def test_bad_options(options):
    with pytest.raises(InputError):
        solve(model([[1]], 1, 1), **options)


@pytest.mark.parametrize(
    "text",
    [
        f"max b\nst\n r: b = 1 -> {ROOTS[0]} x + {ROOTS[1]} y + {ROOTS[2]} z = {TOTAL}\n"
        "bin\n b x y z",
        f"max b\nst\n r: b = 1 -> {ROOTS[0]} x >= {ROOTS[0] + 4e-16}\n x = 1\nbin\n b",
        "max x\nst\n x <= 1\nbounds\n 1.00000000000051 <= x <= 9\nsemi\n x",
    ],
    ids=["discrete indicator", "continuous indicator", "semi-continuous"],
)
def test_noise_in_a_condition(tmp_path, text):
    (path := tmp_path / "model.lp").write_text(text + "\nend\n")
    result, notes = solved(path)
    assert (result.objective, len(notes)) == (0, 1)
    result, notes = solved(path, tolerance=1e-9)
    assert (result.objective, result.tolerance, notes) == (1, Fraction(1, 10**9), [])


@pytest.mark.parametrize("kind", [np.float32, lambda values: np.float32(values).astype(float)])
def test_the_tolerance_that_is_named_covers_a_float32(kind):
    problem = model(kind([[7 / 365]]), 7, None, objective=1)
    result, notes = solved(problem)
    assert (result.objective, len(notes)) == (366, 1)
    assert "--tolerance 1e-6" in notes[0]
    assert solved(problem, tolerance=1e-6)[0].objective == 365
