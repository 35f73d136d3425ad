"""Decomposable knapsacks: generators, the paper's bounds, Frobenius numbers, diagnosis, study."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from colred.knapsack.generators.families import FAMILIES, generate
    from colred.knapsack.generators.instance import Instance
    from colred.knapsack.theory.splits import Split

_HOMES = {
    "generators.families": ("FAMILIES", "generate"),
    "generators.instance": ("Instance",),
    "theory.splits": ("Split",),
}

__all__ = ["FAMILIES", "Instance", "Split", "generate"]


def __getattr__(name: str) -> Any:
    # Each command needs a small part of the package, and start-up is most of its time.
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
