"""Lower bounds on the nodes of branch-and-bound on single variables (Theorem 3)."""

import itertools
import math
from collections.abc import Sequence

from colred.knapsack.theory.splits import require_inner_k
from colred.model.arguments import Bounds, BoundsLike, Vector, upper_bounds, vector, whole

_MOST_TABLE_STEPS = 2_000_000


def ell(p: Sequence[int], k: int) -> int:
    """ℓ(p, k): the largest ℓ for which any ℓ entries of p sum to k or less, the rest to more."""
    sizes, k = vector("p", p, least=1), whole("k", k)
    room = min(k, sum(sizes) - k - 1)
    return sum(total <= room for total in itertools.accumulate(sorted(sizes, reverse=True)))


def node_lower_bound(p: Sequence[int], k: int, u: BoundsLike) -> int:
    """The nodes that any order of branching needs on a knapsack that the split at k rules out.

    With u = 1 this is 2^ℓ(p, k), and with no upper bounds C(floor(k / max p) + n - 1, n - 1).
    The paper leaves other bounds open; for them it counts points that need a leaf each.
    """
    sizes, k = vector("p", p, least=1), whole("k", k)
    bounds = upper_bounds(u, len(sizes))
    require_inner_k(sizes, k, bounds)
    if set(bounds) == {1}:
        return 1 << ell(sizes, k)
    if set(bounds) == {None}:
        return math.comb(k // max(sizes) + len(sizes) - 1, len(sizes) - 1)
    return leaf_lower_bound(sizes, k, bounds)


def leaf_lower_bound(p: Vector, k: int, u: Bounds) -> int:
    """Counts integer points with k - min(p) < px <= k in the box, or gives up with 1.

    The leaf that holds such a point is LP-infeasible, so its upper corner has ax < β1, hence
    px <= k, and is that very point. So no two of them share a leaf.
    """
    if len(p) * k > _MOST_TABLE_STEPS:
        return 1
    ways = [1] + [0] * k
    for size, bound in zip(p, u, strict=True):
        # Multiply the generating function by (1 - z^(size (bound + 1))) / (1 - z^size).
        if bound is not None and (span := size * (bound + 1)) <= k:
            ways[span:] = [new - old for new, old in zip(ways[span:], ways, strict=False)]
        for total in range(size, k + 1):
            ways[total] += ways[total - size]
    return max(1, sum(ways[max(0, k - min(p) + 1) :]))
