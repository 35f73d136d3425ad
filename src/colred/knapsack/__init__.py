"""Decomposable knapsacks: generators, the paper's bounds, Frobenius numbers, diagnosis, study."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from colred.analysis.analysis import analyze
    from colred.analysis.findings import Analysis
    from colred.analysis.widths import Width, width
    from colred.knapsack.experiment.record import StudyRun
    from colred.knapsack.experiment.rerun import study
    from colred.knapsack.generators.families import FAMILIES, generate
    from colred.knapsack.generators.instance import Instance
    from colred.knapsack.semigroup.choice import frobenius
    from colred.knapsack.theory.large_rhs import (
        aardal_lenstra_bound,
        aardal_lenstra_length,
        beta_star,
        branching_frobenius,
        branching_frobenius_bounds,
        knapsack_widths,
        large_rhs_range,
        last_level,
    )
    from colred.knapsack.theory.nodes import ell, node_lower_bound
    from colred.knapsack.theory.splits import Split, max_below, min_above, split_proves, split_range
    from colred.knapsack.theory.thresholds import (
        Guarantee,
        binary_guarantee,
        sufficient_M,
        unbounded_guarantee,
    )
    from colred.lattice.backbone import Backbone, find_backbone

_HOMES = {
    "analysis.analysis": ("analyze",),
    "analysis.findings": ("Analysis",),
    "lattice.backbone": ("Backbone", "find_backbone"),
    "knapsack.experiment.record": ("StudyRun",),
    "knapsack.experiment.rerun": ("study",),
    "knapsack.generators.families": ("FAMILIES", "generate"),
    "knapsack.generators.instance": ("Instance",),
    "knapsack.semigroup.choice": ("frobenius",),
    "knapsack.theory.large_rhs": (
        "aardal_lenstra_bound",
        "aardal_lenstra_length",
        "beta_star",
        "branching_frobenius",
        "branching_frobenius_bounds",
        "knapsack_widths",
        "large_rhs_range",
        "last_level",
    ),
    "knapsack.theory.nodes": ("ell", "node_lower_bound"),
    "knapsack.theory.splits": ("Split", "max_below", "min_above", "split_proves", "split_range"),
    "knapsack.theory.thresholds": (
        "Guarantee",
        "binary_guarantee",
        "sufficient_M",
        "unbounded_guarantee",
    ),
    "analysis.widths": ("Width", "width"),
}

__all__ = [
    "FAMILIES",
    "Analysis",
    "Backbone",
    "Guarantee",
    "Instance",
    "Split",
    "StudyRun",
    "Width",
    "aardal_lenstra_bound",
    "aardal_lenstra_length",
    "analyze",
    "beta_star",
    "binary_guarantee",
    "branching_frobenius",
    "branching_frobenius_bounds",
    "ell",
    "find_backbone",
    "frobenius",
    "generate",
    "knapsack_widths",
    "large_rhs_range",
    "last_level",
    "max_below",
    "min_above",
    "node_lower_bound",
    "split_proves",
    "split_range",
    "study",
    "sufficient_M",
    "unbounded_guarantee",
    "width",
]


def __getattr__(name: str) -> Any:
    # Each command needs a small part of the package, and start-up is most of its time.
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"colred.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
