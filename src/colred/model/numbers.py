"""Exact numbers: conversion from Python values, to and from text, and to JSON."""

import math
import numbers
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from colred.model.errors import InputError
from colred.model.floats import float_value

Number: TypeAlias = int | Fraction
"""An exact number. A whole one is always an `int`."""

MAX_DIGITS = 100_000
"""The most digits, and the largest exponent, that a written number may have."""

# Python refuses int <-> str past a limit that a program may lower to 640 digits.
_SAFE_DIGITS = 600
_SAFE_MAGNITUDE = 10**_SAFE_DIGITS
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eEdD]([+-]?[0-9]+))?")
_RATIO = re.compile(r"([+-]?[0-9]+)/([0-9]+)")


def normal(value: Number) -> Number:
    """Return `value`, as an `int` if it is whole."""
    return value.numerator if value.denominator == 1 else value


def exact(value: object) -> Number:
    """Convert a finite Python or NumPy number, or its text.

    A float becomes the number that it stands for, so 0.1 is 1/10: see `floats.py`.
    """
    if type(value) is int:
        return value
    if type(value) is Fraction:
        return normal(value)
    if isinstance(value, float) or getattr(getattr(value, "dtype", None), "kind", "") == "f":
        return _exact_float(value)
    if isinstance(value, numbers.Rational):
        return normal(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, str):
        return parse_number(value.strip())
    if isinstance(value, numbers.Real | Decimal):
        text = str(value)
        if not text[-1].isdigit():
            raise InputError(f"{text} is not a finite number")
        return parse_number(text)
    if getattr(value, "shape", None) == () and hasattr(value, "item"):
        return exact(value.item())
    raise InputError(f"expected a number, found {type(value).__name__}")


def _exact_float(value: Any) -> Number:
    if getattr(value, "ndim", 0):
        raise InputError(f"expected a number, found {type(value).__name__}")
    if not -math.inf < value < math.inf:
        raise InputError(f"{value} is not a finite number")
    return float_value(value if isinstance(value, numbers.Real) else value[()])


def parse_number(text: str) -> Number:
    """Read `12`, `-0.25`, `1e3`, `1D3` or `2/3` exactly."""
    if len(text) > MAX_DIGITS:
        raise InputError(f"a number has more than {MAX_DIGITS:,} digits")
    if match := _DECIMAL.fullmatch(text):
        sign, whole, decimals, exponent = match.groups("")
        shift = _parse_exponent(exponent) - len(decimals)
        digits = _parse_digits(whole + decimals) * (-1 if sign == "-" else 1)
        scale: int = 10 ** abs(shift)
        return digits * scale if shift >= 0 else normal(Fraction(digits, scale))
    if (match := _RATIO.fullmatch(text)) and match[2].strip("0"):
        return normal(Fraction(parse_number(match[1]), parse_number(match[2])))
    raise InputError(f"{text[:40]!r} is not a number")


def _parse_exponent(text: str) -> int:
    size = _parse_digits(text.lstrip("+-") or "0")
    if size > MAX_DIGITS:
        raise InputError(f"the exponent {text[:20]} is past the limit of {MAX_DIGITS:,}")
    return -size if text.startswith("-") else size


def _parse_digits(digits: str) -> int:
    if len(digits) <= _SAFE_DIGITS:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return _parse_digits(digits[:-half]) * scale + _parse_digits(digits[-half:])


def format_number(value: Number) -> str:
    """Write an integer in full, or `p/q`, whatever its size."""
    if value.denominator != 1:
        return f"{format_number(value.numerator)}/{format_number(value.denominator)}"
    whole = value.numerator
    return str(whole) if abs(whole) < _SAFE_MAGNITUDE else str(Decimal(whole))


def to_json(value: Number | None) -> int | str | None:
    """The JSON form of an exact number: an integer, or the string `"p/q"`."""
    if value is None:
        return None
    return value.numerator if value.denominator == 1 else format_number(value)


def primitive_scale(values: Iterable[Number]) -> Fraction:
    """The positive factor that turns `values` into coprime integers; 1 if all are zero."""
    listed = list(values)
    return Fraction(
        math.lcm(*(value.denominator for value in listed)),
        math.gcd(*(value.numerator for value in listed)) or 1,
    )
