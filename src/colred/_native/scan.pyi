from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

class Coefficients:
    """Reads runs of plain coefficients. Each method returns the position where its run ends."""

    def __init__(
        self,
        text: str,
        columns: Mapping[str, object],
        add_column: Callable[[str], object],
        numerals: object,
        /,
    ) -> None: ...
    def lp_terms(
        self, position: int, terms: dict[int, int | Fraction], in_objective: bool, spaced: bool, /
    ) -> int:
        """Add terms such as `+ 2.5 x` to `terms`. With `spaced`, a name may hold a sign."""

    def lp_rows(
        self, position: int, stop: int, rows: list[Any], kind: type, spaced: bool, /
    ) -> tuple[int, int]:
        """Append the rows that start before `stop`, as `kind`. Also gives their number of terms."""

    def mps_columns(
        self, position: int, stop: int, rows: Mapping[str, object], integer: bool, /
    ) -> int:
        """Add the lines of COLUMNS that start before `stop` to the `terms` of their rows."""

def sorted_terms(terms: dict[int, int | Fraction], /) -> tuple[tuple[int, int | Fraction], ...]:
    """The pairs by increasing index, without the zeros."""

def count_lp(text: str, limits: tuple[int, int, int], /) -> tuple[int, int, int]:
    """Rows, columns and nonzeros, counted far enough to tell whether one passes its limit."""

def count_mps(text: str, limits: tuple[int, int, int], /) -> tuple[int, int, int]: ...
def nonzero_cells(text: str, start: int, cells: int, /) -> int:
    """How many of the `cells` numbers from `start` are not zero."""
