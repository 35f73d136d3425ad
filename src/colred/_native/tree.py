"""The tree's node loop at the chosen vector width. `tree.pyi` describes it."""

import importlib
from typing import Any

from colred._native.widths import kernels


def __getattr__(name: str) -> Any:
    width = "portable" if kernels().__name__.endswith("portable") else "avx2"
    return getattr(importlib.import_module(f"colred._native.tree_{width}"), name)
