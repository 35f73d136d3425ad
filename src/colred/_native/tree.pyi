"""Calls that take `stop` release the GIL, charge their work, and may raise `StoppedError`."""

from collections.abc import Callable, Sequence
from typing import Protocol, TypeAlias

_Stop: TypeAlias = Callable[[], bool]
_Terms: TypeAlias = Sequence[tuple[int, float]]
_Range: TypeAlias = tuple[int, float, float]
_OpenNode: TypeAlias = tuple[int, list[_Range], float]
"""The node that it lies in, as `push` numbered it; the branches since; a bound on its cost."""

class Program:
    """Bounds on forms: `size` coordinates, of which `rank` are integer, then `rows`, cost last."""

    def __init__(
        self,
        size: int,
        rank: int,
        rows: Sequence[_Terms],
        lower: Sequence[float],
        upper: Sequence[float],
        whole: Sequence[int],
        exact: bool,
        links: Sequence[tuple[int, _Terms]],
        stop: _Stop,
    ) -> None:
        """Coefficients are rounded to nearest, or `exact` integers; bounds are rounded outwards.

        `whole` forms take whole values. A link gives a form as a sum of others, to propagate.
        """

    @property
    def enclosed(self) -> bool:
        """Whether a box around the region was proven. Without one there is no walk."""

    @property
    def is_plain(self) -> bool:
        """Whether points are checked and counted exactly, without the caller."""

    @property
    def box(self) -> list[tuple[float, float]]: ...
    @property
    def root_point(self) -> list[float]:
        """The coordinates of the root's vertex; empty if there is no root."""

    def hint(
        self, ranges: Sequence[_Range], form: int, sign: int, stop: _Stop
    ) -> tuple[list[tuple[int, int]], int]:
        """The active forms and sides at a minimum, and a form that conflicts with them or -1."""

    def shape(self, limit: float, stop: _Stop) -> tuple[list[float], list[list[float]]] | None:
        """The analytic centre, and the integer unit steps in the norm of Dikin's ellipsoid."""

    def round_and_step(
        self, limit: float, start: Sequence[float], work: float, seed: int, stop: _Stop
    ) -> list[float] | None:
        """A point that seems feasible and within the limit. `start` may be empty."""

class _Certificate(Protocol):
    def append(self, text: bytes, count: int, last_uses: list[int]) -> None: ...
    def next_line(self) -> int: ...
    def root_line(self, form: int, sense: int) -> int: ...
    def describe(self, form: int) -> tuple[str, int]: ...
    def refute(self, branches: list[_Range], lines: list[int]) -> tuple[int, bool]: ...

class Walker:
    """A depth-first walk. One thread at a time may use it; several may share a program."""

    def __init__(self, program: Program) -> None: ...
    def start(self, rule: int, task: int, seed: int, greed: float = 0.0) -> None:
        """Forget all nodes. `Rule`, `Task` and `greed` are described in cpp/tree/node.h."""

    def learn_from(self, other: Walker) -> None: ...
    def set_limit(self, level: float, strict: bool, numerator: int, denominator: int) -> None:
        """The most that a point may cost: rounded up, and exactly unless the denominator is 0."""

    def push(self, ranges: Sequence[_Range]) -> int: ...
    def run(self, work: float, most_points: int, most_nodes: int, stop: _Stop) -> int:
        """Returns an `Event` of cpp/tree/walk.h. A stop loses no node."""

    def take_totals(self) -> tuple[int, int]:
        """The nodes, and the points that were only counted, since the last call."""

    def take_points(self) -> list[list[int]]: ...
    def handed_back(self) -> _OpenNode: ...
    def open_nodes(self, enough: int) -> list[_OpenNode]: ...
    def estimate(self, work: float, stop: _Stop) -> tuple[float, float, float]:
        """Knuth's estimates of the nodes, the points and the work under the pushed nodes."""

    def prove(self, target: _Certificate, cost_claim: str, stop: _Stop) -> tuple[int, bool]:
        """Derive that no point is within the limit: the last line, and whether it is absurd."""
