"""Engine choice, objective search, limits and checkpoints."""

from colred.solving.api import solve

__all__ = ["solve"]
