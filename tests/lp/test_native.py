"""The bounds that the native module calls proven must hold in exact arithmetic."""

import math
import random

import pytest

from colred._native.simplex import Program
from colred.lp import ranges
from colred.model import Problem


def program_for(matrix, lower, upper):
    n = len(matrix[0])
    forms = [[(j, 1.0)] for j in range(n)]
    forms += [[(j, float(a)) for j, a in enumerate(row) if a] for row in matrix]
    exact = [True] * len(forms)
    return Program(n, forms, exact, [-math.inf] * n + lower, [math.inf] * n + upper)


def test_proven_bounds_hold_and_are_usually_tight():
    tight = empty = 0
    for seed in range(300):
        rng = random.Random(seed)
        n, size = rng.randint(1, 6), 10 ** rng.choice([1, 3, 8, 14])
        # Nearly parallel rows make floating point err.
        shared = [rng.randint(-size, size) for _ in range(n)]
        matrix = [[a + rng.randint(-9, 9) for a in shared] for _ in range(n + 2)]
        lower = [rng.randint(-30, 0) for _ in matrix]
        upper = [rng.randint(0, 30) for _ in matrix]
        program = program_for(matrix, lower, upper)
        if not program.enclose(lambda: False):
            assert program.minimise(0, 1)[2] == -math.inf
            continue
        lower[0] = upper[0]
        upper[1] = lower[1]
        for row in (0, 1):
            program.set_bounds(n + row, lower[row], upper[row])
        problem = Problem.from_arrays(matrix, lower, upper, lower=None)
        extents = ranges(problem, [((0, 1),)])
        least, most = program.minimise(0, 1)[2], -program.minimise(0, -1)[2]
        if extents is None:
            empty += least == math.inf
        else:
            assert least <= extents[0][0] <= extents[0][1] <= most
            tight += extents[0][0] - least < 1e-6
    assert tight > 50
    assert empty > 20


def test_an_unbounded_region_has_no_box():
    assert not program_for([[1, 1]], [0], [1]).enclose(lambda: False)


def test_bad_arguments():
    with pytest.raises(ValueError, match="do not fit"):
        Program(1, [[(0, 1.0)], [(1, 1.0)]], [True] * 2, [0] * 2, [1] * 2)
    with pytest.raises(IndexError):
        program_for([[1]], [0], [1]).minimise(2, 1)
