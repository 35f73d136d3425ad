import math
import random
from fractions import Fraction

import numpy as np
import pytest

from colred.model import ColredWarning, Problem, Row
from colred.model.numbers import exact


def nudged(value, ulps):
    return value + ulps * math.ulp(value)


@pytest.mark.parametrize(
    ("given", "value"),
    [
        (2.0**60, 2**60),
        (np.float32(2**30), 2**30),
        (np.longdouble(0.1), Fraction(1, 10)),
        (0.1 + 0.2, Fraction(3, 10)),
        (-1 / 3, Fraction(-1, 3)),
        (np.float32(1 / 3), Fraction(1, 3)),
        (np.float32(19.99), Fraction("19.99")),
        (0.1 * 30 - 4e-16, 3),
        (1e-9 * 3, Fraction(3, 10**9)),
        (0.999999999999999, Fraction("0.999999999999999")),
        (1e15 + 0.5, 10**15 + Fraction(1, 2)),
        (math.pi, Fraction("3.141592653589793")),
        (5e-324, Fraction(5, 10**324)),
    ],
)
def test_what_a_float_stands_for(given, value):
    with np.printoptions(legacy="1.13"):
        assert (exact(given), type(exact(given))) == (value, type(value))


def test_whole_floats_keep_their_value():
    rng = random.Random(0)
    for bits in range(1, 1000):
        assert exact(value := float(rng.getrandbits(bits))) == value


def test_short_numbers_survive_a_few_ulps():
    rng = random.Random(0)
    for _ in range(3000):
        decimal = Fraction(rng.randrange(1, 10**9), 10 ** rng.randrange(15))
        ratio = Fraction(rng.randrange(-(10**5), 10**5), rng.randrange(1, 10**3))
        for value in filter(None, (decimal, ratio)):
            assert exact(nudged(float(value), rng.randint(-2, 2))) == value


def test_full_precision_data_is_left_alone():
    rng = random.Random(0)
    for _ in range(30_000):
        value = rng.gauss() * 10 ** rng.uniform(-9, 9)
        assert exact(value) == Fraction(repr(value))


def test_a_total_summed_in_floats_matches_its_invoices():
    rng = random.Random(0)
    for size in [3, 30, 1000] * 20:
        cents = [rng.randrange(-(10**9), 10**10) // size for _ in range(size)]
        amounts, total = [c / 100 for c in cents], 0.0
        for amount in amounts:
            total += amount
        assert Row("c", enumerate(amounts), total, total).upper == Fraction(sum(cents), 100)
    assert Row("c", enumerate([0.1, 0.2, -0.3]), 0.1 + 0.2 - 0.3).lower == 0


def test_the_rule_can_be_turned_off():
    row = Problem.from_arrays([[1 / 3, 0.1]], 0.1 + 0.2, floats="literal").rows[0]
    assert row.terms == ((0, Fraction("0.3333333333333333")), (1, Fraction(1, 10)))
    assert row.lower == Fraction("0.30000000000000004")
    assert exact(1 / 3) == Fraction(1, 3)


def test_an_array_that_may_have_rounded_an_integer():
    with pytest.warns(ColredWarning, match="9007199254740992 arrived as a float"):
        Problem.from_arrays(np.array([[2**53 + 1, 0.5]]), 0, 1)
