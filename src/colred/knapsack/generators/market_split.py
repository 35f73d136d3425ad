"""The market split problems of Cornuéjols and Dawande."""

import random
from typing import Any

from colred.knapsack.generators.instance import Instance
from colred.lattice.matrix import dot
from colred.model import Problem
from colred.model.arguments import whole

_MOST_ROWS = 300


def market_split(
    *,
    seed: int = 0,
    rows: int | None = None,
    n: int | None = None,
    bound: int = 100,
    plant: bool = False,
) -> Instance:
    """Ax = b over binary x, with A uniform in 0..bound-1 and n = 10(rows - 1) by default.

    b is half of each row's sum, rounded down; with `plant`, A times a random half of the ones.
    """
    n = None if n is None else whole("n", n, 1, 10 * (_MOST_ROWS - 1))
    if rows is None:
        rows = 5 if n is None else n // 10 + 1
    rows = whole("rows", rows, 2 if n is None else 1, _MOST_ROWS)
    n, bound = n or 10 * (rows - 1), whole("bound", bound, 2)
    rng = random.Random(seed)
    matrix = [[rng.randrange(bound) for _ in range(n)] for _ in range(rows)]
    parameters: dict[str, Any] = {"rows": rows, "n": n, "bound": bound}
    if plant:
        ones = set(rng.sample(range(n), n // 2))
        parameters["planted"] = planted = tuple(int(j in ones) for j in range(n))
        sides = [dot(row, planted) for row in matrix]
    else:
        sides = [sum(row) // 2 for row in matrix]
    problem = Problem.from_arrays(matrix, sides, sides, upper=1)
    return Instance(problem=problem, parameters=parameters, feasible=True if plant else None)
