"""A call with no partial result to give raises `StoppedError` once `stop` is true."""

import enum
from collections.abc import Callable, Sequence
from typing import TypeAlias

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

Rows: TypeAlias = Sequence[Sequence[int]]
Matrix: TypeAlias = list[list[int]]

def multiply(left: Rows, right: Rows, stop: Callable[[], bool]) -> Matrix:
    """The exact product."""

def independent_rows(rows: Rows, prime: int, stop: Callable[[], bool]) -> list[int]:
    """Each row that is independent of those before it, modulo a prime below 2^21."""

def integer_inverse(rows: Rows, wanted: bool, stop: Callable[[], bool]) -> Matrix | None:
    """None unless the matrix is unimodular. The rows are empty unless they are `wanted`."""

def eliminate_equations(equations: Rows, stop: Callable[[], bool]) -> tuple[Matrix, int]:
    """A unimodular matrix, and how many of its first rows are a basis of the kernel.

    Raises OverflowError if machine integers do not suffice.
    """

class GradualReduction:
    """A state of LLL on vectors with entries of any size. It never changes."""

    done: bool
    slices: int
    relations: int
    bytes: int
    def __init__(self, vectors: Rows, stop: Callable[[], bool]) -> None: ...
    def advanced(self, stop: Callable[[], bool]) -> GradualReduction:
        """After one more slice of work. Raises OverflowError if doubles cannot steer it."""
    def result(self, stop: Callable[[], bool]) -> tuple[Matrix, Matrix]:
        """The transform and the basis, whose first `relations` rows are zero."""

def size_reduce(vectors: Rows, reducers: int, stop: Callable[[], bool]) -> tuple[Matrix, Matrix]:
    """Subtract multiples of the first `reducers` vectors: their part of the transform, and all."""

def certify_reduction(basis: Rows, stop: Callable[[], bool]) -> tuple[tuple[Matrix, Matrix], int]:
    """The same, and the k from which on |mu[i][j]| <= 1/2 is proven for all j.

    Lovász's condition with 3/4 is proven too, once the rest is size-reduced. If not, k is -1.
    """

def reduce_blocks(basis: Rows, block_size: int, stop: Callable[[], bool]) -> Matrix:
    """The transform of BKZ on an LLL-reduced basis, but for size reduction across its gaps."""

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
    box: Box,
    strength: Strength,
    effort: float,
    any_point: bool,
    seed: int,
    stop: Callable[[], bool],
) -> tuple[list[list[int]], list[float]]:
    """A unimodular transform, and the point nearest the centre in the new basis."""

class BoxSearch:
    """The complete enumeration. Frontiers are bytes; a malformed one raises ValueError."""

    def __init__(self, box: Box, stop: Callable[[], bool]) -> None:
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
    def estimate_nodes(self, frontier: bytes, samples: int, stop: Callable[[], bool]) -> float: ...

class TrialResult:
    point: list[int]
    nodes: int
    work: float
    predicted_success: float
    predicted_seconds: float
    complete: bool

class Trials:
    """Pruned enumeration with restarts."""

    def __init__(self, box: Box, stop: Callable[[], bool]) -> None: ...
    def run(
        self, seed: int, effort: float, search: bool, stop: Callable[[], bool]
    ) -> TrialResult: ...

class DiveStart:
    """What the dives on a box share."""

    def __init__(self, box: Box, stop: Callable[[], bool]) -> None: ...

class Dive:
    """Beam search on an ever better basis. One thread at a time may run it."""

    def __init__(self, start: DiveStart, seed: int) -> None: ...
    def run(
        self, seconds: float, work: float, stop: Callable[[], bool]
    ) -> tuple[list[int], int, float]:
        """Go on from the last call: a point y or nothing, the nodes, and the counted work."""
