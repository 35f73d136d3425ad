"""The readings of structure that decide which engine gets the time."""

import random
from fractions import Fraction

import colred
from colred.model import Problem, Proof
from colred.solving.strategy import shape


def equations(upper):
    rng = random.Random(0)
    matrix = [rng.sample(range(10, 99), 8) for _ in range(4)]
    sides = [sum(row) * upper // 2 for row in matrix]
    return Problem.from_arrays(matrix, sides, sides, upper=[upper] * 8)


def test_only_a_narrow_box_favours_the_enumeration():
    assert shape.fills_its_box(equations(1))
    assert not shape.fills_its_box(equations(10**10))


def test_the_best_sum_of_invoices_is_proven():
    rng = random.Random(0)
    amounts = [Fraction(rng.randint(10**7, 10**8), 100) for _ in range(70)]
    payment = sum(amounts[:25])
    problem = Problem.from_arrays(
        [amounts], [None], [payment], upper=[1] * 70, objective=amounts, maximize=True
    )
    assert shape.has_fine_knapsacks(problem)
    result = colred.solve(problem, threads=1)
    assert result.objective == payment
    assert result.proof is not Proof.FLOATING_POINT


def test_a_switch_is_a_binary():
    def with_range(upper):
        return Problem.from_arrays([[1, -(10**9)]], [None], [0], upper=[None, upper])

    assert shape.is_switched(with_range(1))
    assert not shape.is_switched(with_range(1000))
