"""Recovers a = pM + r from the weights a alone."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from colred.lattice.inverse import left_inverse
from colred.lattice.matrix import dot, identity, nearest_quotient, transpose
from colred.lattice.quick import quick_lll
from colred.model.arguments import Vector, vector
from colred.model.stop import Stop, never

VISIBLE_BITS = 20
"""The metric looks for a backbone, and weighs it, in this many leading bits of a row."""

_SAMPLE = 50
_QUICK_SAMPLE = 24
_LEAST_WEIGHT = 16
_LARGEST_RATIO = 1024
_SPREAD = 16
_LAST_DIRECTIONS = 3
_LOG_CHANCE = math.log(1e-4)
# The metric loses little by a false alarm, and two or three weights can give no more evidence.
_LOG_CHANCE_FOR_METRIC = math.log(0.3)
# Rounding random weights to multiples of any M leaves remainders of about M / 3.5.
_REMAINDER_FACTOR = 12


@dataclass(frozen=True, slots=True)
class Backbone:
    """Weights a = pM + r, in which r is small beside M."""

    p: tuple[int, ...]
    M: int
    r: tuple[int, ...]


def find_backbone(weights: Sequence[int], *, stop: Stop = never) -> Backbone | None:
    """The decomposition that a reduced basis of [a; I] shows, unless chance could explain it.

    `p` has the signs of the weights, and `M` is the integer that makes `r` shortest.
    """
    a = vector("the weights", weights)
    return most_telling(a, candidates(a, stop))


def has_backbone(weights: Iterable[int], stop: Stop) -> bool:
    """Whether a sample of the large and typical weights has one, so a lone big M is none."""
    sizes = list(dict.fromkeys(map(abs, weights)))
    largest = max(sizes)
    sizes = sorted(size for size in sizes if size * _LARGEST_RATIO > largest)
    median = sizes[len(sizes) // 2]
    sizes = [size for size in sizes if median < _SPREAD * size < _SPREAD**2 * median]
    if median < _LEAST_WEIGHT or len(sizes) < 2:
        return False
    count, hidden = min(len(sizes), _QUICK_SAMPLE), max(sizes[-1].bit_length() - VISIBLE_BITS, 0)
    a = tuple(sizes[k * len(sizes) // count] >> hidden for k in range(count))
    return most_telling(a, candidates(a, stop), _LOG_CHANCE_FOR_METRIC) is not None


def most_telling(
    a: Vector, options: Iterable[Backbone], log_chance: float = _LOG_CHANCE
) -> Backbone | None:
    found = [(_log_chance(a, backbone), backbone) for backbone in options]
    chance, best = min(found, key=lambda pair: pair[0], default=(0, None))
    return best if chance <= log_chance else None


def candidates(a: Vector, stop: Stop) -> Iterator[Backbone]:
    """Decompositions along the signs of a, and along the last rows of U^-1."""
    sizes = sorted({abs(weight) for weight in a} - {0})
    count = min(len(sizes), _SAMPLE)
    sample = [sizes[(k + 1) * len(sizes) // count - 1] for k in range(count)]
    directions = [tuple((weight > 0) - (weight < 0) for weight in a)]
    if count > 1:
        U = transpose(quick_lll(transpose([sample, *identity(count)]), stop))
        for row in left_inverse(U, stop)[-_LAST_DIRECTIONS:]:
            # The sample gives M as a fraction, which extends p to the other weights.
            top, bottom = abs(dot(sample, row)), dot(row, row)
            if top:
                directions.append(tuple(nearest_quotient(w * bottom, top) for w in a))
    yield from filter(None, (decompose(a, p) for p in directions))


def decompose(a: Vector, p: Vector) -> Backbone | None:
    """a = pM + r, if p has the signs of a and every |r_i| is at most M/2."""
    if not any(p) or any(w * size <= 0 for w, size in zip(a, p, strict=True) if w or size):
        return None
    M = nearest_quotient(dot(a, p), dot(p, p))
    r = tuple(w - size * M for w, size in zip(a, p, strict=True))
    return Backbone(p, M, r) if M > 1 and 2 * max(map(abs, r)) <= M else None


def _log_chance(a: Vector, backbone: Backbone) -> float:
    """The log of how many p this short and this near to a's line random weights would have.

    That is the volume of a cone around a. A repeated weight is no new evidence.
    """
    parts = zip(a, backbone.p, backbone.r, strict=True)
    _, p, r = zip(*{abs(w): (w, size, rest) for w, size, rest in parts if w}.values(), strict=True)
    n = len(p)
    if n < 2 or dot(r, r) * _REMAINDER_FACTOR**2 > n * backbone.M**2:
        return math.inf
    log_radius = math.log(max(dot(r, r), 1)) / 2 - math.log(backbone.M)
    log_ball = (n - 1) * (math.log(math.pi) / 2 + log_radius) - math.lgamma((n + 1) / 2)
    return log_ball + math.log(dot(p, p)) / 2 - math.log(n)
