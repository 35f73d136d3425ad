"""Models as arrays, for each adapter to state in its library's terms."""

import random
from typing import NamedTuple


class Arrays(NamedTuple):
    """min costs . x, matrix x = sides, lower <= x <= upper."""

    costs: list
    matrix: list
    sides: list
    lower: list
    upper: list
    integer: list


MODULAR = Arrays([1, 0, 0], [[31013, -41014, -51015]], [0], [1, 0, 0], [None] * 3, [1] * 3)
MODULAR_OPTIMUM = 25508
INFEASIBLE = Arrays([1, 0], [[2, 2]], [3], [0, 0], [9, 9], [1, 1])
UNBOUNDED = Arrays([-1, 0], [[3, -5]], [1], [0, 0], [None, None], [1, 1])
# In doubles 3 * 0.1 is not 0.3.
DECIMAL = Arrays([0, 1], [[0.1, 0], [0, 3]], [0.3, 1], [0, 0], [9, 9], [1, 0])


def market_split():
    """Far too hard to finish."""
    rng, m, n = random.Random(0), 14, 110
    rows = [[rng.randrange(1000) for _ in range(n)] for _ in range(m)]
    return Arrays([0] * n, rows, [sum(row) // 2 for row in rows], [0] * n, [1] * n, [1] * n)


def random_arrays(seed):
    rng = random.Random(seed)
    n = rng.randint(2, 5)
    matrix = [
        [rng.choice([-7, -3, -1, 2, 4, 5]) for _ in range(n)] for _ in range(rng.randint(1, 2))
    ]
    return Arrays(
        [rng.randint(-9, 9) for _ in range(n)],
        matrix,
        [rng.randint(-9, 9) for _ in matrix],
        [rng.randint(-3, 0) for _ in range(n)],
        [rng.randint(1, 4) for _ in range(n)],
        [int(j == 0 or rng.random() < 0.7) for j in range(n)],
    )
