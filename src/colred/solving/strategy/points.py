"""The search for one point or for all of them, by whichever exact engine suits."""

from collections.abc import Sequence
from functools import partial

from colred.engines.search import Goal
from colred.model import Point, Problem
from colred.solving.running import Runner, Statistics
from colred.solving.settings import Settings
from colred.solving.strategy.box_turns import BoxTurns, OnPoints, only_point
from colred.solving.strategy.core_turns import CoreTurns
from colred.solving.strategy.race import Entrant, Race
from colred.solving.strategy.state import ENUMERATE, PRESOLVE, TREE, Source
from colred.solving.strategy.tree_turns import LONG_SHOT_SECONDS, TreeTurns


class PointSearch:
    """Races the engines on a presolved problem without an objective."""

    def __init__(
        self,
        problem: Problem,
        goal: Goal,
        runner: Runner,
        settings: Settings,
        on_points: OnPoints | None = None,
    ) -> None:
        self.statistics, self.source = Statistics(), PRESOLVE
        """What the leading engine has found."""
        self._goal, self._engine, self._notes = goal, settings.engine, runner.notes
        self._on_points, self._patience = on_points, settings.setup_limit
        self._tree = TreeTurns(problem, goal, runner, settings)
        self._box = BoxTurns(problem, goal, runner, settings)
        self._cores = CoreTurns(problem, runner, settings)
        entrants = (
            Entrant(self._core_share, self._core_step),
            Entrant(self._box_share, self._box_step),
            Entrant(self._tree_share, self._tree_step),
        )
        self._race = Race(entrants, lambda: self.is_over or runner.stop())
        if not problem.variables and not problem.rows:
            self.statistics = only_point((), on_points)

    @property
    def is_over(self) -> bool:
        return self.statistics.finished or (
            self._goal is Goal.FIRST and self.statistics.point is not None
        )

    @property
    def favours_box(self) -> bool:
        return self._engine != "tree" and (self._core_share() > 0 or self._box.is_favourite)

    @property
    def expects_box_soon(self) -> bool:
        return self._box.is_near

    def estimate_box_first(self) -> None:
        self._box.is_eager = True

    def step(self, seconds: float | None) -> None:
        self._race.step(seconds)

    def _core_share(self) -> float:
        return self._cores.share() if self._goal is Goal.FIRST and self._engine != "tree" else 0

    def _core_step(self, seconds: float | None) -> None:
        if (point := self._cores.step(seconds)) is not None:
            self._record(Statistics(count=1, point=point), ENUMERATE)

    def _box_share(self) -> float:
        return self._box.share() if self._engine != "tree" and self._admits(ENUMERATE) else 0

    def _tree_share(self) -> float:
        if self._engine == "enumerate" and self._box_share():
            return 0
        return 1 if self._admits(TREE) else 0

    def _box_step(self, seconds: float | None) -> bool:
        statistics, form = self._box.step(seconds, self._listener(ENUMERATE)), self._box.form
        self._record(statistics, ENUMERATE if form and form.problem.variables else PRESOLVE)
        return self._box.has_waived

    def _tree_step(self, seconds: float | None) -> None:
        setup_limit = self._patience
        if self._box_share() and self._box.is_promising:
            setup_limit = min(setup_limit, LONG_SHOT_SECONDS * (1 if self.favours_box else 3))
        statistics = self._tree.step(
            seconds, setup_limit=setup_limit, on_points=self._listener(TREE)
        )
        self._record(statistics, TREE)

    def _record(self, statistics: Statistics, source: Source) -> None:
        if statistics.finished or (statistics.count, statistics.nodes) >= (
            self.statistics.count,
            self.statistics.nodes,
        ):
            self.statistics, self.source = statistics, source

    def _admits(self, source: Source) -> bool:
        """Only the engine that listed the first point may go on, or points would repeat."""
        return bool(self._notes.get("lister", source.engine) == source.engine)

    def _listener(self, source: Source) -> OnPoints | None:
        return self._on_points and partial(self._forward, source, self._on_points)

    def _forward(self, source: Source, on_points: OnPoints, points: Sequence[Point]) -> None:
        if len(points):
            self._notes["lister"] = source.engine
            on_points(points)
