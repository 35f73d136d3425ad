"""What is measured of a model."""

import math
from fractions import Fraction

from colred.model import Number, Problem, Row, Variable
from colred.model.intervals import magnitude
from colred.model.numbers import primitive_scale
from colred.solving.portfolio import params


def is_pure(problem: Problem) -> bool:
    return all(variable.integer for variable in problem.variables)


def is_integral(problem: Problem, row: Row) -> bool:
    """Whether the row's value is an integer in every solution."""
    return all(problem.variables[j].integer and a.denominator == 1 for j, a in row.terms)


def is_boxed(problem: Problem) -> bool:
    """Whether every integer variable has two finite bounds."""
    return all(v.lower is not None and v.upper is not None for v in problem.variables if v.integer)


def box_bits(problem: Problem) -> float:
    """The base-2 logarithm of the number of integer points within the bounds."""
    return sum(
        math.inf if v.lower is None or v.upper is None else math.log2(int(v.upper - v.lower) + 1)
        for v in problem.variables
        if v.integer
    )


def is_thin_knapsack(problem: Problem, row: Row) -> bool:
    """Many different weights, and sides closer than one weight: hard for LP bounds."""
    if row.lower is None or row.upper is None:
        return False
    weights = sorted(magnitude(a) for j, a in row.terms if problem.variables[j].integer)
    return (
        len(set(weights)) >= params.THIN_WEIGHTS
        and row.upper - row.lower < weights[len(weights) // 2]
    )


def is_knapsack(problem: Problem) -> bool:
    """Whether bounded integers share a single inequality."""
    sides = [(row.lower is None) != (row.upper is None) for row in problem.rows]
    return sides == [True] and is_pure(problem) and is_boxed(problem)


def thin_knapsacks(problem: Problem) -> int:
    return sum(is_thin_knapsack(problem, row) for row in problem.rows)


def is_knapsack_system(problem: Problem) -> bool:
    """Whether several thin knapsacks are at least half of the rows, as in market split."""
    return thin_knapsacks(problem) >= max(params.SYSTEM_ROWS, len(problem.rows) / 2)


def is_thin_system(problem: Problem) -> bool:
    """Whether most rows are equations or congruences, other than a choice of one among many."""
    thin = sum(map(_is_thin, problem.rows))
    return is_pure(problem) and thin >= max(params.SYSTEM_ROWS, len(problem.rows) / 2)


def _is_thin(row: Row) -> bool:
    if row.lower is None or row.upper is None or not row.terms:
        return False
    largest = max(magnitude(a) for _, a in row.terms)
    return row.upper - row.lower < largest and max(largest, magnitude(row.upper)) > 1


def has_integer_objective(problem: Problem) -> bool:
    return all(problem.variables[j].integer for j, _ in problem.objective)


def objective_step(problem: Problem) -> Fraction:
    """The costs' greatest common divisor: with integers alone, the spacing of the values."""
    return 1 / primitive_scale(cost for _, cost in problem.objective)


def has_coarse_costs(problem: Problem) -> bool:
    """Whether an outside solver can tell one step of the objective from none."""
    largest = max((magnitude(cost) for _, cost in problem.objective), default=0)
    return largest <= params.FINEST_COST * objective_step(problem)


def can_tell_optimum(problem: Problem, value: Number, *, is_exact: bool) -> bool:
    """Whether a solver sees one step at this value. One that `is_exact` computes in integers."""
    steps = magnitude(value - problem.offset) / objective_step(problem)
    if is_exact:
        return steps <= params.EXACT_SIZE
    is_on_grid = has_integer_objective(problem)
    return has_coarse_costs(problem) and (steps <= params.BIG_SIZE or not is_on_grid)


def agrees(problem: Problem, value: Number, claimed: Number) -> bool:
    """Whether a solver's figure is this exact value, up to its usual tolerance."""
    size = max(magnitude(value - problem.offset), *(magnitude(c) for _, c in problem.objective))
    return magnitude(value - claimed) * params.BIG_FACTOR <= size


def has_big_m(problem: Problem) -> bool:
    """Whether an integer's coefficient dwarfs another in a row that is wide enough to hold it."""
    return any(_big_m_variables(problem, row) for row in problem.rows)


def is_switched(problem: Problem) -> bool:
    """Whether binaries with a big M switch most rows, and the rest are no work for a lattice."""
    switches = {j for j, v in enumerate(problem.variables) if has_two_values(v)}
    rest = [row for row in problem.rows if switches.isdisjoint(_big_m_variables(problem, row))]
    return 2 * len(rest) < len(problem.rows) and all(
        magnitude(a) == 1 for row in rest for j, a in row.terms if problem.variables[j].integer
    )


def has_two_values(v: Variable) -> bool:
    return v.integer and v.lower is not None and v.upper == v.lower + 1


def _big_m_variables(problem: Problem, row: Row) -> list[int]:
    width = math.inf if row.lower is None or row.upper is None else row.upper - row.lower
    big = params.BIG_FACTOR * min((magnitude(a) for _, a in row.terms), default=0)
    return [
        j for j, a in row.terms if problem.variables[j].integer and big <= magnitude(a) <= 2 * width
    ]


def is_badly_scaled(problem: Problem) -> bool:
    """Whether a floating-point solver's tolerances could change which points are solutions."""
    bounds = [b for v in problem.variables for b in (v.lower, v.upper) if b is not None]
    return (
        any(magnitude(bound) > params.BIG_SIZE * params.BIG_FACTOR for bound in bounds)
        or any(v.lower is not None and v.lower > params.BIG_SIZE for v in problem.variables)
        or any(v.upper is not None and v.upper < -params.BIG_SIZE for v in problem.variables)
        or any(_is_badly_scaled_row(problem, row) for row in problem.rows if row.terms)
    )


def _is_badly_scaled_row(problem: Problem, row: Row) -> bool:
    sizes = [magnitude(a) for _, a in row.terms]
    on_integers = [magnitude(a) for j, a in row.terms if problem.variables[j].integer]
    if row.is_equality and len(on_integers) == len(sizes):
        on_integers = [max(sizes) * primitive_scale(sizes)]  # in cents, say, not in euros
    return (
        max(on_integers, default=0) >= params.BIG_FACTOR
        or max(sizes) >= params.BIG_SIZE * min(sizes)
        or _spans(sizes, params.BIG_SIZE // 100)
        or any(
            side is not None and magnitude(side) >= params.BIG_SIZE
            for side in (row.lower, row.upper)
        )
    )


def _spans(sizes: list[Number], limit: int) -> bool:
    """Whether some size is at least `limit`, or at most its inverse."""
    return bool(sizes) and (max(sizes) >= limit or min(sizes) * limit <= 1)
