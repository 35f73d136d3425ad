"""Estimates of how far the variables and rows of a model range. They only steer the metric."""

from collections.abc import Mapping, Sequence

from colred.presolve.propagation import Limits, activity, propagate
from colred.reformulation.forms import Form

_ROUNDS = 3


def stated_box(forms: Sequence[Form]) -> dict[int, Limits]:
    return {form.direction[0][0]: form.limits() for form in forms if len(form.direction) == 1}


def implied_box(forms: Sequence[Form]) -> dict[int, Limits]:
    """The variables' bounds, tightened by what each row implies."""
    box = stated_box(forms)
    rows = [(form.direction, form.limits()) for form in forms if len(form.direction) > 1]
    propagate(rows, box, _ROUNDS)  # with no point at all, the stated shape is as good as any
    return box


def intersect(first: Limits, second: Limits) -> Limits:
    return (
        max((end for end in (first[0], second[0]) if end is not None), default=None),
        min((end for end in (first[1], second[1]) if end is not None), default=None),
    )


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
