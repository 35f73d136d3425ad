"""Chooses the build of the lattice kernels that suits this CPU."""

import importlib
import os
from types import ModuleType

from colred.model.errors import InputError

WIDTH_VARIABLE = "COLRED_VECTOR_WIDTH"


def _load(width: str) -> ModuleType:
    return importlib.import_module(f"colred._native.lattice_{width}")


SUPPORTED_WIDTHS: list[str] = _load("portable").supported_widths()
"""Widest first."""


def kernels() -> ModuleType:
    """The widest build that the CPU runs, or the one that the environment names."""
    width = os.environ.get(WIDTH_VARIABLE) or SUPPORTED_WIDTHS[0]
    if width not in SUPPORTED_WIDTHS:
        choices = ", ".join(SUPPORTED_WIDTHS)
        raise InputError(f"{WIDTH_VARIABLE} is {width!r}, but this CPU runs only: {choices}")
    return _load(width)
