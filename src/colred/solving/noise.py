"""Noise that cannot be undone: one warning where it can change the answer, or a tolerance.

A row is noisy if it holds a double printed in full, such as 0.7071067811865476. No one can tell
which number that stands for, yet an exact solver lets its last digit decide.
"""

import math
import struct
import warnings
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeVar

from colred.model import ColredWarning, Number, Problem, Result, Row, Status, Variable
from colred.model.constructs import Condition, Gap, Indicator, with_quotients
from colred.model.floats import printed_double, simple_number
from colred.model.numbers import exact, normal, primitive_scale
from colred.model.problem import dense, evaluate
from colred.solving.interrupts import carry, result_of

_NOISE_ULPS = 5000
_NOISE = Fraction(1, 10**12)
"""As much relative error as a long sum or a cancellation leaves; the same as `_NOISE_ULPS`."""

_SINGLE_NOISE = Fraction(1, 2**21)
"""Four units in the last place of a float32."""

_MOST_SUMS = 1 << 10
"""For each half of a row whose integer points are all tried."""

_MOST_ROWS = 200
"""How many rows get that search, which takes about a millisecond each."""

_MOST_ENTRIES = 250_000
"""Of the tight rows, for a test of their rank that takes under a second."""

Owner = TypeVar("Owner", Row, Variable)


def has_noise(problem: Problem) -> bool:
    return any(map(_is_noisy, _owners(problem)))


def _owners(problem: Problem) -> Iterator[Row | Variable]:
    """What holds numbers. An indicator counts as its row, whether it is switched on or not."""
    yield from problem.rows
    yield from problem.variables
    for condition in problem.conditions:
        if isinstance(condition, Indicator):
            yield _as_row(condition)
        elif isinstance(condition, Gap):
            yield _as_variable(condition)


def _as_variable(gap: Gap) -> Variable:
    """The ends of a gap decide by a jump, as the bounds of an integer variable do."""
    return Variable(gap.name, gap.below, gap.above)


def _as_row(indicator: Indicator) -> Row:
    return Row(indicator.name, indicator.terms, indicator.lower, indicator.upper)


def solve_noisy(problem: Problem, solve: Callable[..., Result], options: dict[str, Any]) -> Result:
    """Solve with the `options` of `solve`, which may hold a tolerance."""
    plain = {**options, "floats": "literal", "tolerance": None}
    if tolerance := options.get("tolerance"):
        return _solve_within(problem, exact(tolerance), solve, plain)
    # The reader of a file has warned of the noise that `floats="meant"` would undo.
    noisy = [o for o in _owners(problem) if any(simple_number(d) is None for d in _doubles(o))]
    if doubtful := next(_doubtful(problem, noisy), None):
        _warn(doubtful)
    result = solve(problem, **plain)
    if noisy and not doubtful and (blamed := _blamed(problem, noisy, result, solve, plain)):
        _warn(blamed)
    return result


def _solve_within(
    problem: Problem, tolerance: Number, solve: Callable[..., Result], options: dict[str, Any]
) -> Result:
    try:
        return replace(solve(_widened(problem, tolerance), **options), tolerance=tolerance)
    except KeyboardInterrupt as interrupt:
        if so_far := result_of(interrupt):
            carry(interrupt, replace(so_far, tolerance=tolerance))
        raise


def _doubles(owner: Row | Variable) -> Iterator[float]:
    terms = () if isinstance(owner, Variable) else owner.terms
    for value in (owner.lower, owner.upper, *(a for _, a in terms)):
        if type(value) is Fraction and (double := printed_double(value)) is not None:
            yield double


def _is_noisy(owner: Row | Variable) -> bool:
    return next(_doubles(owner), None) is not None


def _noise(owner: Row | Variable) -> Fraction:
    """A float32 keeps its own error when it is widened to a double."""
    singles = (d for d in _doubles(owner) if abs(d) < 1e38)
    is_single = any(struct.unpack("f", struct.pack("f", d)) == (d,) for d in singles)
    return _SINGLE_NOISE if is_single else _NOISE


def _remedy(owner: Row | Variable) -> str:
    """A tolerance that covers the noise."""
    return "1e-9" if _noise(owner) == _NOISE else "1e-6"


def _widened(problem: Problem, tolerance: Number) -> Problem:
    def moved(side: Number | None, sign: int) -> Number | None:
        return None if side is None else normal(side + sign * tolerance * max(1, side, -side))

    def widened(owner: Owner) -> Owner:
        if not _is_noisy(owner):
            return owner
        return replace(owner, lower=moved(owner.lower, -1), upper=moved(owner.upper, 1))

    def loosened(c: Condition) -> Condition:
        if isinstance(c, Gap):
            below = widened(Row(c.name, c.terms, None, c.below)).upper or 0
            above = widened(Row(c.name, c.terms, c.above, None)).lower or 0
            return Gap(c.name, c.terms, below, above) if below < above else c
        if isinstance(c, Indicator):
            row = widened(_as_row(c))
            return Indicator(c.name, c.switch, c.value, c.terms, row.lower, row.upper)
        return c

    return replace(
        problem,
        variables=tuple(widened(variable) for variable in problem.variables),
        rows=tuple(widened(row) for row in problem.rows),
        conditions=tuple(map(loosened, problem.conditions)),
    )


def _doubtful(problem: Problem, noisy: list[Row | Variable]) -> Iterator[Row | Variable]:
    """Those that decide on an integer point by their noise, as far as that shows before a solve."""
    for place, owner in enumerate(noisy):
        if isinstance(owner, Variable):
            if owner.integer and _is_nearly_simple(owner):
                yield owner
        elif _is_discrete(problem, owner) and (
            owner.is_equality
            or _is_nearly_simple(owner)
            or (place < _MOST_ROWS and _cuts_off_a_point(problem, owner))
        ):
            yield owner


