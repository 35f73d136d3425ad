"""Random mixed-integer problems, and their answers by brute force and Fourier-Motzkin."""

import itertools
import random
from fractions import Fraction

from colred.model import Problem

UNBOUNDED = float("-inf")


def random_mixed_problem(seed):
    """Bounded integers beside continuous variables, with slacks, big Ms and parallel rows."""
    rng = random.Random(seed)
    integers, n = rng.randint(0, 3), rng.randint(1, 3)
    n += integers
    lower = [rng.randint(-2, 1) for _ in range(n)]
    upper = [low + rng.choice([0, 1, 1, 2, 3]) for low in lower]
    planted = [rng.randint(low, high) for low, high in zip(lower, upper, strict=True)]
    for j in range(integers, n):
        low, high = lower[j] - rng.choice([0, Fraction(1, 2)]), upper[j]
        lower[j], upper[j] = rng.choice([(low, high), (low, None), (low, None), (None, None)])
    matrix, row_lower, row_upper = [], [], []
    for _ in range(rng.randint(1, 3)):
        weights = rng.choice([[0, 1, -1], [0, 2, -3, 4, 6], [1, Fraction(7, 100), -(10**9)]])
        others = rng.choice([[0, 0, 1, -1], [0, 0, 1, -1], [0, 2, -3]])
        row = [rng.choice(weights if j < integers else others) for j in range(n)]
        if matrix and rng.random() < 0.2:
            row = [-2 * a for a in matrix[-1]]
        value = sum(a * x for a, x in zip(row, planted, strict=True))
        value += rng.choice([0, 0, 1, Fraction(-1, 3)])
        low, high = rng.choice([(value, value), (value, value + 1), (None, value), (value, None)])
        matrix.append(row)
        row_lower.append(low)
        row_upper.append(high)
    return Problem.from_arrays(
        matrix,
        row_lower,
        row_upper,
        lower=lower,
        upper=upper,
        integer=[j < integers for j in range(n)],
        objective=[rng.choice([0, 0, 1, 3, -2]) for _ in range(n)],
        offset=rng.randint(-1, 1),
        maximize=rng.random() < 0.3,
    )


def minima(problem):
    """For each feasible assignment of the integers, the least of the objective (negated to max)."""
    whole = [j for j, v in enumerate(problem.variables) if v.integer]
    spans = [range(problem.variables[j].lower, problem.variables[j].upper + 1) for j in whole]
    found = {
        values: _minimum(problem, dict(zip(whole, values, strict=True)))
        for values in itertools.product(*spans)
    }
    return {values: least for values, least in found.items() if least is not None}


def _minimum(problem, fixed):
    """Eliminate the continuous variables from `terms <= side`, leaving bounds on the objective."""
    sign = -1 if problem.maximize else 1
    forms = [(row.terms, row.lower, row.upper) for row in problem.rows]
    forms += [(((j, 1),), v.lower, v.upper) for j, v in enumerate(problem.variables)]
    costs = [(j, sign * c) for j, c in problem.objective]
    forms.append(([*costs, ("value", -1)], None, -sign * problem.offset))
    system = []
    for terms, lower, upper in forms:
        used = sum(a * fixed[j] for j, a in terms if j in fixed)
        for s, side in ((-1, lower), (1, upper)):
            if side is not None:
                system.append(({j: s * a for j, a in terms if j not in fixed}, s * (side - used)))
    for j in set(range(len(problem.variables))) - set(fixed):
        above = [row for row in system if row[0].get(j, 0) > 0]
        below = [row for row in system if row[0].get(j, 0) < 0]
        system = [row for row in system if not row[0].get(j)]
        for (p, u), (q, v) in itertools.product(above, below):
            merged = {k: -q[j] * p.get(k, 0) + p[j] * q.get(k, 0) for k in {*p, *q}}
            system.append((merged, -q[j] * u + p[j] * v))
    if any(side < 0 for terms, side in system if not terms.get("value")):
        return None
    floors = [Fraction(side) / terms["value"] for terms, side in system if terms.get("value")]
    return max(floors, default=UNBOUNDED)
