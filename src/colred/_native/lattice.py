"""The lattice kernels at the chosen vector width. `lattice.pyi` describes them."""

from typing import Any

from colred._native.widths import kernels


def __getattr__(name: str) -> Any:
    return getattr(kernels(), name)
