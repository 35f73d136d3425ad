"""The node bound for a user's model, when the model is a knapsack in disguise."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import TypeAlias

from colred.knapsack.theory.nodes import leaf_lower_bound, node_lower_bound
from colred.knapsack.theory.splits import Split, reach, split_range
from colred.lattice.matrix import dot
from colred.model import Number, Problem, Terms
from colred.model.numbers import primitive_scale
from colred.model.problem import make_terms

_Limits: TypeAlias = tuple[Number | None, Number | None]


def proven_nodes(problem: Problem, split: Split) -> tuple[int, int] | None:
    """The bound of Theorem 3, and the larger of it and our count of leaves.

    `None` unless the theorem's conditions hold once each variable starts at 0. Parallel rows count
    as one, and a row with one variable as a bound.
    """
    forms = _merged_forms(problem)
    long = [terms for terms in forms if len(terms) > 1]
    if len(long) != 1:
        return None
    (beta1, beta2), row = forms[long[0]], dict(long[0])
    if beta1 is None or beta2 is None:
        return None
    if any(entry and j not in row for j, entry in enumerate(split.direction)):
        return None
    if any(_holds_no_integer(forms[((j, 1),)]) for j in range(len(problem.variables))):
        return None
    a, p, u, used, k = [], [], [], 0, split.k
    for j, weight in row.items():
        lower, upper = forms[((j, 1),)]
        start, sign = (lower, 1) if weight > 0 else (upper, -1)
        whole_ends = all(end is None or end.denominator == 1 for end in (lower, upper))
        if start is None or not whole_ends or not problem.variables[j].integer:
            return None
        used, k = used + int(weight * start), k - split.direction[j] * int(start)
        if lower != upper:
            a.append(sign * int(weight))
            p.append(sign * split.direction[j])
            u.append(None if lower is None or upper is None else int(upper - lower))
    return _of_knapsack(a, p, u, k, beta1 - used, beta2 - used)


def _of_knapsack(
    a: list[int], p: list[int], u: list[int | None], k: int, beta1: Number, beta2: Number
) -> tuple[int, int] | None:
    if dot(a, p) < 0:
        p, k = [-size for size in p], -k - 1
    if min(p, default=0) < 1 or k < 0 or ((top := reach(p, tuple(u))) is not None and k >= top):
        return None
    # Clear the fractions of the sides, so that the lemma is checked on the very same region.
    scale = math.lcm(beta1.denominator, beta2.denominator)
    least, most = split_range([scale * weight for weight in a], p, k, u)
    if not least <= scale * beta1 <= scale * beta2 <= most:
        return None
    nodes = node_lower_bound(p, k, u)
    return nodes, max(nodes, leaf_lower_bound(tuple(p), k, tuple(u)))


def _merged_forms(problem: Problem) -> dict[Terms, _Limits]:
    """The tightest limits on each direction, in coprime integers with a positive first entry."""
    forms: dict[Terms, _Limits] = {
        ((j, 1),): (variable.lower, variable.upper) for j, variable in enumerate(problem.variables)
    }
    for row in problem.rows:
        if not row.terms or (row.lower is None and row.upper is None):
            continue
        scale = primitive_scale(value for _, value in row.terms) * (
            1 if row.terms[0][1] > 0 else -1
        )
        terms = make_terms((j, value * scale) for j, value in row.terms)
        lower, upper = _scaled((row.lower, row.upper), scale)
        old_lower, old_upper = forms.get(terms, (None, None))
        forms[terms] = (
            max(_finite([lower, old_lower]), default=None),
            min(_finite([upper, old_upper]), default=None),
        )
    return forms


def _holds_no_integer(limits: _Limits) -> bool:
    lower, upper = limits
    return lower is not None and upper is not None and math.ceil(lower) > upper


def _scaled(limits: _Limits, scale: Fraction) -> _Limits:
    first, second = (None if side is None else side * scale for side in limits)
    return (first, second) if scale > 0 else (second, first)


def _finite(sides: Iterable[Number | None]) -> list[Number]:
    return [side for side in sides if side is not None]
