"""What a progress callback is told."""

from dataclasses import dataclass

from colred.model import Number


@dataclass(frozen=True, slots=True, kw_only=True)
class Progress:
    """A snapshot of a running solve. A field is `None` where it is unknown or does not apply."""

    phase: str
    """A few words for people, such as `reducing` or `searching`."""
    seconds: float
    """Wall time since this call began."""
    workers: int = 1
    nodes: int = 0
    """All nodes so far, those from a checkpoint included."""
    nodes_per_second: float | None = None
    share_done: float | None = None
    """The estimated share of the complete search that is done, from 0 to 1."""
    seconds_left: float | None = None
    """The estimated time that the rest of the complete search needs."""
    count: int | None = None
    """The solutions so far, when counting or listing."""
    trials: int | None = None
    """The trials of a pruned search so far."""
    seconds_to_solution: float | None = None
    """The expected time until a trial succeeds, if there is a solution."""
    best: Number | None = None
    """The objective value of the best solution so far."""
    bound: Number | None = None
    """A value that no solution beats."""
