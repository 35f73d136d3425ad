"""What the searches for a first solution share: they never run out of work, and prove nothing."""

import struct
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Self

from colred.engines.enumerate.box import Box
from colred.engines.enumerate.coset import coset_to_record, solutions
from colred.engines.enumerate.stored import reading, restore_box
from colred.engines.search import Unit
from colred.model import InputError, Point, Problem, Proof

# An odd multiplier that keeps the attempts of different seeds apart.
_SEED_STRIDE = 0x9E3779B97F4A7C15


class HeuristicSearch:
    """Numbered, seeded attempts. The unit "n,s" is the attempts n, n + s, n + 2s, ..."""

    proof: ClassVar[Proof | None] = None
    releases_gil: ClassVar[bool] = True

    def __init__(self, problem: Problem, box: Box, seed: int) -> None:
        self._problem, self._box, self._seed = problem, box, seed

    def _seed_of(self, number: int) -> int:
        return (self._seed * _SEED_STRIDE + number) % 2**64

    def _solutions(self, y: list[int]) -> Sequence[Point]:
        """The point, if there is one and it passes the exact check."""
        return solutions(self._box.coset, self._problem, struct.pack(f"{len(y)}q", *y))

    def root(self) -> Sequence[Unit]:
        return ["0,1"]

    def split(self, unit: Unit) -> Sequence[Unit]:
        number, stride = parse_unit(unit)
        return [f"{number},{2 * stride}", f"{number + stride},{2 * stride}"]

    def estimate_nodes(self, unit: Unit) -> None:
        return None

    def bound(self, unit: Unit) -> None:
        return None

    def to_record(self) -> dict[str, Any]:
        return {"coset": coset_to_record(self._box.coset), "seed": str(self._seed)}

    @classmethod
    def from_record(cls, problem: Problem, record: Mapping[str, Any]) -> Self:
        with reading("the stored pruned search"):
            box = restore_box(problem, record["coset"])
            if box is None:
                raise InputError("the stored pruned search does not fit the model")
            return cls(problem, box, int(record["seed"]))


def parse_unit(unit: Unit) -> tuple[int, int]:
    with reading("a work unit"):
        number, stride = map(int, unit.split(","))
        if number < 0 or stride < 1:
            raise ValueError("the trials must count upward from 0")
    return number, stride