def _blamed(
    problem: Problem,
    noisy: list[Row | Variable],
    result: Result,
    solve: Callable[..., Result],
    options: dict[str, Any],
) -> Row | Variable | None:
    """One whose noise may have led to `result`."""
    rows = [owner for owner in noisy if isinstance(owner, Row)]
    if result.status is Status.INFEASIBLE:  # unless it stays so with the rows widened
        left = (options.get("time_limit") or math.inf) - result.seconds
        seconds = max(0.0, min(left, 1 + result.seconds, 5))
        tolerance = max(Fraction(_remedy(owner)) for owner in noisy)
        loose = replace(_widened(problem, tolerance), objective=())
        if (
            solve(loose, floats="literal", time_limit=seconds, threads=1).status
            is Status.INFEASIBLE
        ):
            return None
        return next((row for row in rows if row.is_equality), noisy[0])
    if result.solution is None:
        return None
    point = with_quotients(problem.quotients, [result.solution[name] for name in problem.names])
    for row in rows:
        activity = evaluate(row.terms, point)
        steps = [sign * a for j, a in row.terms if _is_integer(problem, j) for sign in (1, -1)]
        for sign, side, noise in _sides(row):
            slack = sign * (side - activity)
            # Only the row of a condition can be missed, and then it is switched off.
            if any(slack < step <= slack + noise for step in (0, *steps)):
                return row
    if all(_is_discrete(problem, row) for row in rows):
        return None
    switched = (c for c in problem.conditions if isinstance(c, Indicator))
    active = (*problem.rows, *(_as_row(c) for c in switched if point[c.switch] == c.value))
    tight = [row for row in active if evaluate(row.terms, point) in (row.lower, row.upper)]
    return _dependent_but_for_noise(tight, {row.name for row in rows}, len(point))


def _dependent_but_for_noise(rows: list[Row], noisy: set[str], size: int) -> Row | None:
    """A noisy row that was meant to follow from the others, but takes a dimension of its own."""
    rows = [row for row in rows if row.terms]
    if len(rows) < 2 or len(rows) * size > _MOST_ENTRIES or noisy.isdisjoint(r.name for r in rows):
        return None
    import numpy as np
    from flint import fmpz_mat

    whole, scaled = [], []
    for row in rows:
        scale = primitive_scale(a for _, a in row.terms)
        whole.append(entries := [int(a * scale) for a in dense(row.terms, size)])
        largest = max(map(abs, entries))
        scaled.append([entry / largest for entry in entries])
    left, values, _ = np.linalg.svd(np.array(scaled), full_matrices=False)
    rank = int((values > float(_NOISE) * values[0]).sum())
    if rank == len(values) or rank >= fmpz_mat(whole).rank():
        return None
    weights = np.abs(left[:, rank:]).sum(axis=1)
    return max(zip(rows, weights, strict=True), key=lambda p: (p[0].name in noisy, p[1]))[0]


def _is_integer(problem: Problem, index: int) -> bool:
    return index >= len(problem.variables) or problem.variables[index].integer


def _is_discrete(problem: Problem, row: Row) -> bool:
    return all(_is_integer(problem, j) for j, _ in row.terms)


def _is_nearly_simple(owner: Row | Variable) -> bool:
    """Whether each double is a short number, but for more noise than the rule undoes."""
    return all(simple_number(double, ulps=_NOISE_ULPS) is not None for double in _doubles(owner))


def _sides(row: Row) -> Iterator[tuple[int, Number, Number]]:
    """Each side with its direction, and the excess over it that noise can explain."""
    largest = max((max(a, -a) for _, a in row.terms), default=0)
    for sign, side in ((-1, row.lower), (1, row.upper)):
        if side is not None:
            yield sign, side, _noise(row) * max(largest, side, -side)


def _cuts_off_a_point(problem: Problem, row: Row) -> bool:
    """Whether a point of a small box misses the row by noise alone; halves meet in the middle."""
    scale = math.lcm(*(a.denominator for _, a in row.terms))
    halves = [[0], [0]]
    for j, a in row.terms:
        variable = problem.variables[j] if j < len(problem.variables) else Variable("")
        if variable.lower is None or variable.upper is None:
            return False
        halves.sort(key=len)
        least, most, step = math.ceil(variable.lower), math.floor(variable.upper), int(a * scale)
        if len(halves[0]) * (most - least + 1) > _MOST_SUMS:
            return False
        halves[0] = [total + step * x for total in halves[0] for x in range(least, most + 1)]
    for sign, side, noise in _sides(row):
        first, last = math.floor(sign * side * scale) + 1, math.floor((sign * side + noise) * scale)
        others = sorted(sign * total for total in halves[1])
        for total in (sign * total for total in halves[0]):
            if bisect_left(others, first - total) < bisect_left(others, last + 1 - total):
                return True
    return False


def _warn(owner: Row | Variable) -> None:
    place = f"row {owner.name!r}" if isinstance(owner, Row) else f"a bound of {owner.name!r}"
    double = next(d for d in _doubles(owner) if simple_number(d) is None)
    warnings.warn(
        f"{place} holds the float {double!r}, which is taken exactly, so that its rounding error "
        "can change the answer; give exact numbers, or let such rows miss by a little with "
        f"--tolerance {_remedy(owner)} (tolerance={_remedy(owner)})",
        ColredWarning,
        stacklevel=4,
    )
