"""Reductions that take variables out."""

import math

from colred.model import Number
from colred.model.intervals import clamp, divide, term_range, total
from colred.presolve.draft import Draft
from colred.presolve.steps import Escape, Slacks


def drop_fixed(draft: Draft) -> None:
    for j in list(draft.columns):
        if (value := draft.lower[j]) is not None and value == draft.upper[j]:
            draft.fix(j, value)


def drop_slacks(draft: Draft, *, counting: bool) -> None:
    """Turn the variables that occur in one row and cost nothing into a range of that row."""
    singles: dict[int, list[int]] = {}
    for j, rows in draft.columns.items():
        if len(rows) == 1 and j not in draft.cost:
            singles.setdefault(next(iter(rows)), []).append(j)
    for i, candidates in singles.items():
        row = draft.rows[i]
        slacks = [j for j in candidates if not draft.integer[j]]
        if not slacks and i not in draft.touched and draft.is_integral(row):
            # The row has been rounded, so a unit coefficient can fill any gap in it.
            slacks = [j for j in candidates if abs(row.terms[j]) == 1]
            if counting:
                slacks = slacks[:1] if row.is_equality else []
        if slacks:
            _widen(draft, i, slacks)


def _widen(draft: Draft, i: int, slacks: list[int]) -> None:
    row = draft.rows[i]
    draft.steps.append(Slacks(row.frozen(), [(j, row.terms[j], draft.variable(j)) for j in slacks]))
    ranges = [term_range(-row.terms[j], draft.lower[j], draft.upper[j]) for j in slacks]
    row.lower = total([row.lower, *(low for low, _ in ranges)])
    row.upper = total([row.upper, *(high for _, high in ranges)])
    for j in slacks:
        draft.drop_variable(j)


def dual_fixing(draft: Draft, *, counting: bool) -> None:
    """Push a variable as far as it goes in a direction that no row and no cost resists."""
    for j in list(draft.columns):
        if counting and draft.integer[j]:
            continue
        cost = draft.cost.get(j, 0)
        if not cost and not draft.columns[j]:
            draft.fix(j, clamp(0, draft.lower[j], draft.upper[j]))
            continue
        for direction, bound in ((-1, draft.lower[j]), (1, draft.upper[j])):
            if cost * direction > 0 or _is_resisted(draft, j, direction):
                continue
            if bound is not None:
                draft.fix(j, bound)
            elif not cost:
                _escape(draft, j, direction)
            break


def cap_costly(draft: Draft) -> None:
    """Bound a variable where going further gains nothing and helps no row that needs it.

    Nobody ships more than the demand, which is often all that a big M has to cover.
    """
    for j in draft.columns:
        for sign, far, near in ((1, draft.upper, draft.lower), (-1, draft.lower, draft.upper)):
            if sign * draft.cost.get(j, 0) < 0 or (start := near[j]) is None:
                continue
            needs = [sign * start, *(_enough(draft, j, sign, i) for i in draft.columns[j])]
            if math.inf not in needs:
                most = max(need for need in needs if not isinstance(need, float))
                cap = sign * (math.ceil(most) if draft.integer[j] else most)
                if (old := far[j]) is None or sign * cap < sign * old:
                    draft.restrict(j, *((None, cap) if sign > 0 else (cap, None)))


def _enough(draft: Draft, j: int, sign: int, i: int) -> Number | float:
    """From which value of `sign * x` the side of row `i` that it helps is sure to hold."""
    row = draft.rows[i]
    a = sign * row.terms[j]
    if (side := row.lower if a > 0 else row.upper) is None:
        return -math.inf
    others = total(
        term_range(b, draft.lower[k], draft.upper[k])[a < 0] for k, b in row.terms.items() if k != j
    )
    return math.inf if others is None else divide(side - others, a)


def _is_resisted(draft: Draft, j: int, direction: int) -> bool:
    rows = (draft.rows[i] for i in draft.columns[j])
    return any((r.upper if r.terms[j] * direction > 0 else r.lower) is not None for r in rows)


def _escape(draft: Draft, j: int, direction: int) -> None:
    indices = sorted(draft.columns[j])
    rows = [draft.rows[i].frozen() for i in indices]
    draft.steps.append(Escape(j, draft.variable(j), direction, rows))
    for i in indices:
        draft.drop_row(i)
    draft.drop_variable(j)
