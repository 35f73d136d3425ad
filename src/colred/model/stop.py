"""How a long computation learns that it should end."""

from collections.abc import Callable
from typing import TypeAlias

Stop: TypeAlias = Callable[[], bool]
"""Polled many times a second, from any thread; true once the work should end."""


def never() -> bool:
    """The `Stop` of work that runs to its end."""
    return False
