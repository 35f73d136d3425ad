"""Exact simplification of a problem, with a way back to its variables."""

from colred.solve.presolve.loop import presolve
from colred.solve.presolve.steps import Presolved

__all__ = ["Presolved", "presolve"]
