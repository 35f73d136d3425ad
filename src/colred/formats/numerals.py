"""Reads the numbers of one file, exactly and in time proportional to its size."""

import math
import re
from collections.abc import Callable
from enum import Enum
from typing import TypeAlias

from colred.formats import limits
from colred.formats.text import quoted
from colred.model.errors import InputError
from colred.model.numbers import MAX_DIGITS, Number, normal, parse_number

MINUS_SIGNS = "−–"
"""What word processors and typeset pages put for `-`."""

SOLVER_INFINITY = 10**20
_CACHE_SIZE = 1 << 16
_SHORT = 40
_EXPONENT = re.compile(r"[eEdD][+-]?0*+([0-9]*+)$")
_GROUPED = r"[+-]?[0-9]{1,3}([.,'’_\s][0-9]{3})+([.,][0-9]+)?"


class Infinity(Enum):
    NEGATIVE = -1
    POSITIVE = 1


Side: TypeAlias = Number | Infinity
"""A bound or right-hand side as the file states it."""


class Numerals(dict[str, Number]):
    """`numerals[text]` is the value of `text`. Most files repeat a few values, so it caches."""

    def __init__(self, from_doubles: bool = False) -> None:
        self.from_doubles = from_doubles
        """Whether the file's writer prints doubles in 17 digits: 0.1 as 0.10000000000000001."""
        self.noisy: tuple[str, str] | None = None
        """The first number that looks printed like that, and its short form."""
        self._exponent_total = self._sum_digits = 0

    def __missing__(self, text: str) -> Number:
        if len(text) <= _SHORT and text.isascii() and text.isdigit():
            value: Number = int(text)
        else:
            exponent = _exponent_size(text)
            value = _parse(text)
            if exponent > limits.FREE_EXPONENT:
                self._charge(exponent)
                return value
            if value.denominator > 1 and (short := _short_form(text, value)):
                self.noisy = self.noisy or (text, short)
                value = parse_number(short) if self.from_doubles else value
        if len(self) < _CACHE_SIZE:
            self[text] = value
        return value

    def side(self, text: str, warn: Callable[[str, str], None]) -> Side:
        """A bound or right-hand side, where `inf` and `1e20` or more are infinite."""
        if text.lstrip("+-" + MINUS_SIGNS).lower() in ("inf", "infinity", "∞"):
            return Infinity.NEGATIVE if text[0] in "-" + MINUS_SIGNS else Infinity.POSITIVE
        value = self[text]
        size = max(value, -value)
        if size < SOLVER_INFINITY or not _EXPONENT.search(text):
            return value
        # A power of ten, or the largest double, is meant as infinity. Anything else may be data.
        if size < 10**300 and size != 10 ** round(math.log10(size)):
            warn("infinite", f"{quoted(text)} counts as infinite; write every digit to keep it")
        return Infinity.NEGATIVE if value < 0 else Infinity.POSITIVE

    def add(self, first: Number, second: Number) -> Number:
        """A sum. Each short term added to a very long one costs that length, so it is limited."""
        total = normal(first + second)
        digits = (total.numerator.bit_length() + total.denominator.bit_length()) * 3 // 10
        if digits > limits.FREE_SUM_DIGITS:
            self._sum_digits += digits
            if self._sum_digits > limits.MAX_SUM_DIGITS:
                raise InputError(
                    "adding up the repeated terms takes more than "
                    f"the limit of {limits.MAX_SUM_DIGITS:,} digits"
                )
        return total

    def _charge(self, exponent: int) -> None:
        self._exponent_total += exponent
        if self._exponent_total > limits.MAX_EXPONENT_TOTAL:
            raise InputError(
                f"the exponents above {limits.FREE_EXPONENT} add up to more than "
                f"the limit of {limits.MAX_EXPONENT_TOTAL:,}"
            )


def separator_error(text: str) -> InputError:
    return InputError(
        f"{quoted(text)} has a decimal comma or a thousands separator, which is ambiguous; "
        "write numbers as 1234.5"
    )


def _short_form(text: str, value: Number) -> str | None:
    """The decimal of up to 15 digits whose double, printed in 17, is `value`."""
    if not 17 <= len(text) <= _SHORT or not -1e15 < value < 1e15:
        return None
    double = float(value)
    short, full = f"{double:.15g}", f"{double:.17g}"
    is_noise = short != full and float(short) == double and parse_number(full) == value
    return short if is_noise else None


def _exponent_size(text: str) -> int:
    match = _EXPONENT.search(text)
    return int(match[1][:9] or 0) if match else 0


def _parse(text: str) -> Number:
    if text and text[0] in MINUS_SIGNS:
        text = "-" + text[1:]
    try:
        return parse_number(text)
    except InputError:
        if len(text) <= MAX_DIGITS and re.fullmatch(rf"{_GROUPED}|[+-]?[0-9]+,[0-9eE+-]+", text):
            raise separator_error(text) from None
        raise
