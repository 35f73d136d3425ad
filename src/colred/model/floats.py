"""The number that a float stands for.

Arithmetic leaves a float a few units in the last place (ulps) from the number that was meant, and
an exact solver would take that noise at its word. Short numbers are so sparse that a double of
full precision comes this near to one about once in a million.
"""

import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias, get_args

from colred.model.errors import ColredWarning, InputError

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
    top, bottom = value.numerator.bit_length(), value.denominator.bit_length()
    if bottom == 1 or top > 67 or top + bottom < 24:  # too long for such a print, or too short
        return None
    double = value.numerator / value.denominator
    ratio = value.numerator, value.denominator
    texts = (repr(double), *(f"{double:.{length}g}" for length in _PRINTED_DIGITS))
    if Decimal(f"{double:.14g}").as_integer_ratio() == ratio:
        return None
    return double if any(Decimal(text).as_integer_ratio() == ratio for text in texts) else None


def float_value(value: Any) -> int | Fraction:
    """What a finite float of Python or NumPy stands for."""
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 2**53:
            return int(value)
        double, bits, shortest = float(value), 53, float.__repr__(value)
    else:
        import numpy as np

        # Not `str`, which follows NumPy's print options.
        shortest = np.format_float_scientific(value, unique=True)
        double, bits = float(value), np.finfo(type(value)).nmant + 1
        if bits > 53 and double == value:
            return float_value(double)
    reading, written = _READING.get(), Decimal(shortest)
    digits = shortest.partition("e")[0].replace(".", "").strip("-0")
    is_short = len(digits) <= SHORT_DIGITS.get(bits, 0)
    if value.is_integer():
        stands_for_infinity = digits == "1" and abs(double) >= 1e20
        if reading and abs(double) >= 2**53 and not stands_for_infinity:
            reading.rounded = reading.rounded or double
        return int(written) if is_short else int(value)  # 1e23 is no double, but is meant
    if not is_short and is_undoing_noise() and (simple := simple_number(double, bits)):
        return simple.numerator if simple.denominator == 1 else simple
    if bits == 24 and len(digits) > 7 and printed_double(wide := Fraction(repr(double))):
        return wide  # no one wrote these digits, and as a printed double they show their noise
    return Fraction(written)


def meant_side(side: int | Fraction, coefficients: Sequence[int | Fraction]) -> int | Fraction:
    """A total that was summed in floats, put back on the grid of the decimals that make it up.

    Each term may add an ulp, of the largest number if some cancel. The grid is evidence that
    the number alone cannot give, so this also holds for totals of more than nine digits.
    """
    if (double := printed_double(side)) is None:
        return side
    steps, largest = 1, abs(double)
    for value in coefficients:
        if (steps := math.lcm(steps, value.denominator)) > 10 ** SHORT_DIGITS[53]:
            return side
        largest = max(largest, float(min(max(value, -value), _LARGEST)))
    reach = (ULPS + len(coefficients)) * math.ulp(largest)
    nearest = Fraction(round(side * steps), steps)
    if steps == 1 or reach * steps > 0.01 or not -reach <= nearest - side <= reach:
        return side
    return nearest.numerator if nearest.denominator == 1 else nearest


@dataclass(slots=True)
class _Reading:
    floats: Floats
    rounded: float | None = None
    """The first float that may be a rounded integer."""


_READING: ContextVar[_Reading | None] = ContextVar("reading of floats", default=None)


def is_undoing_noise() -> bool:
    reading = _READING.get()
    return reading is None or reading.floats != "literal"


@contextmanager
def reading_floats(floats: Floats, exact_route: str) -> Iterator[None]:
    """Convert a library's model in this block, and warn once if it may have rounded an integer."""
    require_floats(floats)
    if _READING.get() is not None:  # an adapter's block holds, around `from_arrays`
        yield
        return
    token = _READING.set(reading := _Reading(floats))
    try:
        yield
    finally:
        _READING.reset(token)
    if reading.rounded is not None:
        warnings.warn(
            f"{abs(reading.rounded):.0f} arrived as a float, which from 2^53 up may be a rounded "
            f"integer; to keep every digit, {exact_route}",
            ColredWarning,
            stacklevel=4,
        )
