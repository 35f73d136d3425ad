"""What a progress callback is told."""

from dataclasses import dataclass

from colred.model import Number


@dataclass(frozen=True, slots=True, kw_only=True)
class Progress:
    """A snapshot of a running solve. A field is `None` where it is unknown or does not apply."""

    phase: str
    """A few words for people, such as `tree and HiGHS, searching`."""
    seconds: float
    """Wall time since this call began."""
    workers: int = 1
    nodes: int = 0
    """All nodes so far, those from a checkpoint included."""
    nodes_per_second: float | None = None
    share_done: float | None = None
    """The estimated share of a complete search of the whole model that is done, from 0 to 1."""
    seconds_left: float | None = None
    """The estimated time until that search ends, at the share of the cores that it has had."""
    count: int | None = None
    """The solutions so far, when counting or listing."""
    estimated_count: float | None = None
    """About how many there are in all."""
    trials: int | None = None
    """The trials of a pruned search so far."""
    seconds_to_solution: float | None = None
    """The expected time until a trial succeeds, if there is a solution."""
    best: Number | None = None
    """The objective value of the best solution so far."""
    bound: Number | None = None
    """A value that no solution beats."""
