"""The books of one search with one goal: every open unit is either waiting or running."""

import math
from collections.abc import Sequence
from dataclasses import replace

from colred.engines.search import Goal, Outcome, Search, Unit
from colred.model import CheckError, Number, Point, Problem
from colred.model.batch import require_solutions
from colred.model.numbers import primitive_scale
from colred.solving.rays import is_improving_ray
from colred.solving.running.frontier import Frontier, Rank
from colred.solving.running.statistics import Statistics

_TURN_WORK = 1e-4
"""What it costs to hand a turn out."""


class Job:
    def __init__(
        self, problem: Problem, goal: Goal, search: Search | None, totals: Statistics
    ) -> None:
        """`search` may be `None` for a job that is done, and so will never hold a unit."""
        self.problem, self.goal, self.totals = problem, goal, totals
        self.cutoff: Number | None = None
        self.waiting = Frontier(self._rank)
        self.running: list[Unit] = []
        self.lists = True
        """Whether anyone wants the points of `Goal.ALL`, and not only their number."""
        self.units_dropped = False
        """Whether a checkpoint left out the units that a first point made needless."""
        self._search = search
        self._sign = -1 if problem.maximize else 1

    @property
    def search(self) -> Search:
        assert self._search is not None
        return self._search

    @property
    def finished(self) -> bool:
        return self.totals.ray is not None or not (
            self.waiting or self.running or self.units_dropped
        )

    @property
    def done(self) -> bool:
        """Whether the goal is reached."""
        return self.finished or (self.goal is Goal.FIRST and self.totals.point is not None)

    def open_units(self) -> list[Unit]:
        return [*self.running, *self.waiting]

    def statistics(self) -> Statistics:
        return replace(self.totals, finished=self.finished, bound=self._bound())

    def start(self) -> Unit:
        self.running.append(self.waiting.take())
        return self.running[-1]

    def recall(self) -> None:
        """Put back the units whose outcomes will never be accepted."""
        self.waiting.add(self.running)
        self.running.clear()

    def tighten(self, cutoff: Number | None) -> bool:
        """Take on a cutoff if it is stricter than the present one."""
        if cutoff is None or not self._beats(cutoff, self.cutoff):
            return False
        self.cutoff = cutoff
        self.waiting.drop_from(self._sign * cutoff)
        return True

    def serves(self, cutoff: Number | None) -> bool:
        """False if an earlier caller's cutoff has hidden points that this caller wants."""
        if self.cutoff is None or (cutoff is not None and not self._beats(self.cutoff, cutoff)):
            return True
        point = self.totals.point
        return point is not None and self.problem.objective_value(point) == self.cutoff

    def check(self, points: Sequence[Point], ray: Point | None) -> None:
        if points:
            require_solutions(self.problem, points)
        if ray is not None and not (points and self._improves_for_ever(ray)):
            raise CheckError("the search gave a ray that does not prove the problem unbounded")

    def accept(self, unit: Unit, outcome: Outcome, seconds: float) -> Sequence[Point]:
        """Replace a running unit by its checked outcome. Return the points to pass on."""
        self.running.remove(unit)
        points, totals = self._wanted(outcome.points), self.totals
        self.waiting.add(outcome.rest)
        if outcome.ray is not None:
            totals = replace(totals, point=tuple(outcome.points[-1]), ray=tuple(outcome.ray))
        elif points and (self.goal is Goal.BEST or totals.point is None):
            totals = replace(totals, point=tuple(points[-1 if self.goal is Goal.BEST else 0]))
        self.totals = replace(
            totals,
            count=totals.count + len(points) + outcome.unlisted,
            nodes=totals.nodes + outcome.nodes,
            trials=totals.trials + outcome.trials,
            expected_hits=totals.expected_hits + outcome.expected_hits,
            work=totals.work + outcome.work + _TURN_WORK,
            work_seconds=totals.work_seconds + seconds,
        )
        return points

    def add_time(self, seconds: float) -> None:
        self.totals = replace(self.totals, seconds=self.totals.seconds + seconds)

    def _wanted(self, points: Sequence[Point]) -> Sequence[Point]:
        """Leave out what another worker has made needless in the meantime."""
        if self.goal is Goal.ALL:
            return points
        if self.goal is Goal.FIRST:
            return [points[0]] if points and self.totals.point is None else []
        return [point for point in points if self.tighten(self.problem.objective_value(point))]

    def _beats(self, value: Number, other: Number | None) -> bool:
        return other is None or self._sign * value < self._sign * other

    def _rank(self, unit: Unit) -> Rank:
        bound = self.search.bound(unit) if self.goal is Goal.BEST else None
        return -math.inf if bound is None else self._sign * bound

    def _bound(self) -> Number | None:
        if self.goal is not Goal.BEST or self.totals.ray is not None:
            return None
        cutoff = math.inf if self.cutoff is None else self._sign * self.cutoff
        least = min(cutoff, self.waiting.least_rank(), *map(self._rank, self.running))
        return None if isinstance(least, float) else self._sign * least

    def _improves_for_ever(self, ray: Point) -> bool:
        scale = primitive_scale(ray)
        return is_improving_ray(self.problem, [step * scale for step in ray])
