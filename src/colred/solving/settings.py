"""Every choice that steers a solve, validated once."""

import math
import numbers
import operator
import os
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, get_args

from colred.files.atomic import FilePath
from colred.model import InputError

Engine: TypeAlias = Literal["auto", "tree", "enumerate", "highs", "scip", "gurobi", "cplex"]
Method: TypeAlias = Literal["auto", "rangespace", "nullspace", "none"]
Reduction: TypeAlias = Literal["auto", "lll", "bkz", "kz"]

OUTSIDE_ENGINES = ("highs", "scip", "gurobi", "cplex")
MAX_THREADS = 1024
MAX_SEED = 2**63 - 1


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    engine: Engine = "auto"
    method: Method = "auto"
    reduction: Reduction = "auto"
    seed: int = 0
    threads: int | None = None
    """`None` is every core that this process may use."""
    time_limit: float | None = None
    count: bool = False
    """Find every solution, to count or to list them."""
    certificate: FilePath | None = None
    checkpoint: FilePath | None = None
    cluster: Any = None
    """The address of a Dask scheduler, or a client."""
    patience: float = 5.0
    """The processor seconds that a step of preparing a tree may take while a rival waits."""

    def __post_init__(self) -> None:
        for name, kind in (("engine", Engine), ("method", Method), ("reduction", Reduction)):
            if (value := getattr(self, name)) not in get_args(kind):
                raise InputError(f"{name} must be one of {', '.join(get_args(kind))}: {value!r}")
        object.__setattr__(self, "seed", _whole("the seed", self.seed, 0, MAX_SEED))
        if self.threads is not None:
            object.__setattr__(self, "threads", _whole("threads", self.threads, 1, MAX_THREADS))
        object.__setattr__(self, "time_limit", _seconds(self.time_limit))
        for name in ("certificate", "checkpoint"):
            path = getattr(self, name)
            if path is not None and not (isinstance(path, str | os.PathLike) and os.fspath(path)):
                raise InputError(f"{name} must be the name of a file: {path!r}")
        self._require_compatible()

    def _require_compatible(self) -> None:
        shared = {
            "counting or listing solutions": self.count,
            "a checkpoint": self.checkpoint is not None,
            "a cluster": self.cluster is not None,
        }
        for feature in (feature for feature, wanted in shared.items() if wanted):
            if self.engine in OUTSIDE_ENGINES:
                raise InputError(
                    f"{feature} needs the engine auto, tree or enumerate, not {self.engine}"
                )
            if self.certificate is not None:
                raise InputError(f"a certificate cannot be combined with {feature}")


def _whole(name: str, value: Any, least: int, most: int) -> int:
    if isinstance(value, numbers.Integral) and least <= (whole := operator.index(value)) <= most:
        return whole
    raise InputError(f"{name} must be a whole number from {least} to {most}")


def _seconds(value: Any) -> float | None:
    if value is None or value == math.inf:
        return None
    if isinstance(value, numbers.Real) and not value < 0 and value == value:
        return float(value)
    raise InputError(f"the time limit must be a number of seconds, 0 or more: {value!r}")
