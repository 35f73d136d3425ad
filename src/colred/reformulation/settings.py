"""The choices that steer a reformulation, validated once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from colred.model import InputError, Number
from colred.model.stop import Stop

Method: TypeAlias = Literal["auto", "rangespace", "nullspace", "ahl", "none"]
Reduction: TypeAlias = Literal["auto", "lll", "bkz", "kz"]
Metric: TypeAlias = Literal["auto", "plain"]


@dataclass(frozen=True, slots=True)
class Weights:
    """A metric of the caller's own: a factor on each row as it is written, and on each variable.

    A factor of 0 leaves the row out.
    """

    rows: Sequence[Number]
    variables: Sequence[Number]
    objective: Number = 0


@dataclass(frozen=True, slots=True)
class Settings:
    method: Method
    reduction: Reduction
    metric: Metric | Weights
    reduce_rhs: bool
    stop: Stop

    def __post_init__(self) -> None:
        for name, kind in (("method", Method), ("reduction", Reduction), ("metric", Metric)):
            value = getattr(self, name)
            if value not in get_args(kind) and not (kind is Metric and isinstance(value, Weights)):
                raise InputError(f"{name} must be one of {', '.join(get_args(kind))}: {value!r}")
