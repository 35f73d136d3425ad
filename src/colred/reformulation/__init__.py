"""Reformulations: integer changes of variables that make a model's columns reduced."""

from colred.reformulation.back import postsolve
from colred.reformulation.build import reformulate
from colred.reformulation.reformulation import Reformulation

__all__ = ["Reformulation", "postsolve", "reformulate"]
