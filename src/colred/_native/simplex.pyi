from collections.abc import Callable, Sequence

class Program:
    """Bounds on linear forms, the first `size` of which are the variables themselves."""

    def __init__(
        self,
        size: int,
        forms: Sequence[Sequence[tuple[int, float]]],
        exact: Sequence[bool],
        lower: Sequence[float],
        upper: Sequence[float],
        /,
    ) -> None: ...
    def set_bounds(self, form: int, lower: float, upper: float, /) -> None: ...
    def minimise(self, form: int, sign: int, /) -> tuple[int, float, float]:
        """The ending, the approximate minimum of `sign` times the form, and a proven bound.

        Endings: 0 optimal, 1 infeasible, 2 unbounded, 3 out of pivots. Only the bound is to be
        trusted; it is infinity for a region that is proven empty.
        """

    def guess(self, form: int, sign: int, /) -> float:
        """The approximate minimum alone; infinity if there seems to be no point."""

    def enclose(self, stop: Callable[[], bool], /) -> bool:
        """Prove a box around the region, which bounds need. No bound may later be looser."""

    def values(self, forms: Sequence[int], /) -> list[float]: ...
    def fractional(self, forms: Sequence[int], /) -> list[tuple[int, float]]: ...
    def first_excluded_steps(self, limit: float, /) -> list[tuple[int, int]]:
        """For active forms: the signed distance from their bound that passes `limit`, proven."""

    def basis(self) -> list[tuple[int, int]]: ...
    def refresh(self) -> None: ...
