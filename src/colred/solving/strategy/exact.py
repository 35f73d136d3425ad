"""The exact engines at work on one problem, a turn at a time."""

from dataclasses import replace
from functools import cached_property

from colred.engines.search import Goal
from colred.model.intervals import box_range
from colred.presolve import Presolved, presolve
from colred.solving.running import Runner
from colred.solving.settings import Settings
from colred.solving.strategy.box_turns import warn_of_fallback
from colred.solving.strategy.direct import DirectSearch
from colred.solving.strategy.points import PointSearch
from colred.solving.strategy.race import FAVOURITE, Entrant, Race
from colred.solving.strategy.state import PRESOLVE, SolveState
from colred.solving.strategy.tree_turns import LONG_SHOT_SECONDS
from colred.solving.strategy.windows import WindowSearch

_MOST_VARIABLES_FOR_WINDOWS = 300


class ExactSearch:
    """Finds a point or, with an objective, races the direct tree against the windows."""

    def __init__(
        self, form: Presolved, state: SolveState, runner: Runner, settings: Settings
    ) -> None:
        self._form, self._state, self._runner, self._settings = form, state, runner, settings
        self._direct = DirectSearch(form, state, runner, settings)
        self._windows: WindowSearch | None = None
        least, _ = box_range(form.problem, form.problem.objective, form.problem.offset)
        if least is not None:
            state.raise_bound(least, PRESOLVE)
        if form.problem.objective:
            self._windows = self._window_search()
        entrants = (
            Entrant(self._window_share, self._window_step),
            Entrant(self._direct_share, self._direct_step),
            Entrant(self._any_point_share, self._any_point_step),
        )
        self._race = Race(entrants, lambda: state.is_over or runner.stop())

    @property
    def favours_box(self) -> bool:
        if self._form.problem.objective:
            return self._windows is not None and self._windows.favours_box
        return self._any_point is not None and self._any_point[1].favours_box

    @property
    def expects_point_soon(self) -> bool:
        """Whether one point is all that is asked, and the enumeration's estimate is short."""
        wanted = None if self._form.problem.objective else self._any_point
        return wanted is not None and wanted[1].expects_box_soon

    def step(self, seconds: float | None) -> None:
        self._race.step(seconds)

    def _window_search(self) -> WindowSearch | None:
        """Windows need an objective whose values are discrete."""
        problem, engine = self._form.problem, self._settings.engine
        if engine != "enumerate" and len(problem.variables) > _MOST_VARIABLES_FOR_WINDOWS:
            return None
        forms = [self._form]
        if not _has_integer_objective(self._form):
            boxed = presolve(problem, as_box=True, stop=self._runner.stop)
            if boxed is None:
                self._state.close(PRESOLVE)
                return None
            forms.append(boxed)
        if forms[-1].problem.objective and _has_integer_objective(forms[-1]):
            return WindowSearch(forms, self._state, self._runner, self._settings)
        if engine == "enumerate" and forms[-1].problem.objective:
            warn_of_fallback("the objective has continuous variables")
        return None

    def _window_share(self) -> float:
        if self._windows is None:
            return 0
        if self._windows.favours_box:
            share = FAVOURITE
        elif self._windows.is_subset_sum:
            share = 3
        else:
            share = 0.1 if self._direct.is_closing_in else 0.5
        return 0 if self._windows.relaxation_is_unbounded else share

    def _window_step(self, seconds: float | None) -> None:
        assert self._windows is not None
        self._windows.step(seconds)

    def _direct_share(self) -> float:
        waits = self._settings.engine == "enumerate" and self._windows is not None
        return 0 if waits or self._needs_only_a_point() else 1

    def _direct_step(self, seconds: float | None) -> None:
        setup_limit = LONG_SHOT_SECONDS if self.favours_box else self._settings.setup_limit
        self._direct.step(seconds, setup_limit)

    def _needs_only_a_point(self) -> bool:
        windows = self._windows
        return not self._form.problem.objective or bool(windows and windows.relaxation_is_unbounded)

    def _any_point_share(self) -> float:
        """The others may take long to meet a point, and windows cannot learn that there is none."""
        if self._needs_only_a_point():
            return 1
        if self._state.point is not None:
            return 0
        if self._direct_share() and not self.favours_box:
            return 0.1
        return 2 * FAVOURITE if self._any_point is None or self._any_point[1].is_over else 0.5

    @cached_property
    def _any_point(self) -> tuple[Presolved, PointSearch] | None:
        region = replace(self._form.problem, objective=(), offset=0)
        if (form := presolve(region, stop=self._runner.stop)) is None:
            return None
        return form, PointSearch(form.problem, Goal.FIRST, self._runner, self._settings)

    def _any_point_step(self, seconds: float | None) -> None:
        state = self._state
        if self._any_point is None:
            state.close(PRESOLVE)
            return
        form, search = self._any_point
        search.step(seconds)
        if search.statistics.point is not None:
            point = self._form.restore(form.restore(search.statistics.point))
            state.offer(point, search.source.engine)
            if self._windows is not None and self._windows.relaxation_is_unbounded:
                state.close_unbounded()
        elif search.is_over:
            state.close(search.source)
        elif state.point is None:
            state.engine = search.source.engine


def _has_integer_objective(form: Presolved) -> bool:
    return all(form.problem.variables[j].integer for j, _ in form.problem.objective)
