from collections.abc import Callable, Sequence

def largest_least_sum(
    modulus: int, weights: Sequence[tuple[int, int]], bits: int, check: Callable[[], object]
) -> tuple[int, int] | None:
    """The largest, over residue classes, of the least sum of weights in the class.

    Numbers are (quotient, residue) pairs. The table has `modulus` words of 16, 32 or 64 `bits`;
    the result is `None` if its quotient is 2**bits - 1 or more. The GIL is released, and `check`
    is called now and then, to raise if the work should end.
    """
