"""BKZ and Korkine-Zolotarev reduction of an exactly LLL-reduced basis."""

import math
from contextlib import suppress

from colred.lattice.basis import ExactBasis
from colred.lattice.matrix import Matrix, identity, nearest_quotient, poll, subtract
from colred.lattice.quick import native_reduce

# The enumeration starts from correctly rounded data of a reduced basis, so its relative error
# is a small multiple of 2^-53 times the size of the coefficients; this margin is 2^29 times that.
_MARGIN = 2.0**-24


def reduce_blocks(basis: ExactBasis, block_size: int) -> None:
    """BKZ in floating point on each exactly projected block; the result is exactly LLL-reduced."""
    for span in basis.blocks():
        if len(span) > 1:
            basis.apply(native_reduce(basis.projected(span), block_size, basis.stop), span.start)
    basis.lll()


def reduce_kz(basis: ExactBasis) -> None:
    """Make each b*_i a shortest vector of its projected lattice."""
    reduce_blocks(basis, max(basis.size, 2))
    for span in basis.blocks():
        for i in span:
            if shorter := shorter_vector(basis, range(i, span.stop)):
                basis.apply(_starting_with(shorter), i)
                basis.lll()  # b_0, ..., b_i are shortest, so they stay in place
                _restore_tail(basis, range(i + 1, span.stop))


def _restore_tail(basis: ExactBasis, tail: range) -> None:
    """An insertion spoils the later vectors, and enumerating on a poor basis is slow."""
    if len(tail) > 20:
        with suppress(OverflowError):
            basis.apply(native_reduce(basis.projected(tail), len(tail), basis.stop), tail.start)
            basis.lll()


def shorter_vector(basis: ExactBasis, span: range) -> list[int] | None:
    """The coefficients of a shortest vector of a projected block, if it beats the first one."""
    from colred._native import lattice

    first = basis.squared_norm(span.start)
    while len(span) > 1 and basis.squared_norm(span[-1]) >= first:
        span = span[:-1]
    if len(span) == 1:
        return None
    # Squared lengths here are multiples of 1 / d[start], so a shorter vector is shorter by that
    # much. Where this exceeds the margin, the many ties of a knapsack lattice are never listed.
    bound = 1 - 1 / basis.d[span.start + 1] + _MARGIN
    candidates = lattice.short_vectors(*basis.in_doubles(span), bound, basis.stop)
    poll(basis.stop)
    lengths = ((basis.projected_norm(span.start, vector), vector) for vector in candidates)
    length, shortest = min(lengths, default=(first, []))
    return shortest if length < first else None


def _starting_with(vector: list[int]) -> Matrix:
    """A unimodular matrix whose first row is the primitive `vector`, up to sign."""
    rows, weights = identity(len(vector)), list(vector)
    # Euclid's algorithm on the weights, keeping weights @ rows = vector.
    while len(used := [k for k, weight in enumerate(weights) if weight]) > 1:
        small, other = sorted(used, key=lambda k: abs(weights[k]))[:2]
        factor = nearest_quotient(weights[other], weights[small])
        weights[other] -= factor * weights[small]
        rows[small] = subtract(rows[small], -factor, rows[other])
    return [rows.pop(used[0]), *rows]


def log2_kz_nodes(basis: ExactBasis) -> float:
    """About log2 of the nodes in the costliest enumeration of KZ, by the Gaussian heuristic."""
    logs = [(math.log(basis.d[i + 1]) - math.log(basis.d[i])) / 2 for i in range(basis.size)]
    worst = 0.0
    for span in basis.blocks():
        for i in span:
            ratio = 0.0
            for depth, j in enumerate(reversed(range(i, span.stop)), 1):
                ratio += logs[i] - logs[j]
                ball = depth / 2 * math.log(math.pi) - math.lgamma(depth / 2 + 1)
                worst = max(worst, ratio + ball)
    return worst / math.log(2)
