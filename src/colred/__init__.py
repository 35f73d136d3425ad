"""Exact solutions to small, hard integer programs, by lattice basis reduction.

The functions are the verbs of the `colred` command. Each is imported when first used.
"""

import importlib
from typing import TYPE_CHECKING

from colred._version import __version__

if TYPE_CHECKING:
    from colred.formats import read, read_solution, write, write_solution
    from colred.knapsack import analyze, frobenius, generate, study
    from colred.model import (
        CheckError,
        ColredError,
        ColredWarning,
        InputError,
        Problem,
        Proof,
        Result,
        Row,
        Status,
        StoppedError,
        Variable,
    )
    from colred.modeling import Model
    from colred.modeling.subsets.api import SubsetSum, subset_sum
    from colred.reformulation import Reformulation, postsolve, reformulate
    from colred.solving import solve
    from colred.solving.running import Progress
    from colred.solving.verify import Verification, verify

__all__ = [
    "CheckError",
    "ColredError",
    "ColredWarning",
    "InputError",
    "Model",
    "Problem",
    "Progress",
    "Proof",
    "Reformulation",
    "Result",
    "Row",
    "Status",
    "StoppedError",
    "SubsetSum",
    "Variable",
    "Verification",
    "__version__",
    "analyze",
    "frobenius",
    "generate",
    "postsolve",
    "read",
    "read_solution",
    "reformulate",
    "solve",
    "study",
    "subset_sum",
    "verify",
    "write",
    "write_solution",
]

# Whatever is not listed here lives in `model`.
_HOMES = {
    **dict.fromkeys(("read", "read_solution", "write", "write_solution"), "formats"),
    **dict.fromkeys(("analyze", "frobenius", "generate", "study"), "knapsack"),
    **dict.fromkeys(("Reformulation", "postsolve", "reformulate"), "reformulation"),
    **dict.fromkeys(("Verification", "verify"), "solving.verify"),
    **dict.fromkeys(("SubsetSum", "subset_sum"), "modeling.subsets.api"),
    "Model": "modeling",
    "solve": "solving",
    "Progress": "solving.running",
}
_PUBLIC_PACKAGES = ("adapters", "knapsack", "lattice")

if not TYPE_CHECKING:  # a checker would take any misspelt name for one of these

    def __getattr__(name: str) -> object:
        if name in _PUBLIC_PACKAGES:
            return importlib.import_module(f"colred.{name}")
        if name not in __all__:
            raise AttributeError(f"module 'colred' has no attribute {name!r}")
        value = getattr(importlib.import_module(f"colred.{_HOMES.get(name, 'model')}"), name)
        globals()[name] = value
        return value


def __dir__() -> list[str]:
    return [*__all__, *_PUBLIC_PACKAGES]
