"""A search over the objective's value, as a sequence of feasibility problems.

Each asks for a point whose value lies in a window that starts at the proven bound. The window is
a thin row, so presolve and a new reduction see the shape that it gives the region. Windows
double while they are empty, and never pass the middle of the gap to the best solution.
"""

import math
from dataclasses import dataclass, replace

from colred.engines.search import Goal
from colred.model import InputError, Number, Point, Problem, Proof, Row, Status
from colred.model.intervals import box_range
from colred.model.numbers import normal, primitive_scale
from colred.model.record import number_from_record, number_to_record
from colred.model.stop import Stop
from colred.presolve import Presolved, presolve
from colred.solving.running import Runner
from colred.solving.settings import Settings
from colred.solving.strategy import shape
from colred.solving.strategy.points import PointSearch
from colred.solving.strategy.state import PRESOLVE, SolveState, Source

_MOST_ROWS_TO_NARROW = 40


@dataclass(frozen=True, slots=True)
class _Probe:
    low: Number
    high: Number
    form: Presolved
    search: PointSearch


class WindowSearch:
    def __init__(
        self, forms: list[Presolved], state: SolveState, runner: Runner, settings: Settings
    ) -> None:
        """`forms` lead from the user's problem to one whose objective has integers alone."""
        self._forms, self._state, self._runner = forms, state, runner
        self._settings, self._problem = settings, forms[-1].problem
        self._spacing = normal(1 / primitive_scale(cost for _, cost in self._problem.objective))
        least, self._most = box_range(self._problem, self._problem.objective, self._problem.offset)
        self._probe: _Probe | None = None
        self._has_lp_bound, self._has_big_m = False, shape.has_big_m(self._problem)
        self._empty_windows = 0
        self.relaxation_is_unbounded = False
        state.use_grid(self._problem.offset, self._spacing)
        if least is not None:
            state.raise_bound(least, PRESOLVE)
        if saved := runner.notes.get("window"):
            self._resume(saved)

    @property
    def favours_box(self) -> bool:
        """Whether the window at hand is work for the enumerate engine."""
        return (probe := self._current_probe()) is not None and probe.search.favours_box

    @property
    def is_subset_sum(self) -> bool:
        """Whether the last window left one knapsack row. The LP bound then tells a tree nothing."""
        return self._probe is not None and _is_subset_sum(self._probe.form.problem)

    def step(self, seconds: float | None) -> None:
        """Work on one window."""
        if (probe := self._current_probe()) is None:
            return
        search = probe.search
        search.step(seconds)
        if search.statistics.point is not None:
            self._state.offer(self._restore(probe, search.statistics.point), search.source.engine)
        elif search.is_over:
            self._pass_over(probe.high, search.source)

    def _current_probe(self) -> _Probe | None:
        state = self._state
        while not (state.is_over or self.relaxation_is_unbounded or self._runner.stop()):
            if state.bound is None or (self._empty_windows and not self._has_lp_bound):
                self._bound_by_lp()
            elif self._probe is not None and self._is_useful(self._probe.high):
                return self._probe
            else:
                self._open(state.bound, self._window_end(state.bound))
        return None

    def _is_useful(self, high: Number) -> bool:
        bound, value = self._state.bound, self._state.value
        return bound is not None and bound <= high and (value is None or high < value)

    def _window_end(self, low: Number) -> Number:
        # The first two hold one value each. Later ones grow faster, to cross any gap soon.
        doublings = max(0, self._empty_windows - 1)
        steps: int = 2 ** (doublings + max(0, doublings - 6) ** 2) - 1
        if (value := self._state.value) is not None:
            steps = min(steps, ((value - low) // self._spacing - 1) // 2)
        return normal(low + max(0, steps) * self._spacing)

    def _open(self, low: Number, high: Number) -> None:
        problem, stop = self._problem, self._runner.stop
        window = Row("objective", problem.objective, low - problem.offset, high - problem.offset)
        asked = Problem(problem.variables, (*problem.rows, window))
        self._probe, form = None, presolve(asked, bound_everything=self._has_big_m, stop=stop)
        if form is not None and (narrowed := _with_both_sides(form.problem, stop)) is not None:
            search = PointSearch(narrowed, Goal.FIRST, self._runner, self._settings)
            if self._empty_windows > 1 or _is_subset_sum(narrowed):
                search.estimate_box_first()
            self._probe = _Probe(low, high, form, search)
            self._runner.notes["window"] = [
                *map(number_to_record, (low, high, self._empty_windows))
            ]
        else:
            self._pass_over(high, PRESOLVE)

    def _pass_over(self, high: Number, source: Source) -> None:
        state = self._state
        self._empty_windows += 1
        if state.bound_source.proof is not Proof.EXACT:  # the window began at that bound
            source = state.bound_source
        if self._most is not None and high >= self._most:
            state.close(source)
        else:
            state.raise_bound(high + self._spacing, source)

    def _bound_by_lp(self) -> None:
        from colred.lp import solve_lp

        relaxed, state = solve_lp(self._problem, self._runner.stop), self._state
        self._has_lp_bound = True
        if relaxed.status is Status.UNBOUNDED:
            self.relaxation_is_unbounded = True
        elif relaxed.value is None:
            state.close(PRESOLVE)
        else:
            state.raise_bound(relaxed.value, PRESOLVE)

    def _restore(self, probe: _Probe, point: Point) -> Point:
        for form in (probe.form, *reversed(self._forms)):
            point = form.restore(point)
        return point

    def _resume(self, saved: list[object]) -> None:
        """Ask the same question again, so that the work done on it counts."""
        if not isinstance(saved, list) or len(saved) != 3:
            raise InputError("the checkpoint's objective window is damaged")
        low, high, empty = map(number_from_record, saved)
        self._empty_windows = min(max(0, int(empty)), 1000)
        bound = self._state.bound
        if bound is not None and low <= bound and self._is_useful(high):
            self._open(low, high)


def _is_subset_sum(problem: Problem) -> bool:
    return len(problem.rows) == 1 and shape.is_knapsack_system(problem) and shape.is_boxed(problem)


def _with_both_sides(problem: Problem, stop: Stop) -> Problem | None:
    """Give one-sided rows the other side, where the window has pressed it close.

    Maximising the sum of several knapsacks confines each of them, which only an LP reveals.
    Returns `None` if the region is empty.
    """
    rows = list(problem.rows)
    open_rows = [i for i, row in enumerate(rows) if row.lower is None or row.upper is None]
    if not 2 <= len(open_rows) <= _MOST_ROWS_TO_NARROW or shape.has_big_m(problem):
        return problem
    open_rows = [i for i in open_rows if shape.is_integral(problem, rows[i])]
    from colred.lp import ranges

    extremes = ranges(problem, [rows[i].terms for i in open_rows], stop)
    if extremes is None:
        return None
    for i, (low, high) in zip(open_rows, extremes, strict=True):
        if low is None or high is None:
            continue
        narrow = replace(rows[i], lower=math.ceil(low), upper=math.floor(high))
        if shape.is_thin_knapsack(problem, narrow):
            rows[i] = narrow
    return replace(problem, rows=tuple(rows))
