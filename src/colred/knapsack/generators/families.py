"""The families by name."""

import inspect
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from colred.knapsack.generators import classics, recipes, unbounded
from colred.knapsack.generators.bounded import bounded_family
from colred.knapsack.generators.instance import Instance
from colred.knapsack.generators.market_split import market_split
from colred.knapsack.generators.pairs import PairSource
from colred.model.arguments import whole
from colred.model.errors import InputError

_BUILDERS: dict[str, Callable[..., Instance]] = {
    "recipe1": recipes.recipe1,
    "recipe2": recipes.recipe2,
    "jeroslow": classics.jeroslow,
    "todd": classics.todd,
    "avis": classics.avis,
    "reverse-avis": classics.reverse_avis,
    "superexponential": classics.superexponential,
    "dkp-infeas": partial(bounded_family, "infeas"),
    "dkp-opt": partial(bounded_family, "opt"),
    "dkp-feas-max": partial(bounded_family, "feas-max"),
    "dkp-infeas-min": partial(bounded_family, "infeas-min"),
    "kp-eq": unbounded.kp_eq,
    "kp-eq-frobenius": unbounded.kp_eq_frobenius,
    "aardal-lenstra": unbounded.aardal_lenstra,
    "market-split": market_split,
}
_PAIR_PARAMETERS = ("n", "p", "r")

FAMILIES = tuple(_BUILDERS)
"""The names that `generate` takes."""


def generate(family: str, *, seed: int = 0, **parameters: Any) -> Instance:
    """Build an instance of one of `FAMILIES`. The same arguments give the same instance.

    Parameters keep the paper's names (`n`, `p`, `r`, `u`, `k`, `M`, `beta`, `beta1`, `beta2`,
    `t`); market split takes `rows`, `n`, `bound` and `plant`. One that breaks a condition of its
    family raises an `InputError` that names the condition.
    """
    name = str(family).lower().replace("_", "-")
    if name not in _BUILDERS:
        raise InputError(f"unknown family {family!r}: choose from {', '.join(FAMILIES)}")
    seed, build = whole("seed", seed, 0), _BUILDERS[name]
    accepted = inspect.signature(build).parameters
    _require_known(name, list(accepted), list(parameters))
    seeded = "seed" in accepted or ("source" in accepted and parameters.get("p") is None)
    if "source" in accepted:
        pair = {key: parameters.pop(key, None) for key in _PAIR_PARAMETERS}
        parameters["source"] = PairSource(seed, **pair)
    elif seeded:
        parameters["seed"] = seed
    made = build(**parameters)
    recorded = {"seed": seed, **made.parameters} if seeded else made.parameters
    return replace(made, family=name, problem=replace(made.problem, name=name), parameters=recorded)


def _require_known(family: str, accepted: list[str], given: list[str]) -> None:
    known = list(_PAIR_PARAMETERS) if "source" in accepted else []
    known += [name for name in accepted if name not in ("source", "seed")]
    for name in given:
        if name not in known:
            raise InputError(f"{family} has no parameter {name!r}: it takes {', '.join(known)}")
