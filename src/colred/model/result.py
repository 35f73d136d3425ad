"""What a solve found, and how it is known."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from colred.model.numbers import Number, to_json


class Status(StrEnum):
    """What a solve established. Each member equals its text, such as `"optimal"`."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    """A solution of a problem whose objective is constant."""
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    LIMIT = "limit"
    """A limit or the caller ended the run before it had the answer."""


class Proof(StrEnum):
    """Why a status can be trusted. Each member equals its text, such as `"exact"`."""

    EXACT = "exact"
    """Every step was confirmed in exact arithmetic."""
    EXHAUSTIVE = "exhaustive"
    """A complete enumeration, whose floating-point tests have proven margins."""
    FLOATING_POINT = "floating-point"
    """An outside solver's claim. Only the solution itself was checked exactly."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """The answer to a `Problem`, in the user's variables."""

    status: Status
    objective: Number | None = None
    bound: Number | None = None
    solution: Mapping[str, Number] | None = None
    ray: Mapping[str, Number] | None = None
    """For `unbounded`: an improving direction that stays feasible from `solution`."""
    count: int | None = None
    proof: Proof | None = None
    engine: str = ""
    nodes: int = 0
    seconds: float = 0.0
    tolerance: Number | None = None
    """If set, the answer is for a model whose rows with noisy floats were widened by this."""

    def to_json(self) -> dict[str, object]:
        """The object that `colred solve --json` prints."""
        return {
            "status": self.status.value,
            "objective": to_json(self.objective),
            "bound": to_json(self.bound),
            "solution": _values_to_json(self.solution),
            "ray": _values_to_json(self.ray),
            "count": self.count,
            "proof": self.proof.value if self.proof else None,
            "engine": self.engine,
            "nodes": self.nodes,
            "seconds": round(self.seconds, 6),
            "tolerance": to_json(self.tolerance),
        }


def _values_to_json(values: Mapping[str, Number] | None) -> dict[str, int | str | None] | None:
    return None if values is None else {name: to_json(value) for name, value in values.items()}
