"""Continuous variables that may be taken as integers, in a suitable unit."""

import math
from collections.abc import Iterable
from fractions import Fraction

from colred.model import Number
from colred.model.intervals import divide, magnitude
from colred.model.numbers import primitive_scale
from colred.presolve.draft import Draft


def convert_determined(draft: Draft) -> None:
    """An equality with one continuous variable confines it to a grid, in every solution."""
    for row in draft.rows.values():
        if row.lower is None or not row.is_equality or len(row.terms) < 2:
            continue
        continuous = [j for j in row.terms if not draft.integer[j]]
        if len(continuous) == 1:
            j = continuous[0]
            others = primitive_scale(a for k, a in row.terms.items() if k != j)
            spacing = divide(1, others * magnitude(row.terms[j]))
            draft.make_integer(j, divide(row.lower, row.terms[j]) % spacing, spacing)


def convert_unimodular(draft: Draft) -> None:
    """Make every variable an integer, if that keeps a best solution for each integer part.

    It does when the continuous columns are totally unimodular once the rows are scaled: the
    vertices over any integer part then lie on one grid. That covers deviations above and below
    a target, a largest deviation, start times and network flows.
    """
    continuous = [j for j in draft.columns if not draft.integer[j]]
    by_row: dict[int, list[tuple[int, bool]]] = {}
    by_column: dict[int, list[tuple[int, bool]]] = {j: [] for j in continuous}
    numbers = [bound for j in continuous for bound in (draft.lower[j], draft.upper[j])]
    for i, row in draft.rows.items():
        entries = [(j, a) for j, a in row.terms.items() if not draft.integer[j]]
        if not entries:
            continue
        size = magnitude(entries[0][1])
        if any(magnitude(a) != size for _, a in entries):
            return
        numbers += [*row.sides_over(size), *(divide(a, size) for a in row.terms.values())]
        by_row[i] = [(j, a > 0) for j, a in entries]
        for j, a in entries:
            by_column[j].append((i, a > 0))
    if _is_network(by_row.values()) or _is_network(by_column.values()):
        spacing = _common_spacing(numbers)
        for j in continuous:
            draft.make_integer(j, 0, spacing)


def _common_spacing(numbers: list[Number | None]) -> Fraction:
    return Fraction(1, math.lcm(*(value.denominator for value in numbers if value is not None)))


def _is_network(lines: Iterable[list[tuple[int, bool]]]) -> bool:
    """Heller and Tompkins' test on the lines of a 0, ±1 matrix, given as (place, is positive).

    Each line has at most two entries, and flipping some places gives those opposite signs.
    """
    neighbours: dict[int, list[tuple[int, bool]]] = {}
    for line in lines:
        if len(line) > 2:
            return False
        if len(line) == 2:
            (p, first), (q, second) = line
            neighbours.setdefault(p, []).append((q, first == second))
            neighbours.setdefault(q, []).append((p, first == second))
    flipped: dict[int, bool] = {}
    for start in neighbours:
        pending = [] if start in flipped else [(start, False)]
        while pending:
            place, flip = pending.pop()
            if place not in flipped:
                flipped[place] = flip
                pending += [(other, flip != differs) for other, differs in neighbours[place]]
            elif flipped[place] != flip:
                return False
    return True
