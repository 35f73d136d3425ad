"""The number that a float stands for.

Arithmetic leaves a float a few units in the last place (ulps) from the number that was meant, and
an exact solver would take that noise at its word. Short numbers are so sparse that a double of
full precision comes this near to one about once in a million.
"""

import math
from decimal import Decimal
from fractions import Fraction
from typing import Literal, TypeAlias, get_args

from colred.model.errors import InputError

Floats: TypeAlias = Literal["auto", "meant", "literal"]
"""Whether noise is undone. `auto` undoes it in a float from Python, but not in a file's text."""

ULPS = 4
"""Fewer than lie between any two decimals of 15 digits, so none is taken for another."""

SHORT_DIGITS = {53: 9, 24: 3}
"""The digits of a short decimal, by the bits of the float. A simple p/q has p q <= 10^digits."""

_LARGEST = 1e12  # from here up, a few ulps are a visible part of 1
_PRINTED_DIGITS = range(15, 21)  # Python prints up to 17, and numpy.savetxt 19


def require_floats(floats: object) -> None:
    if floats not in get_args(Floats):
        raise InputError(f"floats must be one of {', '.join(get_args(Floats))}: {floats!r}")


def simple_number(value: float, bits: int = 53, ulps: int = ULPS) -> Fraction | None:
    """The short decimal or simple fraction within `ulps` of a float, if there is one."""
    digits, size = SHORT_DIGITS.get(bits), abs(value)
    if digits is None or size >= _LARGEST:
        return None
    reach = ulps * math.ldexp(1.0, math.frexp(value)[1] - bits)
    short = f"{value:.{digits}g}"
    if abs(float(short) - value) <= reach:
        return Fraction(short)
    # A fraction this near is a convergent of the continued fraction.
    p, q, last_p, last_q, rest, most = 1, 0, 0, 1, size, 10**digits
    while rest <= most:
        whole = int(rest)
        p, q, last_p, last_q = whole * p + last_p, whole * q + last_q, p, q
        if p * q > most:
            break
        if abs(p / q - size) <= reach:
            return Fraction(p if value > 0 else -p, q)
        rest = 1 / (rest - whole) if rest > whole else math.inf
    return None


def printed_double(value: int | Fraction) -> float | None:
    """The double of which `value` is a print in 15 digits or more; `None` for any other number."""
    if value.denominator == 1 or value.numerator.bit_length() > 67:
        return None
    double = value.numerator / value.denominator
    ratio = value.numerator, value.denominator
    texts = (repr(double), *(f"{double:.{length}g}" for length in _PRINTED_DIGITS))
    if Decimal(f"{double:.14g}").as_integer_ratio() == ratio:
        return None
    return double if any(Decimal(text).as_integer_ratio() == ratio for text in texts) else None
