"""Reads the numbers of one file, exactly and in time proportional to its size."""

import math
import re
from collections.abc import Callable
from enum import Enum
from fractions import Fraction
from typing import TypeAlias

from colred.formats import limits
from colred.formats.text import quoted
from colred.model.errors import InputError
from colred.model.floats import printed_double, simple_number
from colred.model.numbers import MAX_DIGITS, Number, normal, parse_number

MINUS_SIGNS = "−–"
"""What word processors and typeset pages put for `-`."""

SOLVER_INFINITY = 10**20
FINITE_SIDE = (
    r"([-+]?(?:[0-9](?:\.[0-9]{1,30})?[eE]\+?0?[0-9]"
    r"|[0-9]{1,19}(?:\.[0-9]{1,30})?(?:[eE]-[0-9]{1,2})?))"
)
"""The pattern of a number too short to count as infinite, or to pass a limit."""

_CACHE_SIZE = 1 << 12
_SHORT = 40
_EXPONENT = re.compile(r"[eEdD][+-]?0*+([0-9]*+)$")
_PLAIN_DECIMAL = re.compile(r"[+-]?[0-9]+\.?[0-9]*")
_GROUPED = r"[+-]?[0-9]{1,3}([.,'’_\s][0-9]{3})+([.,][0-9]+)?"


class Infinity(Enum):
    NEGATIVE = -1
    POSITIVE = 1


Side: TypeAlias = Number | Infinity
"""A bound or right-hand side as the file states it."""


class Numerals(dict[str, Number]):
    """`numerals[text]` is the value of `text`. Most files repeat a few values, so it caches."""

    def __init__(self, from_doubles: bool = False, denoise: bool = False) -> None:
        self.from_doubles = from_doubles
        """Whether the file's writer prints doubles in 17 digits: 0.1 as 0.10000000000000001."""
        self.denoise = denoise
        """Whether a printed double is read as a float from Python is."""
        self.shortened: tuple[str, Number] | None = None
        """The first of that writer's numbers that was read as a shorter one, and its value."""
        self.noisy: tuple[str, Number] | None = None
        """The first number that `denoise` would change, and what it would become."""
        self.rounded: str | None = None
        """The first integer whose last digits were lost in a float or in printing it."""
        self._exponent_total = self._sum_digits = 0

    def __missing__(self, text: str) -> Number:
        if len(text) <= _SHORT and text.isascii() and text.isdigit():
            value: Number = int(text)
        elif len(text) < 15 and _PLAIN_DECIMAL.fullmatch(text):
            whole, _, decimals = text.partition(".")
            value = normal(Fraction(int(whole + decimals), 10 ** len(decimals)))
        else:
            exponent = _exponent_size(text)
            value = _parse(text)
            if exponent > limits.FREE_EXPONENT:
                self._charge(exponent)
                return value
            if len(text) >= 15 and (double := printed_double(value)) is not None:
                value = self._read_double(text, value, double)
            elif len(text) >= 15 and not self.rounded and _is_rounded_integer(text, value):
                self.rounded = text
        if len(self) == _CACHE_SIZE:  # each section has values of its own
            self.clear()
        self[text] = value
        return value

    def _read_double(self, text: str, value: Number, double: float) -> Number:
        if self.denoise:
            return normal(simple_number(double) or Fraction(repr(double)))
        short = f"{double:.15g}"
        if self.from_doubles and float(short) == double and Fraction(short) != value:
            value = normal(Fraction(short))
            self.shortened = self.shortened or (text, value)
        elif not self.noisy and (meant := simple_number(double)) and meant != value:
            self.noisy = text, normal(meant)
        return value

    def side(self, text: str, warn: Callable[[str, str], None]) -> Side:
        """A bound or right-hand side, where `inf` and `1e20` or more are infinite."""
        if len(text) < 20 and text.isdigit():
            return self[text]
        if text.lstrip("+-" + MINUS_SIGNS).lower() in ("inf", "infinity", "∞"):
            return Infinity.NEGATIVE if text[0] in "-" + MINUS_SIGNS else Infinity.POSITIVE
        value = self[text]
        size = max(value, -value)
        if size < SOLVER_INFINITY or not _EXPONENT.search(text):
            return value
        if self.rounded == text:
            self.rounded = None
            self.pop(text, None)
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


def _is_rounded_integer(text: str, value: Number) -> bool:
    """Python prints 17 digits of a float, and PuLP 12. Fewer are taken for a round number."""
    written = re.fullmatch(r"[+-]?([0-9]\.[0-9]{11,18})[eE]\+?[0-9]+", text)
    if not written or not isinstance(value, int) or (size := abs(value)) >= 10**300:
        return False
    if len(str(size).rstrip("0")) < 12:
        return False
    is_double = size >= 2**53 and size in (float(size), Fraction(repr(float(size))))
    return is_double or len(written[1]) <= len(str(size))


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
