"""What a search has given so far."""

from dataclasses import dataclass, field

from colred.engines.search import Goal
from colred.model import Number, Point, Proof

CONVINCING_HITS = 10
"""After this many predicted successes without one, there is probably no solution."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Statistics:
    """The totals of one search, over all its turns and restarts."""

    finished: bool = False
    """No unit is left, or a ray ended the search."""
    count: int = 0
    """The points passed on: one at most for `Goal.FIRST`, the improving ones for `Goal.BEST`."""
    point: Point | None = None
    """The first or the best point, checked exactly."""
    ray: Point | None = None
    bound: Number | None = None
    """For `Goal.BEST`: no point beats it. Once finished, the best value or else the cutoff."""
    nodes: int = 0
    trials: int = 0
    expected_hits: float = 0.0
    seconds: float = 0.0
    """Wall time, without the time to prepare the search."""
    work_seconds: float = 0.0
    """The time of all turns, summed over the workers."""
    work: float = field(default=0.0, compare=False)
    """The counted work of this process's turns."""
    kind: str = ""
    """Empty if the run was stopped before the search was prepared."""
    proof: Proof | None = None
    """What `finished` proves."""

    def is_answer(self, goal: Goal) -> bool:
        return self.finished or (goal is Goal.FIRST and self.point is not None)
