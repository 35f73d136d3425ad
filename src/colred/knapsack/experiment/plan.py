"""Which solves the study makes."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

MOST_PAIRS = 1000


@dataclass(frozen=True, slots=True)
class Design:
    """The settings that all runs of one study share."""

    solver: str
    time_limit: float
    seed: int
    n: int
    M: int

    def seed_of(self, pair: int) -> int:
        """The seed with which `generate` draws this pair (p, r)."""
        return self.seed * MOST_PAIRS + pair


@dataclass(frozen=True, slots=True)
class Table:
    title: str
    u: int | None
    families: tuple[str, ...]


class Cell(NamedTuple):
    """One solve."""

    table: int
    pair: int
    family: str
    column: str


_BOUNDED = ("dkp-infeas", "dkp-opt", "dkp-feas-max", "dkp-infeas-min")
TABLES = {
    1: Table("u = 1", 1, _BOUNDED),
    2: Table("u = 10", 10, _BOUNDED),
    3: Table("no upper bounds", None, ("kp-eq", "kp-eq-frobenius")),
}
COLUMNS = {
    "original": "ORIG",
    "px": "px",
    "rangespace": "R",
    "nullspace": "N",
    "px-plain": "px plain",
    "rangespace-plain": "R plain",
    "nullspace-plain": "N plain",
    "colred": "colred",
}
"""Each way to solve an instance, and its heading."""


def columns_of(family: str) -> list[str]:
    has_equality = family not in ("dkp-infeas", "dkp-opt")
    return [column for column in COLUMNS if has_equality or not column.startswith("nullspace")]


def cells(pairs: int) -> Iterator[Cell]:
    """Pair by pair, so that a study that is cut short has whole rows in every table."""
    for pair in range(1, pairs + 1):
        for number, table in TABLES.items():
            for family in table.families:
                yield from (Cell(number, pair, family, column) for column in columns_of(family))
