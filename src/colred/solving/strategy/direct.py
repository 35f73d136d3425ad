"""The tree engine on the objective itself."""

from dataclasses import replace

from colred.engines.search import Goal
from colred.model import Number, Row
from colred.model.record import number_from_record, number_to_record
from colred.presolve import Presolved, presolve
from colred.solving.running import Runner, Statistics
from colred.solving.settings import Settings
from colred.solving.strategy import shape
from colred.solving.strategy.state import TREE, SolveState
from colred.solving.strategy.tree_turns import LONG_SHOT_SECONDS, TreeTurns


class DirectSearch:
    def __init__(
        self, form: Presolved, state: SolveState, runner: Runner, settings: Settings
    ) -> None:
        self._forms, self._state, self._runner = [form], state, runner
        self._settings = settings
        if settings.method == "auto" and shape.is_switched(form.problem):
            settings = replace(settings, method="none")  # the switches are the best directions
        self._tree = TreeTurns(form.problem, Goal.BEST, runner, settings)
        self._may_shrink = shape.has_big_m(form.problem)
        self.is_closing_in = False
        """Whether one of its turns has closed a good part of the gap."""

    def step(self, seconds: float | None, setup_limit: float) -> None:
        state = self._state
        if self._may_shrink and state.value is not None:
            self._shrink(state.value)
        if self._may_shrink:  # any solution will give a better tree
            setup_limit = min(setup_limit, LONG_SHOT_SECONDS)
        if state.point is None and (left := self._runner.seconds_left()) is not None:
            setup_limit = min(setup_limit, left / 6)  # leave time to find a point
        before = state.bound
        statistics = self._tree.step(
            seconds, setup_limit=setup_limit, cutoff=state.value, until=self._absorb
        )
        self._absorb(statistics)
        if before is not None and state.bound is not None and state.value is not None:
            self.is_closing_in |= 3 * (state.bound - before) > state.value - before
        if statistics.ray is not None:
            state.close_unbounded()
        elif statistics.finished:
            state.close(TREE)

    def _absorb(self, statistics: Statistics) -> bool:
        """Pass on what the tree has found, and say whether its turn should end."""
        state = self._state
        if (point := statistics.point) is not None:
            value = self._forms[-1].problem.objective_value(point)
            if state.value is None or value < state.value:
                for form in reversed(self._forms):
                    point = form.restore(point)
                state.offer(point, TREE.engine)
        if statistics.bound is not None and statistics.ray is None and not statistics.finished:
            state.raise_bound(statistics.bound, TREE)
        return state.is_over or (self._may_shrink and state.value is not None)

    def _shrink(self, value: Number) -> None:
        """A solution's value bounds the variables, which may cut the big Ms down to size."""
        self._may_shrink = False
        # A resumed run must meet the same problem again.
        saved = self._runner.notes.setdefault("shrunk at", number_to_record(value))
        limit, problem = max(value, number_from_record(saved)), self._forms[0].problem
        row = Row("objective", problem.objective, None, limit - problem.offset)
        capped = replace(problem, rows=(*problem.rows, row))
        form = presolve(capped, bound_everything=True, stop=self._runner.stop)
        if form is not None and form.problem.objective and not shape.has_big_m(form.problem):
            self._forms.append(form)
            self._tree = TreeTurns(form.problem, Goal.BEST, self._runner, self._settings)
