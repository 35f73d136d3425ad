"""Large right-hand sides for which ax = β, x >= 0 is infeasible, where a = pM + r."""

import math
from collections.abc import Sequence
from fractions import Fraction

from colred.knapsack.theory.splits import integers_between
from colred.lattice.matrix import dot
from colred.model.arguments import Vector, backbone_vectors, require, whole
from colred.model.numbers import Number, normal


def last_level(p: Sequence[int], r: Sequence[int], M: int, delta: int = 1) -> int:
    """f(M, δ): the last k that leaves more than δ between k(M + q_n) and (k+1)(M + q_1)."""
    low, high = slopes(p, r, M)
    return math.ceil((low - whole("delta", delta)) / (high - low)) - 1


def large_rhs_range(p: Sequence[int], r: Sequence[int], M: int) -> tuple[int, int]:
    """The first and last β of Theorem 5, which the split at k = f(M, 1) rules out."""
    low, high = slopes(p, r, M)
    k = _usable_level(p, r, M)
    return integers_between(k * high, (k + 1) * low)


def beta_star(p: Sequence[int], r: Sequence[int], M: int) -> int:
    """β*: the last right-hand side of Theorem 5."""
    return large_rhs_range(p, r, M)[1]


def branching_frobenius_bounds(p: Sequence[int], r: Sequence[int], M: int) -> tuple[Number, Number]:
    """The strict lower and upper bounds of Theorem 6."""
    low, high = slopes(p, r, M)
    return normal(_usable_level(p, r, M) * high), normal((last_level(p, r, M, 0) + 1) * low)


def branching_frobenius(p: Sequence[int], r: Sequence[int], M: int) -> int:
    """The largest β for which branching on px proves ax = β, x >= 0 infeasible."""
    low, high = slopes(p, r, M)

    def proven_before(level: int) -> int:
        # The sum over k < level of ceil((k+1) low) - floor(k high) - 1.
        return -_floor_sum(-low, level + 1) - _floor_sum(high, level) - level

    # Past f(M, 1) a gap is at most 1 long, and only some gaps hold an integer.
    first, end = _usable_level(p, r, M), last_level(p, r, M, 0) + 1
    total = proven_before(end)
    while end - first > 1:
        middle = (first + end) // 2
        first, end = (first, middle) if proven_before(middle) == total else (middle, end)
    return math.ceil(end * low) - 1


def aardal_lenstra_bound(p: Sequence[int], r: Sequence[int], M: int) -> Number:
    """The lower bound `AL-lb` on the Frobenius number, under Assumption 1."""
    p, r = backbone_vectors(p, r)
    M = whole("M", M, 1)
    require_aardal_lenstra(p, r, M)
    low, high = slopes(p, r, M)
    # The printed quotient, with p_j p_k cancelled.
    return normal(low * high * (1 - 2 / high) / (high - low) - high)


def aardal_lenstra_length(p: Sequence[int], r: Sequence[int], M: int) -> Number:
    """The square of the right side of `AL-lb2`. Its proof as a bound has a gap."""
    p, r = backbone_vectors(p, r)
    ratio_range(p, r)
    a = weights(p, r, whole("M", M, 1))
    return normal(Fraction(dot(a, a), dot(p, p) * dot(r, r) - dot(p, r) ** 2))


def require_aardal_lenstra(p: Vector, r: Vector, M: int) -> None:
    q1, qn = ratio_range(p, r)
    require(len(set(weights(p, r, M))) == len(p), "that the weights pM + r are distinct")
    require(sum(map(abs, r)) < 2 * M, "sum |r_i| < 2M", sum=sum(map(abs, r)), M=M)
    require(2 - qn < M, "M > 2 - max(r_i/p_i)", M=M, max=qn)
    require(qn - 2 * q1 < M, "M > max(r_i/p_i) - 2 min(r_i/p_i)", M=M, max=qn, min=q1)


def weights(p: Vector, r: Vector, M: int) -> Vector:
    """a = pM + r, which must be positive."""
    a = tuple(size * M + rest for size, rest in zip(p, r, strict=True))
    require(min(a) > 0, "pM + r > 0", M=M, **{"its least entry": min(a)})
    return a


def least_positive_M(p: Vector, r: Vector) -> int:
    """The least M >= 1 with pM + r > 0."""
    return max(1, *(-rest // size + 1 for size, rest in zip(p, r, strict=True)))


def ratio_range(p: Vector, r: Vector) -> tuple[Fraction, Fraction]:
    """q_1 and q_n: the least and the largest r_i/p_i, which must differ."""
    ratios = list(map(Fraction, r, p))
    require(min(ratios) < max(ratios), "that r is not a multiple of p")
    return min(ratios), max(ratios)


def slopes(p: Sequence[int], r: Sequence[int], M: int) -> tuple[Fraction, Fraction]:
    """M + q_1 and M + q_n: the least and the largest a_i/p_i."""
    p, r = backbone_vectors(p, r)
    M = whole("M", M, 1)
    weights(p, r, M)
    q1, qn = ratio_range(p, r)
    return M + q1, M + qn


def _usable_level(p: Sequence[int], r: Sequence[int], M: int) -> int:
    k = last_level(p, r, M)
    require(k >= 0, "f(M, 1) >= 0", M=whole("M", M), f=k)
    return k


def _floor_sum(slope: Fraction, count: int) -> int:
    """The sum of floor(k slope) over 0 <= k < count, by Euclid's algorithm."""
    rise, run, start, total = slope.numerator, slope.denominator, 0, 0
    while count:
        total += count * (count - 1) // 2 * (rise // run) + count * (start // run)
        rise, start = rise % run, start % run
        count, start = divmod(rise * count + start, run)
        rise, run = run, rise
    return total


def knapsack_widths(
    p: Sequence[int], r: Sequence[int], M: int, beta: int
) -> tuple[Number, tuple[Number, ...]]:
    """Lemma 2: the widths of ax = β, x >= 0 along p, and along each variable.

    For fixed p and r, the first is Θ(β/M²) and the others are Θ(β/M).
    """
    p, r = backbone_vectors(p, r)
    a, beta = weights(p, r, whole("M", M, 1)), whole("beta", beta, 0)
    rates = list(map(Fraction, p, a))
    return normal(beta * (max(rates) - min(rates))), tuple(normal(Fraction(beta, w)) for w in a)
