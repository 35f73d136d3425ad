"""The sizes of M from which a reformulation makes px a combination of its last variables."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from colred.knapsack.theory.large_rhs import least_positive_M, ratio_range, slopes
from colred.knapsack.theory.nodes import node_lower_bound
from colred.knapsack.theory.splits import integers_between
from colred.lattice.matrix import dot, transpose
from colred.model.arguments import Vector, backbone_vectors, require, whole
from colred.model.errors import InputError


@dataclass(frozen=True, slots=True)
class Guarantee:
    """A knapsack that is hard for ordinary branching and easy once reformulated with KZ."""

    M: int
    beta1: int
    beta2: int
    """Every right-hand side from `beta1` to `beta2` has the theorem's properties."""
    nodes: int
    """The lower bound for ordinary branching."""


def sufficient_M(
    p: Sequence[int],
    r: Sequence[int],
    s: int = 1,
    *,
    method: str = "rangespace",
    reduction: str = "lll",
) -> int:
    """The least M for which the paper proves that px depends on the last `s` new variables only.

    These are Theorems 10 and 11. For s > 1 they involve a successive
    minimum of the kernel lattice of p; a proven upper bound from a reduced basis stands in for it.
    """
    p, r = backbone_vectors(p, r)
    if method not in ("rangespace", "nullspace"):
        raise InputError(f"the method must be 'rangespace' or 'nullspace', not {method!r}")
    if reduction not in ("lll", "kz"):
        raise InputError(f"the reduction must be 'lll' or 'kz', not {reduction!r}")
    n, rr = len(p), dot(r, r)
    if method == "nullspace":
        ratio_range(p, r)
    variables = n - (method == "nullspace")
    s = whole("s", s, 1, variables)
    factor_squared = 1 << n - 1 if reduction == "lll" else n
    alpha_squared = dot(p, p) if s == 1 else _squared_minimum_bound(p, n - s)
    if s == variables and s > 1:
        return least_positive_M(p, r)
    if method == "rangespace":
        bound = _floor_with_norm(factor_squared * alpha_squared, rr)
    else:
        bound = math.isqrt(4 * factor_squared * (rr * alpha_squared) ** 2)
    return max(bound + 1, least_positive_M(p, r))


def binary_guarantee(p: Sequence[int], r: Sequence[int], k: int, M: int | None = None) -> Guarantee:
    """Theorem 1, on binary variables, with the least M that it allows by default."""
    p, r = backbone_vectors(p, r)
    k, n, rr = whole("k", k), len(p), dot(r, r)
    nodes = node_lower_bound(p, k, 1)
    least = _floor_with_norm(4 * n * dot(p, p), rr) + 2
    M = least if M is None else whole("M", M)
    require(least <= M, "M > 2 sqrt(n) (|r| + 1)^2 |p| + 1", M=M, **{"the least M": least})
    margin = math.isqrt(n * rr) + 1
    return Guarantee(M, k * M + margin, (k + 1) * M - margin, nodes)


def unbounded_guarantee(
    p: Sequence[int], r: Sequence[int], k: int, M: int | None = None
) -> Guarantee:
    """Theorem 2, on ax = β with x >= 0, with the least M that it allows by default."""
    p, r = backbone_vectors(p, r)
    k, (q1, qn) = whole("k", k), ratio_range(p, r)
    nodes = node_lower_bound(p, k, None)
    room: Fraction = k * (qn - q1) - q1 + 1
    least = max(math.floor(room) + 1, sufficient_M(p, r, method="nullspace", reduction="kz"))
    M = least if M is None else whole("M", M)
    condition = "M > max(k q_n - (k+1) q_1 + 1, 2 sqrt(n) |r|^2 |p|^2)"
    require(least <= M, condition, M=M, **{"the least M": least})
    low, high = slopes(p, r, M)
    return Guarantee(M, *integers_between(k * high, (k + 1) * low), nodes)


def _floor_with_norm(scale: int, rr: int) -> int:
    """floor(sqrt(scale) (sqrt(rr) + 1)^2), exactly."""
    # Its square is scale (rr^2 + 6 rr + 1) + 4 scale (rr + 1) sqrt(rr).
    irrational = math.isqrt((4 * scale * (rr + 1)) ** 2 * rr)
    return math.isqrt(scale * (rr * rr + 6 * rr + 1) + irrational)


def _squared_minimum_bound(p: Vector, count: int) -> int:
    """At least α_count², where α_count is the length of `count` independent v with pv = 0."""
    from colred.lattice import lll
    from colred.lattice.equalities import Obstruction, solve_equalities

    solutions = solve_equalities([list(p)], [0], len(p))
    assert not isinstance(solutions, Obstruction)
    columns = zip(*lll(transpose(solutions.basis, len(p))).basis, strict=True)
    lengths = sorted([0, *(dot(column, column) for column in columns)])
    return min(lengths[count], dot(p, p))
