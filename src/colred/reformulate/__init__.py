"""Reformulations: integer changes of variables that make a model's columns reduced."""

from colred.reformulate.back import postsolve
from colred.reformulate.build import reformulate
from colred.reformulate.reformulation import Reformulation

__all__ = ["Reformulation", "postsolve", "reformulate"]
