"""Drives a search by hand, and builds systems whose solutions are known."""

import itertools
import random

from colred.engines.search import Goal, Turn
from colred.model import Problem


def every_point(search, units=None):
    units, points = list(search.root() if units is None else units), []
    while units:
        outcome = search.run(units.pop(), Turn(Goal.ALL, 60))
        units += outcome.rest
        points += outcome.points
    return sorted(points)


def system(seed, rows, n, size, most=1, least=0, slack=0, corner=True):
    """Random rows through a planted point, each a range of width `slack`."""
    rng = random.Random(seed)
    matrix = [[rng.randint(-size // 4, size) for _ in range(n)] for _ in range(rows)]
    point = [rng.choice([least, most]) if corner else rng.randint(least, most) for _ in range(n)]
    lower = [sum(map(int.__mul__, row, point)) - (0 if corner else slack // 3) for row in matrix]
    return Problem.from_arrays(matrix, lower, [b + slack for b in lower], lower=least, upper=most)


def solutions_by_halves(problem):
    """Meet in the middle, for rows that are equations or narrow ranges."""
    n, rows = len(problem.variables), [dict(row.terms) for row in problem.rows]

    def half(columns):
        ranges = [range(v.lower, v.upper + 1) for v in map(problem.variables.__getitem__, columns)]
        sums = {}
        for part in itertools.product(*ranges):
            values = list(zip(columns, part, strict=True))
            key = tuple(sum(row.get(j, 0) * x for j, x in values) for row in rows)
            sums.setdefault(key, []).append(part)
        return sums

    left, right = half(range(n // 2)), half(range(n // 2, n))
    targets = itertools.product(*(range(row.lower, row.upper + 1) for row in problem.rows))
    return sorted(
        head + tail
        for target in targets
        for key, heads in left.items()
        for tail in right.get(tuple(map(int.__sub__, target, key)), ())
        for head in heads
    )
