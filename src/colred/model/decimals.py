"""Exact numbers as decimal text, which is all that other solvers read."""

import math
from fractions import Fraction

from colred.model.numbers import Number, format_number


def is_decimal(value: Number | None) -> bool:
    """Whether a number has a finite decimal form. An infinite bound passes."""
    return value is None or value.denominator == 1 or _places(value.denominator) is not None


def format_decimal(value: Number) -> str:
    """Every digit of a number, without an exponent; `p/q` if the digits never end."""
    places = None if value.denominator == 1 else _places(value.denominator)
    if places is None:
        return format_number(value)
    digits = format_number(abs(value.numerator) * 10**places // value.denominator)
    digits = digits.rjust(places + 1, "0")
    return f"{'-' * (value < 0)}{digits[:-places]}.{digits[-places:]}"


def fits_double(value: Number) -> bool:
    """Whether a solver's double is this number, or has it as its shortest decimal."""
    try:
        rounded = float(value)
    except OverflowError:
        return False
    return rounded == value or (value.denominator > 1 and Fraction(repr(rounded)) == value)


def _places(denominator: int) -> int | None:
    twos = (denominator & -denominator).bit_length() - 1
    fives = round(math.log(denominator >> twos, 5))
    return max(twos, fives) if 5**fives << twos == denominator else None
