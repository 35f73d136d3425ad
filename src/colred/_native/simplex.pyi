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
    def fractional(self, rows: Sequence[int], /) -> list[tuple[int, float]]:
        """Those with fractional values, and the values. Rows count from the last variable on."""

    def implied_ranges(self, sign: int, limit: float, /) -> list[tuple[int, float, float]]:
        """Proven ranges of forms with whole values, where the last minimum is at most `limit`.

        Call it after `minimise` with this sign gave a finite bound, before any bound changes.
        """

    def conflicting(self) -> int:
        """After an infeasible ending: the form that the active ones keep out of its bounds."""

    def basis(self) -> list[tuple[int, int]]: ...
    def refresh(self) -> None: ...
