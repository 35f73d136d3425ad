"""What may stand beside an expression."""

import numbers
from decimal import Decimal
from typing import Any

from colred.model import Number
from colred.model.floats import reading_floats
from colred.model.numbers import exact


class Symbolic:
    """An expression or a constraint."""

    __slots__ = ()


def as_number(value: Any) -> Number | None:
    """`None` for what is no number, so that Python may ask the other operand."""
    if type(value) is int:
        return value
    if isinstance(value, float) and abs(value) >= 2**53:
        with reading_floats("auto", "stay with integers, as in p // 2, or use Fraction"):
            return exact(value)
    if isinstance(value, numbers.Real | Decimal) or getattr(value, "shape", None) == ():
        return exact(value)
    return None
