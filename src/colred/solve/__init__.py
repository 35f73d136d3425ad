"""Engine choice, objective search, limits and checkpoints."""

from colred.solve.api import solve

__all__ = ["solve"]
