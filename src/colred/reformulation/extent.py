"""Estimates of how far the variables and rows of a model range. They only steer the metric."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from colred.reformulation.forms import Direction, Form

Limits: TypeAlias = tuple[int | None, int | None]

_ROUNDS = 3


def stated_box(forms: Sequence[Form]) -> dict[int, Limits]:
    return {form.direction[0][0]: form.limits() for form in forms if len(form.direction) == 1}


def implied_box(forms: Sequence[Form]) -> dict[int, Limits]:
    """The variables' bounds, tightened by what each row implies."""
    box = stated_box(forms)
    sides: list[tuple[Direction, int]] = []
    for form in (form for form in forms if len(form.direction) > 1):
        lower, upper = form.limits()
        if upper is not None:
            sides.append((form.direction, upper))
        if lower is not None:
            sides.append((tuple((j, -a) for j, a in form.direction), -lower))
    for _ in range(_ROUNDS):
        before = dict(box)
        for direction, upper in sides:
            _tighten(box, direction, upper)
        if box == before:
            break
    return box


def _tighten(box: dict[int, Limits], direction: Direction, upper: int) -> None:
    ends = [box[j][a < 0] for j, a in direction]
    open_ends = ends.count(None)
    if open_ends > 1:
        return
    room = upper - sum(a * (end or 0) for (_, a), end in zip(direction, ends, strict=True))
    if room < 0 and not open_ends:
        return  # no point at all; the stated shape is as good as any
    for (j, a), end in zip(direction, ends, strict=True):
        if end is None or not open_ends:
            reach = room // abs(a)
            implied = (None, (end or 0) + reach) if a > 0 else ((end or 0) - reach, None)
            box[j] = intersect(box[j], implied)


def intersect(first: Limits, second: Limits) -> Limits:
    return (
        max((end for end in (first[0], second[0]) if end is not None), default=None),
        min((end for end in (first[1], second[1]) if end is not None), default=None),
    )


def activity(direction: Direction, box: Mapping[int, Limits]) -> Limits:
    """The least and the greatest value of a direction on a box."""

    def extreme(greatest: bool) -> int | None:
        total = 0
        for j, a in direction:
            if (end := box[j][(a > 0) == greatest]) is None:
                return None
            total += a * end
        return total

    return extreme(False), extreme(True)


def binding_limits(form: Form, box: Mapping[int, Limits]) -> Limits:
    """A row's limits, without those that the variables' bounds already enforce."""
    lower, upper = form.limits()
    if len(form.direction) == 1:
        return lower, upper
    least, most = activity(form.direction, box)
    return (
        None if lower is None or (least is not None and least >= lower) else lower,
        None if upper is None or (most is not None and most <= upper) else upper,
    )


def width(limits: Limits) -> int | None:
    lower, upper = limits
    return None if lower is None or upper is None else max(upper - lower, 0)
