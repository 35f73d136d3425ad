"""Pruned enumeration with restarts, as a search that never runs out of work."""

import math
import struct
import time
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Self

from colred._native import lattice as native
from colred.engines.enumerate.box import Box
from colred.engines.enumerate.coset import check_work, coset_to_record, solutions
from colred.engines.enumerate.stored import reading, restore_box
from colred.engines.search import Outcome, Turn, Unit
from colred.model import InputError, Point, Problem, Proof
from colred.model.stop import Stop, never

_FIRST_EFFORT = 0.2
"""The most seconds that the first trial spends on reduction."""
_LONGEST_EFFORT = 60.0
_PLANNING_WORK = 5e-4
# An odd multiplier that keeps the trials of different seeds apart.
_SEED_STRIDE = 0x9E3779B97F4A7C15


class TrialSearch:
    """Seeded trials, each on a fresh basis. The unit "n,s" is the trials n, n + s, n + 2s, ..."""

    kind: ClassVar[str] = "trials"
    proof: ClassVar[Proof | None] = None
    releases_gil: ClassVar[bool] = True

    def __init__(self, problem: Problem, box: Box, seed: int, stop: Stop = never) -> None:
        self._problem, self._box, self._seed = problem, box, seed
        self._kernel = native.Trials(box.rounded(stop), stop)

    def forecast(self, effort: float, stop: Stop) -> float:
        """The expected seconds to a solution, if there is one and reductions take `effort`."""
        return self._kernel.run(self._seed, effort, False, stop).predicted_seconds

    def root(self) -> Sequence[Unit]:
        return ["0,1"]

    def run(self, unit: Unit, turn: Turn) -> Outcome:
        number, stride = _parse(unit)
        end = time.monotonic() + turn.seconds
        points: Sequence[Point] = ()
        nodes, trials, expected_hits, work = 0, 0, 0.0, 0.0
        while not points and (not trials or (work < turn.work and time.monotonic() < end)):
            seed = (self._seed * _SEED_STRIDE + number) % 2**64
            trial = self._kernel.run(seed, _effort(number), True, turn.stop)
            nodes += trial.nodes
            work += _PLANNING_WORK + trial.work + check_work(self._problem, bool(trial.point))
            packed = struct.pack(f"{len(trial.point)}q", *trial.point)
            points = solutions(self._box.coset, self._problem, packed)
            if not (trial.complete or points):
                break
            number, trials = number + stride, trials + 1
            expected_hits += trial.predicted_success
            if turn.stop():
                break
        return Outcome([f"{number},{stride}"], points, nodes, trials, expected_hits, work=work)

    def split(self, unit: Unit) -> Sequence[Unit]:
        number, stride = _parse(unit)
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


def _effort(number: int) -> float:
    """Early trials are kept short, in case the model is wrong about a problem that is easy."""
    return min(_FIRST_EFFORT * math.pow(2, min(number, 64) / 2), _LONGEST_EFFORT)


def _parse(unit: Unit) -> tuple[int, int]:
    with reading("a work unit"):
        number, stride = map(int, unit.split(","))
        if number < 0 or stride < 1:
            raise ValueError("the trials must count upward from 0")
    return number, stride
