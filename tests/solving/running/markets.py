"""Market split models with many solutions, so that any lost or repeated work changes the count."""

import random

import numpy as np

from colred.formats import write
from colred.model import Problem


def market(rows, n, bound, seed=0):
    rng = random.Random(seed)
    matrix = [[rng.randrange(bound) for _ in range(n)] for _ in range(rows)]
    sides = [sum(row) // 2 for row in matrix]
    return Problem.from_arrays(matrix, sides, sides, upper=1)


def market_file(folder, *shape):
    """The path of such a model, and its count."""
    problem, path = market(*shape), folder / "market.lp"
    write(problem, path)
    return str(path), count_by_halves(problem)


def count_by_halves(problem):
    """Meet in the middle, with the rows packed into one integer."""
    n, base = len(problem.variables), 1
    weights, target = [0] * n, 0
    for row in problem.rows:
        for j, value in row.terms:
            weights[j] += base * value
        target += base * row.lower
        base *= 1 + sum(value for _, value in row.terms)
    assert base < 2**63
    (left, lefts), (right, rights) = (
        np.unique(_subset_sums(half), return_counts=True)
        for half in (weights[: n // 2], weights[n // 2 :])
    )
    _, i, j = np.intersect1d(left, target - right, assume_unique=True, return_indices=True)
    return int(lefts[i] @ rights[j])


def _subset_sums(weights):
    sums = np.zeros(1, dtype=np.int64)
    for weight in weights:
        sums = np.concatenate([sums, sums + weight])
    return sums
