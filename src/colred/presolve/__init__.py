"""Exact simplification of a problem, with a way back to its variables."""

from colred.presolve.loop import presolve
from colred.presolve.steps import Presolved

__all__ = ["Presolved", "presolve"]
