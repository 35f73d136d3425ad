import enum
from collections.abc import Callable, Sequence

def reduce(
    vectors: Sequence[Sequence[float]],
    block_size: int,
    exhaustive: bool,
    stop: Callable[[], bool],
) -> list[list[int]]:
    """Reduce independent vectors in floating point; return U such that U @ vectors is reduced.

    A block size up to 2 gives LLL (delta 0.99), a larger one progressive pruned BKZ. With
    `exhaustive` nothing is pruned and tours go on until none changes the basis, so the full
    dimension gives KZ up to rounding. U is exactly unimodular. If `stop` fires, it is the
    transform so far. Raises OverflowError if doubles cannot hold the computation.
    """

def short_vectors(
    mu: Sequence[Sequence[float]],
    squared_norms: Sequence[float],
    bound: float,
    stop: Callable[[], bool],
) -> list[list[int]]:
    """The coefficients, up to sign, of all nonzero vectors of squared length at most `bound`.

    `mu[i][j]` (j < i) and `squared_norms` are Gram-Schmidt data in doubles, so the caller
    widens `bound` and compares exactly. The list is incomplete if `stop` fires.
    """

def multiply(left: Sequence[Sequence[int]], right: Sequence[Sequence[int]]) -> list[list[int]]:
    """The exact product. Raises OverflowError, or TypeError for an entry past 64 bits."""

def solve_equations(
    equations: Sequence[Sequence[int]], scales: Sequence[float], stop: Callable[[], bool]
) -> list[list[int]] | None:
    """A kernel basis and then one solution of the equations (a, -b); None if there is none.

    Exact, or raises as `multiply` does, also when `stop` cuts it short.
    """

class Box:
    """Integer y with every coordinate of y @ vectors - center in [-1, 1]."""

    def __init__(
        self,
        vectors: Sequence[Sequence[float]],
        center: Sequence[float],
        value_counts: Sequence[float],
    ) -> None: ...

class Strength(enum.Enum):
    none = 0
    lll = 1
    bkz = 2
    kz = 3

def reduce_box(
    box: Box, strength: Strength, effort: float, seed: int, stop: Callable[[], bool]
) -> tuple[list[list[int]], list[float]]:
    """A unimodular transform, and the point nearest the centre in the new basis."""

class BoxSearch:
    """The complete enumeration. Frontiers are bytes; a malformed one raises ValueError."""

    def __init__(self, box: Box) -> None:
        """Raises OverflowError if the error bound is too wide."""
    @property
    def precision(self) -> int: ...
    @property
    def seconds_per_node(self) -> float: ...
    def root(self) -> bytes: ...
    def run(
        self,
        frontier: bytes,
        seconds: float,
        most_points: int,
        most_nodes: float,
        nodes_per_point: float,
        stop: Callable[[], bool],
    ) -> tuple[bytes, bytes, int]:
        """The frontier that is left, the points y as 64-bit integers, and the nodes.

        Each point counts as `nodes_per_point` toward `most_nodes`.
        """
    def split(self, frontier: bytes) -> tuple[bytes, bytes]: ...
    def estimate_nodes(self, frontier: bytes, samples: int) -> float: ...

class TrialResult:
    point: list[int]
    nodes: int
    work: float
    predicted_success: float
    predicted_seconds: float
    complete: bool

class Trials:
    """Pruned enumeration with restarts."""

    def __init__(self, box: Box) -> None: ...
    def run(
        self, seed: int, effort: float, search: bool, stop: Callable[[], bool]
    ) -> TrialResult: ...
