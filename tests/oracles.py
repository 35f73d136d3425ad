"""Independent answers for small problems, and the random problems to try them on."""

import csv
import itertools
import math
import random

from colred.model import Problem


def expected_answers(instances, folder):
    """The lines of expected.tsv for one folder of outside instances."""
    with open(instances / "expected.tsv", newline="") as stream:
        lines = csv.DictReader(stream, delimiter="\t")
        return [line for line in lines if line["file"].startswith(f"{folder}/")]


def _within(owner, value):
    return (owner.lower is None or owner.lower <= value) and (
        owner.upper is None or value <= owner.upper
    )


def brute_force(problem, reach=6):
    """All points of a pure integer problem, taking an infinite bound as `reach`."""
    ranges = [
        range(
            -reach if variable.lower is None else math.ceil(variable.lower),
            (reach if variable.upper is None else math.floor(variable.upper)) + 1,
        )
        for variable in problem.variables
    ]
    return [
        point
        for point in itertools.product(*ranges)
        if all(_within(row, sum(a * point[j] for j, a in row.terms)) for row in problem.rows)
    ]


def random_problem(seed, objective=False):
    """A small bounded integer problem with the awkward cases mixed in.

    Infinite bounds are restated as rows, so `brute_force` sees every point.
    """
    rng = random.Random(seed)
    n = rng.randint(1, 5)
    lower = [rng.randint(-3, 2) for _ in range(n)]
    upper = [low + rng.choice([0, 1, 1, 2, 3, 4]) for low in lower]
    planted = [rng.choice([a, b, rng.randint(a, b)]) for a, b in zip(lower, upper, strict=True)]
    matrix, row_lower, row_upper = [], [], []
    for _ in range(rng.randint(0, 3)):
        size = rng.choice([0, 1, 3, 20, 10**6, 10**30])
        row = [rng.choice([0, 1, 1, 1]) * rng.randint(-size, size) for _ in range(n)]
        if matrix and rng.random() < 0.15:
            row = [2 * a for a in matrix[-1]]
        value = sum(a * x for a, x in zip(row, planted, strict=True)) + rng.choice([0, 0, 0, 1])
        slack = rng.randint(0, 2 * size)
        sides = [(value, value), (value, value + slack), (None, value), (value - slack, None)]
        low, high = rng.choice([sides[0], *sides])
        matrix.append(row)
        row_lower.append(low)
        row_upper.append(high)
    for j in range(n):
        if rng.random() < 0.2:
            matrix.append([3 * (i == j) for i in range(n)])
            row_lower.append(3 * lower[j] - 1)
            row_upper.append(3 * upper[j] + 2)
            lower[j], upper[j] = rng.choice([(None, None), (lower[j], None), (None, upper[j])])
    return Problem.from_arrays(
        matrix,
        row_lower,
        row_upper,
        lower=lower,
        upper=upper,
        objective=[rng.randint(-9, 9) for _ in range(n)] if objective else None,
        maximize=objective and rng.random() < 0.5,
    )
