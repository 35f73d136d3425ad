"""Beam search on an ever better basis, for the structured systems that pruned trials misjudge."""

import threading
from typing import ClassVar

from colred._native import lattice as native
from colred.engines.enumerate.box import Box
from colred.engines.enumerate.coset import check_work
from colred.engines.enumerate.heuristic import HeuristicSearch, parse_unit
from colred.engines.search import Outcome, Turn, Unit
from colred.model import Problem
from colred.model.stop import Stop, never

_MOST_DIVES = 256


class BeamSearch(HeuristicSearch):
    """A unit goes on with its first attempt, a dive, for ever.

    A dive's state stays in this process, so in another one the unit starts anew.
    """

    kind: ClassVar[str] = "beams"

    def __init__(self, problem: Problem, box: Box, seed: int, stop: Stop = never) -> None:
        super().__init__(problem, box, seed)
        self._start = native.DiveStart(box.rounded(stop), stop)
        self._paused: dict[int, native.Dive] = {}
        self._lock = threading.Lock()

    def run(self, unit: Unit, turn: Turn) -> Outcome:
        number, _ = parse_unit(unit)
        with self._lock:
            dive = self._paused.pop(number, None)
        dive = dive or native.Dive(self._start, self._seed_of(number))
        y, nodes, work = dive.run(turn.seconds, turn.work, turn.stop)
        with self._lock:
            self._paused[number] = dive
            if len(self._paused) > _MOST_DIVES:
                del self._paused[next(iter(self._paused))]
        work += check_work(self._problem, bool(y))
        return Outcome([unit], self._solutions(y), nodes, work=work)
