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
