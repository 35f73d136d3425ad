"""The exact model, its result, and the check that connects them."""

from colred.model.check import Violation, require_solution, violations
from colred.model.errors import CheckError, ColredError, ColredWarning, InputError, StoppedError
from colred.model.numbers import Number
from colred.model.problem import Point, Problem, Row, Terms, Variable
from colred.model.result import Proof, Result, Status

__all__ = [
    "CheckError",
    "ColredError",
    "ColredWarning",
    "InputError",
    "Number",
    "Point",
    "Problem",
    "Proof",
    "Result",
    "Row",
    "Status",
    "StoppedError",
    "Terms",
    "Variable",
    "Violation",
    "require_solution",
    "violations",
]
