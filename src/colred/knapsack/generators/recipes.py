"""Recipes 1 and 2: choose M and right-hand sides that px <= k or px >= k+1 rules out."""

import math
from dataclasses import dataclass

from colred.knapsack.generators.instance import Decomposition, Instance
from colred.knapsack.generators.pairs import PairSource
from colred.knapsack.theory.large_rhs import last_level, least_positive_M, ratio_range, weights
from colred.knapsack.theory.splits import (
    integers_between,
    max_below,
    max_on,
    min_above,
    reach,
    require_inner_k,
)
from colred.model.arguments import (
    Bounds,
    BoundsLike,
    Vector,
    brief,
    require,
    upper_bounds,
    whole,
)
from colred.model.errors import InputError
from colred.model.numbers import Number


@dataclass(frozen=True, slots=True)
class _Gap:
    """The open interval (below + kM, above + (k+1)M), and the paper's names for its ends."""

    k: int
    below: Number
    above: Number
    lower_name: str
    upper_name: str

    def ends(self, M: int) -> tuple[Number, Number]:
        return self.below + self.k * M, self.above + (self.k + 1) * M

    @property
    def least_M(self) -> int:
        """From here on, the interval holds an integer."""
        first, last = integers_between(self.below, self.above)
        return first - last


def recipe1(
    source: PairSource,
    *,
    u: BoundsLike = 1,
    k: int | None = None,
    M: int | None = None,
    beta: int | None = None,
    beta1: int | None = None,
    beta2: int | None = None,
    sides: str = "recipe",
) -> Instance:
    """β1 <= ax <= β2 on a box, with the least M and the whole range unless they are given."""
    p, r = source.pair()
    bounds = upper_bounds(u, len(p))
    k = (reach(p, bounds) or len(p)) // 2 if k is None else whole("k", k)
    require_inner_k(p, k, bounds)
    if beta is not None:
        if beta1 is not None or beta2 is not None:
            raise InputError("give beta, or beta1 and beta2, but not both")
        beta1 = beta2 = whole("beta", beta)
    gap = _gap(p, r, k, bounds, sides)
    M, first, last = _choose(p, r, gap, M, beta1, beta2)
    return Decomposition(p, r, M, bounds).instance(first, last, feasible=False, k=k)


def recipe2(
    source: PairSource, *, k: int | None = None, M: int | None = None, beta: int | None = None
) -> Instance:
    """ax = β with x >= 0, with the least M and the largest β unless they are given."""
    p, r = source.pair()
    q1, qn = ratio_range(p, r)
    beta = None if beta is None else whole("beta", beta)
    if k is None and M is not None:
        # A given β lies in one gap at most: the last that starts below it.
        k = last_level(p, r, M) if beta is None else math.ceil(beta / _top_slope(p, r, M)) - 1
        k = max(k, 0)
    k = len(p) // 2 if k is None else whole("k", k)
    require(k >= 0, "k >= 0", k=k)
    gap = _Gap(k, k * qn, (k + 1) * q1, "k(M + max r_i/p_i)", "(k+1)(M + min r_i/p_i)")
    M, _, last = _choose(p, r, gap, M, beta, beta)
    return Decomposition(p, r, M, (None,) * len(p)).instance(last, last, feasible=False, k=k)


def _top_slope(p: Vector, r: Vector, M: int) -> Number:
    return ratio_range(p, weights(p, r, whole("M", M, 1)))[1]


def _gap(p: Vector, r: Vector, k: int, u: Bounds, sides: str) -> _Gap:
    if sides == "widest":
        # As a is positive, its extremes on the two sides lie on px = k and px = k + 1.
        least = -max_on([-rest for rest in r], p, k + 1, u)
        return _Gap(k, max_on(r, p, k, u), least, "max(a,p,k,u)", "min(a,p,k+1,u)")
    if sides != "recipe":
        raise InputError(f"sides must be 'recipe' or 'widest', not {sides!r}")
    above = min_above(r, p, k + 1, u)
    if above is None:
        raise InputError(
            "the condition that min(r,p,k+1,u) is finite fails: "
            "bound the variables with r_i < 0, or use recipe2 or the widest sides"
        )
    return _Gap(k, max_below(r, p, k, u), above, "max(r,p,k,u) + kM", "min(r,p,k+1,u) + (k+1)M")


def _choose(
    p: Vector, r: Vector, gap: _Gap, M: int | None, beta1: int | None, beta2: int | None
) -> tuple[int, int, int]:
    """M, β1 and β2: each validated if it is given, and chosen if not."""
    beta1 = None if beta1 is None else whole("beta1", beta1)
    beta2 = None if beta2 is None else whole("beta2", beta2)
    least = max(gap.least_M, least_positive_M(p, r))
    if M is None:
        given = [beta for beta in (beta1, beta2) if beta is not None]
        M = max([least, *((beta - gap.above) // (gap.k + 1) + 1 for beta in given)])
    M = whole("M", M, 1)
    weights(p, r, M)
    low, high = gap.ends(M)
    if least > M:
        raise InputError(
            f"the condition {gap.lower_name} < beta < {gap.upper_name} fails: no integer lies "
            f"between {brief(low)} and {brief(high)}; M must be at least {brief(least)}"
        )
    first, last = integers_between(low, high)
    first, last = first if beta1 is None else beta1, last if beta2 is None else beta2
    require(low < first, f"{gap.lower_name} < beta1", M=M, **{"the left side": low}, beta1=first)
    require(last < high, f"beta2 < {gap.upper_name}", M=M, beta2=last, **{"the right side": high})
    require(first <= last, "beta1 <= beta2", beta1=first, beta2=last)
    return M, first, last
