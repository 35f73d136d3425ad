import math
import random

import pytest

from colred._native.residues import largest_least_sum
from colred.formats import read
from colred.knapsack import frobenius
from colred.knapsack.semigroup import choice
from colred.knapsack.semigroup.staircase import by_lattice
from colred.knapsack.semigroup.table import by_table
from colred.model import InputError, StoppedError
from tests.knapsack.references import frobenius_by_shortest_paths, knapsack_of, sums


def coprime_weights(seed, count, draw):
    rng = random.Random(seed)
    while count:
        weights = sorted(set(draw(rng)))
        if math.gcd(*weights) == 1:
            count -= 1
            yield weights


def ignore(*_):
    pass


def test_agrees_with_brute_force():
    def draw(rng):
        return [rng.randint(1, 12) * rng.choice([1, 2, 6]) for _ in range(rng.randint(1, 7))]

    for weights in coprime_weights(0, 1500, draw):
        most = weights[0] * weights[-1]
        gaps = ~sums(weights, [None] * len(weights), most) & (2 << most) - 1
        assert frobenius([*weights[::-1], weights[-1]]) == gaps.bit_length() - 1


def test_three_weights():
    for weights in coprime_weights(1, 1000, lambda rng: rng.sample(range(2, 300), 3)):
        assert frobenius(weights) == frobenius_by_shortest_paths(weights)


@pytest.mark.parametrize("top", [40, 10**4, 10**7, 2**40, 2**64, 2**73, 10**40])
def test_table_at_every_word_size(top):
    def draw(rng):
        return [rng.randint(2, 90), *(rng.randint(100, 100 + top) for _ in range(4))]

    for weights in coprime_weights(top, 60, draw):
        assert by_table(weights, ignore) == frobenius_by_shortest_paths(weights)


def test_table_of_many_blocks():
    for weights in ([9001, 9002, 9003, 9010], [9001, 18001, 22000, 30011], [17, 24, 30, 861]):
        assert by_table(weights, ignore) == frobenius_by_shortest_paths(weights)


@pytest.mark.parametrize("bits", [16, 32, 64])
def test_table_reports_a_full_word_and_never_wraps(bits):
    top = 2**bits - 1
    assert largest_least_sum(2, [(top - 1, 1)], bits, ignore) == (top - 1, 1)
    assert largest_least_sum(2, [(top, 1)], bits, ignore) is None
    assert largest_least_sum(3, [(top // 2, 1)], bits, ignore) == (top - 1, 2)
    assert largest_least_sum(3, [(top // 2, 2)], bits, ignore) is None


def test_table_ends_when_its_check_raises():
    def check():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        by_table([1009, 1013, 1019, 1021], check)


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng: rng.sample(range(5, 40), rng.randint(3, 6)),
        lambda rng: rng.sample(range(1000, 10**5), rng.randint(3, 5)),
        lambda rng: [5000 * rng.randint(1, 5) + rng.randint(-5, 5) for _ in range(5)],
        lambda rng: [rng.randint(50, 99), *(rng.randint(100, 10**30) for _ in range(3))],
    ],
)
def test_lattice_method_agrees_with_the_table(draw):
    for weights in coprime_weights(2, 25, draw):
        assert by_lattice(weights, ignore) == by_table(weights, ignore)


@pytest.mark.parametrize(("digits", "count"), [(5000, 2), (5000, 3), (30, 4), (12, 9)])
def test_arithmetic_progressions_meet_the_formula_of_roberts(digits, count):
    a, step = 10**digits, 7
    expected = ((a - 2) // (count - 1) + 1) * a + (step - 1) * (a - 1) - 1
    assert frobenius([a + step * i for i in range(count)]) == expected


def test_published_value():
    assert frobenius([12223, 12224, 36674, 61119, 85569]) == 89643481


def test_right_hand_sides_of_the_outside_instances(instances):
    paths = sorted((instances / "frobenius").glob("*.lp"))
    knapsacks = [knapsack_of(read(path)) for path in paths]
    assert [frobenius(a) - beta for a, _, beta, _ in knapsacks] == [0] * 60


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ([18, 34], "gcd of the weights is 2"),
        ([7], "gcd of the weights is 7"),
        ([], "must not be empty"),
        ([3, 0], "entry 2 of the weights must be at least 1"),
        ([3, 2.5], "must be an integer"),
        ([10**12 + i**5 for i in range(20)], "20 weights are out of reach"),
    ],
)
def test_refusals(weights, message):
    with pytest.raises(InputError, match=message):
        frobenius(weights)


def test_lattice_method_gives_up_unless_it_has_a_time_limit(monkeypatch):
    weights = random.Random(0).sample(range(10**10, 10**11), 5)
    expected = frobenius(weights)
    monkeypatch.setattr(choice, "_LONG_TRY", 10)
    with pytest.raises(InputError, match="did not finish"):
        frobenius(weights)
    assert frobenius(weights, time_limit=600) == expected
    with pytest.raises(StoppedError):
        frobenius(weights, time_limit=1e-9)
