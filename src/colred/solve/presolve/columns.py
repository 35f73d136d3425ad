"""Reductions that take variables out."""

from colred.solve.intervals import clamp, term_range, total
from colred.solve.presolve.draft import Draft
from colred.solve.presolve.steps import Escape, Slacks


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


def drop_dominated(draft: Draft, *, counting: bool) -> None:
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
