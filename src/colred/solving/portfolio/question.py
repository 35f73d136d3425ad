"""A problem and a goal, on which several subsolvers compete."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from colred.engines.search import Goal
from colred.model import Number, Point, Problem
from colred.presolve import Presolved
from colred.solving.portfolio.state import PRESOLVE, SolveState, Source
from colred.solving.running import Statistics
from colred.solving.running.runner import OnPoints


@dataclass(eq=False)
class Question:
    problem: Problem
    goal: Goal
    on_report: Callable[[Statistics, Source, str], None] = lambda *_: None
    """Hears what a subsolver has found, in the variables of `problem`, and its name."""
    title: str = ""
    """Such as `in a window`. It is empty for the user's own question."""
    is_part: bool = False
    is_wanted: Callable[[], bool] = lambda: True
    on_points: OnPoints | None = None
    cutoff: Callable[[], Number | None] = lambda: None
    """For `Goal.BEST`: the value to beat."""
    start: Callable[[], Point | None] = lambda: None
    """For `Goal.BEST`: the best point known."""
    gap: Callable[[Number], float | None] = lambda _: None
    """For `Goal.BEST`: how far a bound lags."""
    lag: Callable[[], float | None] = lambda: None
    """For a window: the same of the bound that windows alone would have proven."""
    leader: Statistics = field(default_factory=Statistics)
    """The totals of the subsolver that is furthest on."""
    source: Source = PRESOLVE

    @property
    def is_answered(self) -> bool:
        return self.leader.finished or (self.goal is Goal.FIRST and self.leader.point is not None)

    @property
    def is_open(self) -> bool:
        return not self.is_answered and self.is_wanted()

    def report(self, statistics: Statistics, source: Source, name: str) -> None:
        if self.is_answered:
            return
        leader = self.leader
        if statistics.finished or (statistics.count, statistics.nodes) >= (
            leader.count,
            leader.nodes,
        ):
            self.leader, self.source = statistics, source
        self.on_report(statistics, source, name)


def restored(forms: Sequence[Presolved], point: Point) -> Point:
    """A point of the last of successive presolves, in the variables before the first."""
    for form in reversed(forms):
        point = form.restore(point)
    return point


def any_point(forms: Sequence[Presolved], state: SolveState, *, is_part: bool) -> Question:
    """Is there a solution at all? The last form has no objective."""

    def hear(statistics: Statistics, source: Source, name: str) -> None:
        if statistics.point is not None:
            state.offer(restored(forms, statistics.point), source.engine, name)
        elif statistics.finished:
            state.close(source, name)
        elif state.point is None:
            state.engine = source.engine

    title = "for any point" if is_part else ""
    return Question(
        forms[-1].problem, Goal.FIRST, hear, title, is_part, lambda: state.point is None
    )


def optimum(forms: Sequence[Presolved], state: SolveState) -> Question:
    problem = forms[-1].problem
    start = lru_cache(1)(lambda value: state.point_in(forms))

    def hear(statistics: Statistics, source: Source, name: str) -> None:
        if (point := statistics.point) is not None and state.is_better(
            problem.objective_value(point)
        ):
            state.offer(restored(forms, point), source.engine, name)
        if statistics.ray is not None:
            state.close_unbounded(name)
        elif statistics.finished:
            state.close(source, name)
        elif statistics.bound is not None:
            state.raise_bound(statistics.bound, source, name)

    return Question(
        problem,
        Goal.BEST,
        hear,
        cutoff=lambda: state.value,
        start=lambda: start(state.value),
        gap=state.gap,
    )
