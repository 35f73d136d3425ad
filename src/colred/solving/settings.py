"""The options of `solve`, in one table for the function, the command and the adapters."""

import math
import numbers
import operator
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar, get_args

from colred.files.atomic import FilePath
from colred.model import InputError, Number
from colred.model.arguments import duration
from colred.model.floats import Floats, require_floats
from colred.solving.running.progress import Progress

Engine: TypeAlias = Literal[
    "auto", "tree", "enumerate", "highs", "scip", "cpsat", "gurobi", "cplex"
]
Method: TypeAlias = Literal["auto", "rangespace", "nullspace", "none"]
Reduction: TypeAlias = Literal["auto", "lll", "bkz", "kz"]
OnSolution: TypeAlias = Callable[[Mapping[str, Number]], object]

OUTSIDE_ENGINES = tuple(e for e in get_args(Engine) if e not in ("auto", "tree", "enumerate"))
MAX_THREADS = 1024
MAX_SEED = 2**63 - 1

T = TypeVar("T")


class Flag(NamedTuple):
    """How an option is given on the command line."""

    spellings: tuple[str, ...]
    kind: Any
    """`bool` for a switch, a `Literal` of choices, or the function that converts its text."""
    help: str
    metavar: str | None = None
    default: Any = None


def _option(default: T, spellings: str, kind: Any, metavar: str | None, help: str) -> T:
    flag = Flag(tuple(spellings.split()), kind, help, metavar, default)
    return field(default=default, metadata={"flag": flag})


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    time_limit: float | None = _option(
        None,
        "--time-limit",
        duration,
        "TIME",
        "Stop after 90, 5m or the like, with the best solution and bound so far.",
    )
    node_limit: int | None = _option(
        None, "--node-limit", int, "N", "End each search after N nodes."
    )
    threads: int | None = _option(
        None, "--threads", int, "N", "How many cores to use.  [default: all]"
    )
    seed: int = _option(0, "--seed", int, "N", "The seed of every random choice.")
    engine: Engine = _option(
        "auto", "--engine", Engine, None, "How to search. tree and enumerate always give a proof."
    )
    method: Method = _option("auto", "--method", Method, None, "How to change the variables.")
    reduction: Reduction = _option(
        "auto", "--reduction", Reduction, None, "How to reduce the basis."
    )
    require_proof: bool = _option(
        False, "--require-proof", bool, None, "Never end on an outside solver's claim."
    )
    floats: Floats = _option(
        "auto", "--floats", Floats, None, "meant reads 0.30000000000000004 in a file as 0.3."
    )
    tolerance: float | None = _option(
        None, "--tolerance", float, "EPS", "Let rows with floats of full precision miss by EPS."
    )
    count: bool = _option(False, "--count", bool, None, "Count the solutions.")
    certificate: FilePath | None = _option(
        None, "--certificate", str, "FILE", "Write a VIPR proof of the answer to FILE."
    )
    checkpoint: FilePath | None = _option(
        None, "--checkpoint", str, "FILE", "Save the run in FILE, and resume from it."
    )
    cluster: Any = _option(
        None, "--cluster", str, "ADDRESS", "Search on this Dask scheduler's workers."
    )
    verbose: bool = _option(
        False,
        "-v --verbose",
        bool,
        None,
        "Log each decision, and who found each solution and bound.",
    )
    on_solution: OnSolution | None = None
    progress: Callable[[Progress], object] | None = None

    def __post_init__(self) -> None:
        for name, kind in (("engine", Engine), ("method", Method), ("reduction", Reduction)):
            if (value := getattr(self, name)) not in get_args(kind):
                raise InputError(f"{name} must be one of {', '.join(get_args(kind))}: {value!r}")
        require_floats(self.floats)
        if self.tolerance is not None and not (
            isinstance(self.tolerance, numbers.Real) and 0 <= float(self.tolerance) < 1
        ):
            raise InputError(f"the tolerance must be at least 0 and below 1: {self.tolerance!r}")
        object.__setattr__(self, "seed", _whole("the seed", self.seed, 0, MAX_SEED))
        if self.threads is not None:
            object.__setattr__(self, "threads", _whole("threads", self.threads, 1, MAX_THREADS))
        if self.node_limit is not None:
            limit = _whole("the node limit", self.node_limit, 0, MAX_SEED)
            object.__setattr__(self, "node_limit", limit)
        object.__setattr__(self, "time_limit", _seconds(self.time_limit))
        for name in ("certificate", "checkpoint"):
            path = getattr(self, name)
            if path is not None and not (isinstance(path, str | os.PathLike) and os.fspath(path)):
                raise InputError(f"{name} must be the name of a file: {path!r}")
        for name in ("on_solution", "progress"):
            if (callback := getattr(self, name)) is not None and not callable(callback):
                raise InputError(f"{name} must be a function, not {type(callback).__name__}")
        object.__setattr__(self, "count", bool(self.count) or self.on_solution is not None)
        self._require_compatible()

    def _require_compatible(self) -> None:
        if self.tolerance and self.certificate is not None:
            raise InputError("a certificate is exact, and cannot be combined with a tolerance")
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


FLAGS: dict[str, Flag] = {f.name: f.metadata["flag"] for f in fields(Settings) if f.metadata}
"""The options that are plain values, by their names in Python."""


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
