"""The residue table: the least sum of weights in each class modulo the smallest weight."""

import math
from collections.abc import Callable, Sequence

from colred.model.errors import InputError

MOST_CLASSES = 10**8
_MOST_PYTHON_STEPS = 10**7
_WORD_BITS = (16, 32, 64)


def by_table(weights: Sequence[int], check: Callable[[], None]) -> int | None:
    """The Frobenius number of increasing weights; `None` if no table can hold the sums."""
    modulus, *others = weights
    if modulus > MOST_CLASSES:
        return None
    largest = _in_words(modulus, others, check)
    if largest is None and modulus * len(others) <= _MOST_PYTHON_STEPS:
        largest = _in_long_integers(modulus, others, check)
    return None if largest is None else largest - modulus


def _in_words(modulus: int, weights: Sequence[int], check: Callable[[], None]) -> int | None:
    from colred._native.residues import largest_least_sum

    for bits in _WORD_BITS:
        fitting = [weight for weight in weights if weight // modulus < (1 << bits) - 1]
        if math.gcd(modulus, *fitting) > 1:
            continue
        try:
            found = largest_least_sum(modulus, [divmod(w, modulus) for w in fitting], bits, check)
        except MemoryError:
            megabytes = modulus * bits // 8_000_000
            raise InputError(f"no memory for a residue table of {megabytes} MB") from None
        if found:
            return found[0] * modulus + found[1]
    return None


def _in_long_integers(modulus: int, weights: Sequence[int], check: Callable[[], None]) -> int:
    """The doubling of cpp/residues/table.h, for sums past any word."""
    least = [0] + [modulus * weights[-1]] * (modulus - 1)
    for weight in weights:
        while weight < least[shift := weight % modulus]:
            check()
            sums = (value + weight for value in least[-shift:] + least[:-shift])
            least = list(map(min, least, sums))
            weight *= 2
    return max(least)
