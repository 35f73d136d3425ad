"""When px <= k or px >= k+1 proves a knapsack infeasible (Lemma 1)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from colred.model.arguments import (
    Bounds,
    BoundsLike,
    Vector,
    require,
    upper_bounds,
    vector,
    whole,
)
from colred.model.numbers import Number, normal


@dataclass(frozen=True, slots=True)
class Split:
    """The disjunction `direction . x <= k` or `direction . x >= k + 1`."""

    direction: tuple[int, ...]
    k: int


def max_below(f: Sequence[int], p: Sequence[int], k: int, u: BoundsLike) -> Number:
    """max(f, p, k, u): the largest fx over real x with px <= k and 0 <= x <= u."""
    costs, sizes, bounds = _checked(f, p, u)
    return _fill(costs, sizes, whole("k", k, 0), bounds, to_the_brim=False)


def min_above(f: Sequence[int], p: Sequence[int], k: int, u: BoundsLike) -> Number | None:
    """min(f, p, k, u): the least fx over real x with px >= k and 0 <= x <= u.

    `None` if it is unbounded below.
    """
    costs, sizes, bounds = _checked(f, p, u)
    k, top = whole("k", k), reach(sizes, bounds)
    require(top is None or k <= top, "k <= pu", k=k, pu=top or 0)
    gains = [(c, s, b) for c, s, b in zip(costs, sizes, bounds, strict=True) if c < 0]
    taken = [(c * b, s * b) for c, s, b in gains if b is not None]
    if len(taken) < len(gains):
        return None
    if sum(size for _, size in taken) >= k:
        return sum(cost for cost, _ in taken)
    return -max_on([-c for c in costs], sizes, k, bounds)


def split_range(a: Sequence[int], p: Sequence[int], k: int, u: BoundsLike) -> tuple[int, int]:
    """The widest [β1, β2] for which the split at k proves β1 <= ax <= β2, 0 <= x <= u infeasible.

    There is none if β1 > β2.
    """
    weights, sizes, bounds = _checked(vector("a", a, least=1), p, u)
    k = whole("k", k)
    require_inner_k(sizes, k, bounds)
    below = max_on(weights, sizes, k, bounds)
    above = -max_on([-w for w in weights], sizes, k + 1, bounds)
    return integers_between(below, above)


def split_proves(
    a: Sequence[int], p: Sequence[int], k: int, u: BoundsLike, beta1: int, beta2: int
) -> bool:
    """Whether px <= k or px >= k+1 proves β1 <= ax <= β2, 0 <= x <= u infeasible.

    As in the paper, a and p are positive and 0 < β1 <= β2 < au.
    """
    weights, sizes, bounds = _checked(vector("a", a, least=1), p, u)
    k, beta1, beta2 = whole("k", k), whole("beta1", beta1), whole("beta2", beta2)
    full, top = reach(weights, bounds), reach(sizes, bounds)
    inside = 0 < beta1 <= beta2 and (full is None or beta2 < full)
    require(inside, "0 < beta1 <= beta2 < au", beta1=beta1, beta2=beta2)
    if k < 0 or (top is not None and k >= top):
        return False
    least, most = split_range(weights, sizes, k, bounds)
    return least <= beta1 and beta2 <= most


def max_on(f: Sequence[int], p: Vector, k: int, u: Bounds) -> Number:
    """The largest fx with px = k and 0 <= x <= u, for 0 <= k <= pu."""
    return _fill(f, p, k, u, to_the_brim=True)


def integers_between(low: Number, high: Number) -> tuple[int, int]:
    """The first and the last integer strictly between two numbers."""
    return math.floor(low) + 1, math.ceil(high) - 1


def reach(p: Sequence[int], u: Bounds) -> int | None:
    """pu, or `None` if it is infinite."""
    finite = [size * bound for size, bound in zip(p, u, strict=True) if bound is not None]
    return sum(finite) if len(finite) == len(p) else None


def require_inner_k(p: Vector, k: int, u: Bounds) -> None:
    top = reach(p, u)
    if top is None:
        require(k >= 0, "k >= 0", k=k)
    else:
        require(0 <= k < top, "0 <= k < pu", k=k, pu=top)


def _checked(f: Sequence[int], p: Sequence[int], u: BoundsLike) -> tuple[Vector, Vector, Bounds]:
    sizes = vector("p", p, least=1)
    return vector("f", f, len(sizes)), sizes, upper_bounds(u, len(sizes))


def _fill(f: Sequence[int], p: Vector, room: int, u: Bounds, *, to_the_brim: bool) -> Number:
    """Dantzig's greedy solution of the fractional knapsack."""
    rates = [(Fraction(c, size), size, bound) for c, size, bound in zip(f, p, u, strict=True)]
    total = Fraction(0)
    for rate, size, bound in sorted(rates, key=lambda item: item[0], reverse=True):
        if room == 0 or (rate <= 0 and not to_the_brim):
            break
        used = room if bound is None else min(room, size * bound)
        total += rate * used
        room -= used
    return normal(total)
