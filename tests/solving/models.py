"""Models of the kinds that users bring, with planted or independently known answers."""

import random

from colred.model import Problem


def split_rows(rows, seed, columns=None, off_by=0):
    """A market split's matrix, and the right-hand side of a planted point, the first moved."""
    rng = random.Random(seed)
    n = columns or 10 * (rows - 1)
    matrix = [[rng.randrange(100) for _ in range(n)] for _ in range(rows)]
    point = rng.sample(range(n), n // 2)
    sides = [sum(row[j] for j in point) for row in matrix]
    return matrix, [sides[0] + off_by, *sides[1:]]


def market_split(rows, seed=0, columns=None, off_by=0):
    matrix, sides = split_rows(rows, seed, columns, off_by)
    return Problem.from_arrays(matrix, sides, sides, upper=1)


def _with_deviations(matrix, lower, upper, extra):
    n = len(matrix[0]) - extra
    return Problem.from_arrays(
        matrix,
        lower,
        upper,
        upper=[1] * n + [None] * extra,
        integer=[True] * n + [False] * extra,
        objective=[0] * n + [1] * extra,
    )


def least_shortfall(matrix, sides):
    rows = [[*row, *(int(i == k) for k in range(len(matrix)))] for i, row in enumerate(matrix)]
    return _with_deviations(rows, sides, sides, len(matrix))


def least_total_deviation(matrix, sides):
    m = len(matrix)
    rows = [
        [*row, *(sign * (i == k) for k in range(m) for sign in (1, -1))]
        for i, row in enumerate(matrix)
    ]
    return _with_deviations(rows, sides, sides, 2 * m)


def least_largest_deviation(matrix, sides):
    rows = [[*row, sign] for sign in (1, -1) for row in matrix]
    none = [None] * len(matrix)
    return _with_deviations(rows, sides + none, none + sides, 1)


def fullest_knapsacks(matrix, sides):
    """The least shortfall again, with no slack variables."""
    costs = [-sum(column) for column in zip(*matrix, strict=True)]
    return Problem.from_arrays(matrix, None, sides, upper=1, objective=costs, offset=sum(sides))


def set_cover(rows, columns, seed=0):
    rng = random.Random(seed)
    members = [set(rng.sample(range(columns), 5)) for _ in range(rows)]
    matrix = [[int(j in row) for j in range(columns)] for row in members]
    costs = [rng.randint(10, 30) for _ in range(columns)]
    return Problem.from_arrays(matrix, 1, None, upper=1, objective=costs)


def one_machine(durations, weights, big):
    """Least weighted start times, with a big-M switch for the order of each pair of jobs."""
    n = len(durations)
    pairs = [(i, j) for i in range(n) for j in range(i)]
    matrix, lower = [], []
    for k, (i, j) in enumerate(pairs):
        row = [0] * (n + len(pairs))
        row[i], row[j], row[n + k] = 1, -1, big
        matrix += [row, [-a for a in row]]
        lower += [durations[j], durations[i] - big]
    return Problem.from_arrays(
        matrix,
        lower,
        upper=[None] * n + [1] * len(pairs),
        integer=[False] * n + [True] * len(pairs),
        objective=[*weights, *[0] * len(pairs)],
    )
