"""The directions in which a model's relaxation is worth measuring."""

import math
from statistics import median_high

from colred.model import Problem, Row, Terms
from colred.model.arguments import Vector
from colred.model.problem import dense
from colred.model.stop import Stop
from colred.reformulation import reformulate
from colred.reformulation.blocks import TooLargeError

MOST_MEASURED = 120
_MOST_ROWS = 12


def variable_directions(problem: Problem) -> list[Vector]:
    integers = [j for j, variable in enumerate(problem.variables) if variable.integer]
    count, size = min(len(integers), MOST_MEASURED), len(problem.variables)
    chosen = [integers[k * len(integers) // count] for k in range(count)]
    return [(0,) * j + (1,) + (0,) * (size - j - 1) for j in chosen]


def reduced_directions(problem: Problem, stop: Stop) -> tuple[list[Vector], list[Vector]]:
    """The last rows of T*, and a direction that equalities alone fix at a fraction, if any.

    Both are empty for a model that is too large to reduce.
    """
    size = len(problem.variables)
    try:
        changed = reformulate(problem, stop=stop)
        fixed = [tuple(map(int, dense(changed.split, size)))] if changed.split else []
        # The picture of a plane needs two directions.
        if changed.infeasible or size == 2:
            changed = reformulate(problem, method="rangespace", stop=stop)
    except TooLargeError:
        return [], []
    pairs = zip(changed.map.inverse_rows, changed.problem.variables, strict=True)
    rows = [row for row, variable in pairs if variable.integer][-MOST_MEASURED:]
    return [positive(tuple(map(int, dense(row, size)))) for row in rows], list(map(positive, fixed))


def heavy_rows(problem: Problem) -> list[tuple[Row, Vector]]:
    """The rows likeliest to hide a backbone, each with its fractions cleared."""
    rows: dict[Terms, Row] = {}
    for row in problem.rows:
        limited = row.lower is not None or row.upper is not None
        if (
            limited
            and len(row.terms) > 1
            and all(problem.variables[j].integer for j, _ in row.terms)
        ):
            rows.setdefault(row.terms, row)
    ranked = sorted(rows.values(), key=_median_size, reverse=True)[:_MOST_ROWS]
    size = len(problem.variables)
    return [
        (row, tuple(int(value * scale) for value in dense(row.terms, size)))
        for row, scale in zip(ranked, map(_denominator, ranked), strict=True)
    ]


def positive(direction: Vector) -> Vector:
    """The direction or its opposite, whichever starts with a positive entry."""
    first = next(filter(None, direction), 0)
    return direction if first >= 0 else tuple(-entry for entry in direction)


def _denominator(row: Row) -> int:
    return math.lcm(*(value.denominator for _, value in row.terms))


def _median_size(row: Row) -> int:
    scale = _denominator(row)
    return median_high(abs(int(value * scale)) for _, value in row.terms)
