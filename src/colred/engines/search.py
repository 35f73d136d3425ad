"""The contract between an engine and whatever runs it: a search, cut into work units.

Running a unit for a while gives the points found and the units that are left. Those cover the
rest of the unit exactly once, so replacing a unit by its outcome never loses or repeats work.
Threads, checkpoints and the cluster rely on this alone.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, ClassVar, Protocol, Self, TypeAlias

from colred.model import Number, Point, Problem, Proof
from colred.model.stop import Stop, never

Unit: TypeAlias = str
"""A piece of a search, as text that means the same on every machine."""


class Goal(StrEnum):
    FIRST = "first"
    """Any one point; the objective is ignored."""
    ALL = "all"
    """Every point, each once; the objective is ignored."""
    BEST = "best"
    """Points that beat the cutoff, until none does."""


@dataclass(frozen=True, slots=True)
class Turn:
    """The terms on which a unit runs."""

    goal: Goal
    seconds: float
    """When to hand back what is left. A trial, which cannot be cut, may take longer."""
    stop: Stop = never
    """Hand back at once, if need be with the unit unchanged."""
    cutoff: Number | None = None
    """For `Goal.BEST`: the objective value, offset included, that a point must beat."""
    work: float = math.inf
    """Hand back after this much work too. Cut by this alone, a turn is the same in every run."""
    nodes: float = math.inf
    """The tree also hands back after this many nodes."""
    lists: bool = True
    """For `Goal.ALL`: if false, points beyond the first may be counted and left out."""


@dataclass(frozen=True, slots=True)
class Outcome:
    """What one turn on one unit gave."""

    rest: Sequence[Unit] = ()
    points: Sequence[Point] = ()
    """In the variables of the search's problem, not yet checked, and bounded in number.

    A large batch may be a lazy sequence, which `colred.model.batch` checks without unpacking.
    """
    nodes: int = 0
    trials: int = 0
    expected_hits: float = 0.0
    """How many of those trials should have succeeded, if there is a solution."""
    ray: Point | None = None
    """For `Goal.BEST`: an improving direction from `points[-1]`, which ends the search."""
    work: float = 0.0
    """Counted, never timed, in units of about one second of a core."""
    unlisted: int = 0
    """For `Goal.ALL`: further solutions, counted exactly, that are not among `points`."""


class Search(Protocol):
    """A prepared search of one problem. Its methods may be called from several threads."""

    kind: ClassVar[str]
    """`tree`, `enumerate` or `trials`: names the class in a checkpoint or on a worker."""
    proof: ClassVar[Proof | None]
    """What running out of units proves. `None` for a heuristic, which never runs out."""
    releases_gil: ClassVar[bool]
    """Whether threads help."""

    def root(self) -> Sequence[Unit]:
        """The whole search; empty if preparing it already proved that there is no point."""

    def run(self, unit: Unit, turn: Turn) -> Outcome:
        """Work on a unit. A malformed one raises `InputError`."""

    def split(self, unit: Unit) -> Sequence[Unit]:
        """Cut a unit into two of similar size, or return it alone if it cannot be cut yet."""

    def estimate_nodes(self, unit: Unit) -> float | None:
        """About how many nodes the unit holds, found in milliseconds; `None` if unknown."""

    def bound(self, unit: Unit) -> Number | None:
        """A proven bound on the objective in the unit, offset included; `None` if unknown."""

    def to_record(self) -> dict[str, Any]:
        """JSON data, the exact basis included, under which the units keep their meaning."""

    @classmethod
    def from_record(cls, problem: Problem, record: Mapping[str, Any]) -> Self:
        """The inverse of `to_record`. A malformed record raises `InputError`."""
