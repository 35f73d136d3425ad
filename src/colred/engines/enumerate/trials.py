"""Pruned enumeration with restarts, as a search that never runs out of work."""

import math
import time
from collections.abc import Sequence
from typing import ClassVar

from colred._native import lattice as native
from colred.engines.enumerate.box import Box
from colred.engines.enumerate.coset import check_work
from colred.engines.enumerate.heuristic import HeuristicSearch, parse_unit
from colred.engines.search import Outcome, Turn, Unit
from colred.model import Point, Problem
from colred.model.stop import Stop, never

_FIRST_EFFORT = 0.2
"""The most seconds that the first trial spends on reduction."""
_LONGEST_EFFORT = 60.0
_PLANNING_WORK = 5e-4


class TrialSearch(HeuristicSearch):
    """Trials, each on a fresh basis."""

    kind: ClassVar[str] = "trials"

    def __init__(self, problem: Problem, box: Box, seed: int, stop: Stop = never) -> None:
        super().__init__(problem, box, seed)
        self._kernel = native.Trials(box.rounded(stop), stop)

    def forecast(self, effort: float, stop: Stop) -> float:
        """The expected seconds to a solution, if there is one and reductions take `effort`."""
        return self._kernel.run(self._seed, effort, False, stop).predicted_seconds

    def run(self, unit: Unit, turn: Turn) -> Outcome:
        number, stride = parse_unit(unit)
        end = time.monotonic() + turn.seconds
        points: Sequence[Point] = ()
        nodes, trials, expected_hits, work = 0, 0, 0.0, 0.0
        while not points and (not trials or (work < turn.work and time.monotonic() < end)):
            trial = self._kernel.run(self._seed_of(number), _effort(number), True, turn.stop)
            nodes += trial.nodes
            work += _PLANNING_WORK + trial.work + check_work(self._problem, bool(trial.point))
            points = self._solutions(trial.point)
            if not (trial.complete or points):
                break
            number, trials = number + stride, trials + 1
            expected_hits += trial.predicted_success
            if turn.stop():
                break
        return Outcome([f"{number},{stride}"], points, nodes, trials, expected_hits, work=work)


def _effort(number: int) -> float:
    """Early trials are kept short, in case the model is wrong about a problem that is easy."""
    return min(_FIRST_EFFORT * math.pow(2, min(number, 64) / 2), _LONGEST_EFFORT)
