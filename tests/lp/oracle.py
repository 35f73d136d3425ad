"""An exact linear programming oracle by Fourier-Motzkin elimination, and programs to try."""

import random
from fractions import Fraction

from colred.model import Problem, Status
from colred.model.problem import dense, evaluate


def sided_forms(problem):
    bounds = [(((j, 1),), variable) for j, variable in enumerate(problem.variables)]
    return bounds + [(row.terms, row) for row in problem.rows]


def is_recession_direction(problem, ray):
    return any(ray) and all(
        (owner.lower is None or evaluate(terms, ray) >= 0)
        and (owner.upper is None or evaluate(terms, ray) <= 0)
        for terms, owner in sided_forms(problem)
    )


def eliminate(problem, fixed=None):
    """The status and optimum without integrality, with the variables in `fixed` at those values."""
    n, sign, fixed = len(problem.variables), -1 if problem.maximize else 1, fixed or {}
    # A row is (a, t, b) for a.x + t z >= b, where z bounds the signed objective from above.
    rows = [[*(-sign * c for c in dense(problem.objective, n)), 1, 0]]
    for terms, owner in sided_forms(problem):
        for side, bound in ((1, owner.lower), (-1, owner.upper)):
            if bound is not None:
                rows.append([side * a for a in (*dense(terms, n), 0, bound)])
    for row in rows:
        for j, value in fixed.items():
            row[-1], row[j] = row[-1] - row[j] * value, 0
    for j in set(range(n)) - set(fixed):
        rows = {tuple(row) for row in rows if not row[j]} | {
            tuple(a * -down[j] + b * up[j] for a, b in zip(up, down, strict=True))
            for up in rows
            if up[j] > 0
            for down in rows
            if down[j] < 0
        }
    if any(not row[-2] and row[-1] > 0 for row in rows):
        return Status.INFEASIBLE, None
    floors = [Fraction(row[-1]) / row[-2] for row in rows if row[-2]]
    if not floors:
        return Status.UNBOUNDED, None
    return Status.OPTIMAL, sign * max(floors) + problem.offset


def random_program(seed):
    rng = random.Random(seed)
    n, matrix, sides = rng.randint(1, 3), [], []
    for _ in range(rng.randint(0, 3)):
        size = rng.choice([1, 3, 20, 10**30])
        matrix.append([rng.randint(-size, size) for _ in range(n)])
        low = Fraction(rng.randint(-2 * size, 2 * size), rng.choice([1, 1, 3]))
        sides.append(rng.choice([(low, low), (low, low + size), (low, None), (None, low)]))
    return Problem.from_arrays(
        matrix,
        [low for low, _ in sides],
        [high for _, high in sides],
        lower=[rng.choice([None, 0, -2]) for _ in range(n)],
        upper=[rng.choice([None, None, 0, Fraction(7, 2)]) for _ in range(n)],
        integer=False,
        objective=[rng.randint(-3, 3) for _ in range(n)],
        offset=rng.randint(-1, 1),
        maximize=rng.random() < 0.5,
    )
