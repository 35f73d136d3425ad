"""Cheap readings of a problem's structure, which say what is likely to solve it."""

import math

from colred.model import Number, Problem, Row, Variable
from colred.model.intervals import box_range, magnitude
from colred.model.numbers import primitive_scale

# Floating-point solvers accept errors of about 1e-6, which these sizes turn into whole units.
_RISKY_FACTOR = 10**6
_RISKY_SIZE = 10**9
_FINE_WEIGHT = 10**4
_MOST_FINE_ROWS = 8
_MOST_BITS_EACH = 10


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


def is_small_and_wide(problem: Problem) -> bool:
    """Few variables, most of them integers with no bound or a distant one."""
    integers = (v for v in problem.variables if v.integer)
    wide = sum(v.lower is None or v.upper is None or v.upper - v.lower > 1000 for v in integers)
    return len(problem.variables) <= min(100, 2 * wide)


def is_thin_knapsack(problem: Problem, row: Row) -> bool:
    """Many different weights, and sides closer than one weight: hard for LP bounds."""
    if row.lower is None or row.upper is None:
        return False
    weights = sorted(magnitude(a) for j, a in row.terms if problem.variables[j].integer)
    return len(set(weights)) >= 4 and row.upper - row.lower < weights[len(weights) // 2]


def is_knapsack_system(problem: Problem) -> bool:
    """Whether thin knapsacks are at least half of the rows, as where lattice methods lead."""
    thin = sum(is_thin_knapsack(problem, row) for row in problem.rows)
    return thin > 0 and 2 * thin >= len(problem.rows)


def has_fine_knapsacks(problem: Problem) -> bool:
    """Whether a few rows that weigh integers to many digits, as sums of money do, are its core."""
    fine = [len(row.terms) for row in problem.rows if _is_fine_knapsack(problem, row)]
    entries = sum(len(row.terms) for row in problem.rows)
    return 0 < len(fine) <= _MOST_FINE_ROWS and 2 * sum(fine) >= entries


def _is_fine_knapsack(problem: Problem, row: Row) -> bool:
    weights = sorted(magnitude(a) for j, a in row.terms if problem.variables[j].integer)
    if 2 * len(weights) <= len(row.terms):
        return False
    return weights[len(weights) // 2] * primitive_scale(weights) >= _FINE_WEIGHT


def fills_its_box(problem: Problem) -> bool:
    """Several thin knapsacks that all pass near the middle of a narrow box.

    The LP then prunes little that the enumeration's far cheaper tests do not.
    """
    rows = [row for row in problem.rows if is_thin_knapsack(problem, row)]
    return (
        len(rows) >= 3
        and 2 * len(rows) >= len(problem.rows)
        and all(_passes_the_middle(problem, row) for row in rows)
        and not _MOST_BITS_EACH * len(problem.variables) < box_bits(problem) < math.inf
    )


def _passes_the_middle(problem: Problem, row: Row) -> bool:
    least, most = box_range(problem, row.terms)
    if least is None or most is None or row.lower is None:
        return False
    return most - least <= 8 * (row.lower - least) <= 7 * (most - least)


def has_big_m(problem: Problem) -> bool:
    """Whether an integer's coefficient dwarfs another in a row that is wide enough to hold it."""
    return any(_big_m_variables(problem, row) for row in problem.rows)


def is_switched(problem: Problem) -> bool:
    """Whether binaries with a big M switch most rows, and the rest are no work for a lattice."""
    switches = {j for j, v in enumerate(problem.variables) if _is_binary(v)}
    rest = [row for row in problem.rows if switches.isdisjoint(_big_m_variables(problem, row))]
    return 2 * len(rest) < len(problem.rows) and all(
        magnitude(a) == 1 for row in rest for j, a in row.terms if problem.variables[j].integer
    )


def _is_binary(v: Variable) -> bool:
    return v.integer and v.lower is not None and v.upper == v.lower + 1


def _big_m_variables(problem: Problem, row: Row) -> list[int]:
    width = math.inf if row.lower is None or row.upper is None else row.upper - row.lower
    big = _RISKY_FACTOR * min((magnitude(a) for _, a in row.terms), default=0)
    return [
        j for j, a in row.terms if problem.variables[j].integer and big <= magnitude(a) <= 2 * width
    ]


def is_badly_scaled(problem: Problem) -> bool:
    """Whether a floating-point solver's tolerances could change the answer."""
    bounds = [b for v in problem.variables for b in (v.lower, v.upper) if b is not None]
    costs = [magnitude(cost) for _, cost in problem.objective]
    return (
        any(magnitude(bound) > _RISKY_SIZE * _RISKY_FACTOR for bound in bounds)
        or any(v.lower is not None and v.lower > _RISKY_SIZE for v in problem.variables)
        or any(v.upper is not None and v.upper < -_RISKY_SIZE for v in problem.variables)
        or _spans(costs, _RISKY_SIZE)
        or any(_is_badly_scaled_row(problem, row) for row in problem.rows if row.terms)
    )


def _is_badly_scaled_row(problem: Problem, row: Row) -> bool:
    sizes = [magnitude(a) for _, a in row.terms]
    on_integers = [magnitude(a) for j, a in row.terms if problem.variables[j].integer]
    if row.is_equality and len(on_integers) == len(sizes):
        on_integers = [max(sizes) * primitive_scale(sizes)]  # in cents, say, not in euros
    return (
        max(on_integers, default=0) >= _RISKY_FACTOR
        or max(sizes) >= _RISKY_SIZE * min(sizes)
        or _spans(sizes, _RISKY_SIZE // 100)
        or any(
            side is not None and magnitude(side) >= _RISKY_SIZE for side in (row.lower, row.upper)
        )
    )


def _spans(sizes: list[Number], limit: int) -> bool:
    """Whether some size is at least `limit`, or at most its inverse."""
    return bool(sizes) and (max(sizes) >= limit or min(sizes) * limit <= 1)
