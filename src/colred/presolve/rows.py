"""Reductions of rows. Each keeps the set of solutions as it is."""

from colred.model import Number
from colred.model.intervals import divide, magnitude, term_range, total
from colred.model.numbers import normal, primitive_scale
from colred.presolve.draft import Draft, DraftRow, intersect, rounded_inward
from colred.presolve.propagation import implied_limits, is_negligible

_GAIN = 4
"""The factor by which a continuous variable's bound must shrink to be replaced."""


def simplify_row(draft: Draft, i: int, *, bound_everything: bool) -> None:
    """Round the row, draw bounds from it, and drop or strengthen it."""
    row = draft.rows[i]
    if draft.is_integral(row):
        _round(row)
    if len(row.terms) == 1:
        ((j, coefficient),) = row.terms.items()
        draft.restrict(j, *row.sides_over(coefficient))
        draft.drop_row(i)
        return
    ranges = {j: term_range(a, draft.lower[j], draft.upper[j]) for j, a in row.terms.items()}
    least, most = (total(ends[side] for ends in ranges.values()) for side in (0, 1))
    intersect((row.lower, row.upper), (least, most))
    needs_lower = row.lower is not None and (least is None or least < row.lower)
    needs_upper = row.upper is not None and (most is None or most > row.upper)
    if not (needs_lower or needs_upper):
        draft.drop_row(i)
        return
    if not row.is_equality:
        row.lower = row.lower if needs_lower else None
        row.upper = row.upper if needs_upper else None
    if row.upper is not None:
        lows = {j: low for j, (low, _) in ranges.items()}
        _propagate_bounds(draft, row, 1, row.upper, lows, bound_everything)
    if row.lower is not None:
        lows = {j: None if high is None else -high for j, (_, high) in ranges.items()}
        _propagate_bounds(draft, row, -1, -row.lower, lows, bound_everything)
    if i not in draft.touched:  # otherwise `least` and `most` are stale, and the row comes again
        _shrink_coefficients(draft, i, least, most)


def merge_parallel_rows(draft: Draft) -> None:
    """Make one range of the rows that are multiples of each other."""
    by_support: dict[frozenset[int], list[int]] = {}
    for i, row in draft.rows.items():
        if row.terms:
            by_support.setdefault(frozenset(row.terms), []).append(i)
    for group in (group for group in by_support.values() if len(group) > 1):
        first_of: dict[tuple[Number, ...], int] = {}
        for i in group:
            row = draft.rows[i]
            coefficients = [a for _, a in sorted(row.terms.items())]
            first = first_of.setdefault(_direction(coefficients), i)
            if first != i:
                kept = draft.rows[first]
                sides = row.sides_over(divide(coefficients[0], kept.terms[min(kept.terms)]))
                kept.lower, kept.upper = intersect((kept.lower, kept.upper), sides)
                draft.drop_row(i)
                draft.touched.add(first)


def _direction(coefficients: list[Number]) -> tuple[Number, ...]:
    scale = normal(primitive_scale(coefficients)) * (1 if coefficients[0] > 0 else -1)
    return tuple([a * scale for a in coefficients])


def _round(row: DraftRow) -> None:
    """With coprime integer coefficients, the sides may be rounded inward."""
    scale = primitive_scale(row.terms.values())
    if scale != 1:
        row.terms = {j: normal(a * scale) for j, a in row.terms.items()}
        row.lower, row.upper = row.sides_over(1 / scale)
    row.lower, row.upper = intersect(rounded_inward(row.lower, row.upper), (None, None))


def _propagate_bounds(
    draft: Draft,
    row: DraftRow,
    sign: int,
    side: Number,
    lows: dict[int, Number | None],
    bound_everything: bool,
) -> None:
    """Bound variables by `sign * row <= side`, whose terms are at least `lows`."""
    is_finite = None not in lows.values()
    for j, most in implied_limits(lows, side):
        a, room = sign * row.terms[j], most - (lows[j] or 0)
        forcing = is_finite and room == 0
        old = draft.upper[j] if a > 0 else draft.lower[j]
        if old is not None and a * old <= most:
            continue
        if not (draft.integer[j] or forcing):
            # Rounded outward, and only for a large gain: exact ones would grow with every round.
            whole = -(-most // magnitude(a))
            if bound_everything and (old is None or _GAIN * abs(whole) < magnitude(old)):
                draft.restrict(j, *((None, whole) if a > 0 else (-whole, None)))
            continue
        # A redundant bound only distorts the shape that the tree engine reduces for.
        if old is None and not bound_everything and (not is_finite or room >= magnitude(a)):
            continue
        bound = divide(most, a)
        if old is not None and is_negligible(
            magnitude(old - bound), draft.lower[j], draft.upper[j]
        ):
            continue
        draft.restrict(j, *((None, bound) if a > 0 else (bound, None)))


def _shrink_coefficients(draft: Draft, i: int, least: Number | None, most: Number | None) -> None:
    """Cut each big M down to the most by which the row can be violated.

    A side then still holds whenever that variable is off the bound that is worst for it.
    """
    row = draft.rows[i]
    excess: Number = 0
    for side, end, sign in ((row.lower, least, -1), (row.upper, most, 1)):
        if side is not None:
            if end is None:
                return
            excess = max(excess, sign * (end - side))
    for j, a in row.terms.items():
        if draft.integer[j] and magnitude(a) > excess:
            row.terms[j] = normal(excess if a > 0 else -excess)
            before = term_range(a, draft.lower[j], draft.upper[j])
            after = term_range(row.terms[j], draft.lower[j], draft.upper[j])
            row.lower, row.upper = map(_moved, (row.lower, row.upper), before, after)
            draft.touched.add(i)


def _moved(side: Number | None, before: Number | None, after: Number | None) -> Number | None:
    if side is None:
        return None
    assert before is not None
    assert after is not None
    return normal(side + after - before)
