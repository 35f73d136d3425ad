"""Separates a model into blocks of variables that share no row."""

from collections.abc import Sequence
from dataclasses import dataclass

from colred.model import InputError, Problem, Terms
from colred.model.components import components
from colred.reformulation.extent import binding_limits, stated_box
from colred.reformulation.forms import Form

MAX_BLOCK = 600


class TooLargeError(InputError):
    """The reduction that was asked for would not end in reasonable time."""


@dataclass(frozen=True, slots=True)
class Block:
    variables: list[int]
    forms: list[Form]
    objective: Terms


def separate(problem: Problem, forms: Sequence[Form], keep_loose: bool) -> list[Block]:
    """The blocks. Unless `keep_loose`, rows that the bounds already enforce link nothing."""
    box = stated_box(forms)
    forms = [
        form
        for form in forms
        if keep_loose
        or len(form.direction) == 1
        or binding_limits(form, box) != (None, None)
        or form.equality(None)
    ]
    costs = dict(problem.objective)
    groups = components(box, ([j for j, _ in form.direction] for form in forms))
    blocks = [
        Block(group, [], tuple((j, costs[j]) for j in group if j in costs)) for group in groups
    ]
    homes = {j: block for block in blocks for j in block.variables}
    for form in forms:
        homes[form.direction[0][0]].forms.append(form)
    if (largest := max(map(len, groups), default=0)) > MAX_BLOCK:
        raise TooLargeError(
            f"the rows link {largest:,} integer variables, and at most {MAX_BLOCK} can be reduced "
            "together; select a part with --rows or --variables of `colred reformulate`"
        )
    return blocks
