"""The weighted rows whose columns are reduced. The metric decides whether that helps.

The `auto` metric divides each row by its width, which makes the region about round. Widths are
held as levels, their rounded base-2 logarithms.
"""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from colred.lattice.affine import Direction
from colred.lattice.backbone import VISIBLE_BITS, has_backbone
from colred.model import Number, Problem, Terms
from colred.model.stop import Stop
from colred.presolve.propagation import Limits, activity
from colred.reformulation.extent import (
    binding_limits,
    implied_box,
    intersect,
    stated_box,
    width,
)
from colred.reformulation.forms import Form, primitive
from colred.reformulation.settings import Weights

# A variable without a finite range counts as at least this wide. A range that is wider still
# keeps a side small in the right-hand-side reduction, where a narrow one is centred.
_WIDE_LEVEL = 10
# An implied range this close to the usual one is taken as usual: in a simplex, following such
# differences costs more nodes than it saves.
_USUAL_LEVELS = 3


class WeightedRow(NamedTuple):
    """One row of the matrix that is reduced."""

    direction: Direction
    weight: Number
    twice_target: int | None
    """Twice the value that the right-hand-side reduction moves to 0; `None` for the objective."""


def plain_weights(problem: Problem) -> Weights:
    """The paper's metric: each row and bound as it is written, with fractions cleared."""

    def cleared(terms: Terms) -> int:
        return math.lcm(*(value.denominator for _, value in terms))

    return Weights(
        [cleared(r.terms) * ((r.lower, r.upper) != (None, None)) for r in problem.rows],
        [int((v.lower, v.upper) != (None, None)) for v in problem.variables],
        cleared(problem.objective),
    )


def given_rows(forms: Sequence[Form], objective: Terms, weights: Weights) -> list[WeightedRow]:
    lines = []
    for form in forms:
        for kind, index, scale in (part.source for part in form.parts):
            if weight := (weights.rows if kind == "row" else weights.variables)[index]:
                lines.append(
                    WeightedRow(
                        form.direction, weight * max(scale, -scale), _aim(form, form.limits())
                    )
                )
    if objective and weights.objective:
        direction, scale = primitive(objective)
        lines.append(WeightedRow(direction, weights.objective * max(scale, -scale), None))
    return lines


def width_rows(forms: Sequence[Form], objective: Terms, stop: Stop) -> list[WeightedRow]:
    stated, box = stated_box(forms), implied_box(forms)
    levels = _variable_levels(stated, box)
    goal = primitive(objective)[0] if len(objective) > 1 else ()
    lines = []
    for form in forms:
        limits = binding_limits(form, stated)
        if len(form.direction) == 1:
            if box[j := form.direction[0][0]] != (None, None):
                lines.append(WeightedRow(form.direction, _weight(levels[j]), _aim(form, limits)))
        elif limits != (None, None):
            span = _span(form.direction, form.limits(), box)
            level = _row_level(form.direction, span, levels, form.direction == goal, stop)
            lines.append(WeightedRow(form.direction, _weight(level), _aim(form, limits)))
    if goal and all(line.direction != goal for line in lines):
        level = _row_level(goal, _span(goal, (None, None), box), levels, False, stop)
        lines.append(WeightedRow(goal, _weight(level), None))
    return lines


def _variable_levels(stated: Mapping[int, Limits], box: Mapping[int, Limits]) -> dict[int, int]:
    finite = {j: _level(span) for j, limits in box.items() if (span := width(limits)) is not None}
    ordered = sorted(finite.values()) or [0]
    usual, unbounded = ordered[len(ordered) // 2], max(ordered[-1], _WIDE_LEVEL)
    levels = dict.fromkeys(box, unbounded)
    for j, level in finite.items():
        if (span := width(stated[j])) is not None and _level(span) <= level + 1:
            levels[j] = _level(span)
        else:
            levels[j] = usual if abs(level - usual) <= _USUAL_LEVELS else level
    return levels


def _span(direction: Direction, limits: Limits, box: Mapping[int, Limits]) -> int | None:
    """The width of a row. The box was rounded to integers, so it is trusted only to one step."""
    span = width(intersect(limits, activity(direction, box)))
    if span is None:
        return None
    span, stated = max(span, *(abs(a) for _, a in direction)), width(limits)
    return span if stated is None else min(span, stated)


def _row_level(
    direction: Direction, span: int | None, levels: Mapping[int, int], is_goal: bool, stop: Stop
) -> int:
    # At this level the row counts as it does in the paper: like one of its variables.
    plain = min(levels[j] for j, _ in direction)
    if span == 0:
        return plain
    level = _level(sum(abs(a) << levels[j] for j, a in direction) if span is None else span)
    if is_goal:
        # The optimum lies next to a side, about as far off as neighbouring values are apart.
        level = min(level, max(level - sum(max(levels[j], 1) for j, _ in direction), plain))
    heavy = plain + max(max(abs(a) for _, a in direction).bit_length() - VISIBLE_BITS, 0)
    return heavy if heavy < level and has_backbone((a for _, a in direction), stop) else level


def _level(span: int) -> int:
    return round(math.log2(max(span, 1)))


def _weight(level: int) -> Fraction:
    return Fraction(1, 1 << level)


def _aim(form: Form, limits: Limits) -> int:
    lower, upper = limits
    if lower is not None and upper is not None and upper - lower <= 1 << _WIDE_LEVEL:
        return lower + upper
    if len(form.direction) > 1 and (lower is None or upper is None):
        return 2 * (lower or upper or 0)
    nearest_zero = max(lower or 0, 0) + min(upper or 0, 0)
    return 2 * nearest_zero
