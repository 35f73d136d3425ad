"""Exact facts about integer matrices, from elimination modulo small numbers."""

from colred.lattice.matrix import Matrix
from colred.model.stop import Stop

# Below 2^21, and far from any round number that a model might use as a modulus.
_PRIMES = 1_873_181, 1_619_899, 1_377_659


def independent_rows(rows: Matrix, stop: Stop, attempt: int = 0) -> list[int]:
    """Rows that are certainly independent; as many as the rank, unless the prime is unlucky."""
    from colred._native import lattice

    return lattice.independent_rows(rows, _PRIMES[attempt], stop)


def row_basis(rows: Matrix, rank: int, stop: Stop) -> list[int] | None:
    """That many independent rows, if some prime shows them."""
    attempts = (independent_rows(rows, stop, attempt) for attempt in range(len(_PRIMES)))
    return next((found for found in attempts if len(found) >= rank), None)


def has_integer_inverse(matrix: Matrix, stop: Stop) -> bool:
    from colred._native import lattice

    return lattice.integer_inverse(matrix, False, stop) is not None


def integer_inverse(matrix: Matrix, stop: Stop) -> Matrix:
    """Of a unimodular matrix."""
    from colred._native import lattice

    if (inverse := lattice.integer_inverse(matrix, True, stop)) is None:
        raise ValueError("the matrix has no integer inverse")
    return inverse
