"""Recognises a row a = M p + r whose coefficients hide a much smaller direction p."""

from colred.lattice.matrix import dot, identity, multiply
from colred.lattice.quick import quick_lll
from colred.model.stop import Stop
from colred.reformulation.forms import Direction

VISIBLE_BITS = 20
"""A backbone is looked for, and weighed, in this many leading bits of the coefficients."""

_SAMPLE = 24
_LEAST_COEFFICIENT = 16
_LARGEST_RATIO = 1024
_SPREAD = 16
_JUMP = 6


def has_backbone(direction: Direction, stop: Stop) -> bool:
    """Whether a reduced basis of [a; I] ends in vectors that are far longer than the others.

    A sample of the large and typical coefficients decides, so a lone big-M is no backbone.
    """
    largest = max(abs(a) for _, a in direction)
    sizes = list(dict.fromkeys(abs(a) for _, a in direction if abs(a) * _LARGEST_RATIO > largest))
    median = sorted(sizes)[len(sizes) // 2]
    sizes = [size for size in sizes if median < _SPREAD * size < _SPREAD**2 * median]
    if median < _LEAST_COEFFICIENT or len(sizes) < 2:
        return False
    count = min(len(sizes), _SAMPLE)
    hidden = max(max(sizes).bit_length() - VISIBLE_BITS, 0)
    sample = [sizes[k * len(sizes) // count] >> hidden for k in range(count)]
    vectors = [[a, *unit] for a, unit in zip(sample, identity(count), strict=True)]
    norms = [dot(vector, vector) for vector in multiply(quick_lll(vectors, stop), vectors)]
    cuts = range((count + 1) // 2, count)
    return any(min(norms[k:]) >= _JUMP**2 * max(norms[:k]) for k in cuts)
