"""The tree engine on the objective itself."""

from dataclasses import replace

from colred.engines.search import Goal
from colred.model import Number, Row
from colred.model.record import number_from_record, number_to_record
from colred.presolve import Presolved, presolve
from colred.solving.running import Runner, Tally
from colred.solving.settings import Settings
from colred.solving.strategy import shape
from colred.solving.strategy.state import TREE, Standing
from colred.solving.strategy.tree_turns import LONG_SHOT_SECONDS, TreeTurns


class DirectSearch:
    def __init__(
        self, form: Presolved, standing: Standing, runner: Runner, settings: Settings
    ) -> None:
        self._forms, self._standing, self._runner = [form], standing, runner
        self._settings = settings
        if settings.method == "auto" and shape.is_switched(form.problem):
            settings = replace(settings, method="none")  # the switches are the best directions
        self._tree = TreeTurns(form.problem, Goal.BEST, runner, settings)
        self._may_shrink = shape.has_big_m(form.problem)
        self.is_closing_in = False
        """Whether one of its turns has closed a good part of the gap."""

    def turn(self, seconds: float | None, patience: float) -> None:
        standing = self._standing
        if self._may_shrink and standing.value is not None:
            self._shrink(standing.value)
        if self._may_shrink:
            patience = min(patience, LONG_SHOT_SECONDS)  # any solution will give a better tree
        if standing.point is None and (left := self._runner.seconds_left()) is not None:
            patience = min(patience, left / 6)  # a long reduction must leave time to find a point
        before = standing.bound
        tally = self._tree.turn(
            seconds, patience=patience, cutoff=standing.value, until=self._absorb
        )
        self._absorb(tally)
        if before is not None and standing.bound is not None and standing.value is not None:
            self.is_closing_in |= 3 * (standing.bound - before) > standing.value - before
        if tally.ray is not None:
            standing.close_unbounded()
        elif tally.finished:
            standing.close(TREE)

    def _absorb(self, tally: Tally) -> bool:
        """Pass on what the tree has found, and say whether its turn should end."""
        standing = self._standing
        if (point := tally.point) is not None:
            value = self._forms[-1].problem.objective_value(point)
            if standing.value is None or value < standing.value:
                for form in reversed(self._forms):
                    point = form.restore(point)
                standing.offer(point, TREE.engine)
        if tally.bound is not None and tally.ray is None and not tally.finished:
            standing.raise_bound(tally.bound, TREE)
        return standing.is_over or (self._may_shrink and standing.value is not None)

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
