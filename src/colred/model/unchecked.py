"""Builds rows and variables from parts that are known to be in order.

The constructors convert and check each number, which is most of the time of reading a large file.
"""

from colred.model.numbers import Number
from colred.model.problem import Row, Terms, Variable

_new, _set = object.__new__, object.__setattr__


def unchecked_row(name: str, terms: Terms, lower: Number | None, upper: Number | None) -> Row:
    row = _new(Row)
    _set(row, "name", name)
    _set(row, "terms", terms)
    _set(row, "lower", lower)
    _set(row, "upper", upper)
    return row


def unchecked_variable(
    name: str, lower: Number | None, upper: Number | None, integer: bool
) -> Variable:
    variable = _new(Variable)
    _set(variable, "name", name)
    _set(variable, "lower", lower)
    _set(variable, "upper", upper)
    _set(variable, "integer", integer)
    return variable
