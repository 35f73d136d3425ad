"""The base of the subsolvers that run one of our engines on a question."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace

from colred.engines.search import Goal
from colred.model import Number, Point, Problem
from colred.presolve import Presolved
from colred.solving.portfolio import params
from colred.solving.portfolio.context import Context
from colred.solving.portfolio.policy import Forecast, History
from colred.solving.portfolio.question import Question
from colred.solving.portfolio.state import Source
from colred.solving.portfolio.subsolver import Mode, Steps, Stepwise
from colred.solving.running import Statistics


class Searching(Stepwise):
    kind: str
    source: Source
    is_thin = False

    def __init__(self, context: Context, question: Question, form: Presolved | None = None) -> None:
        """`form` is a further presolve of the question, if the engine works on one."""
        super().__init__()
        self.name = f"{self.kind} {question.title}".strip()
        self._context, self._question, self._form = context, question, form
        self._runner, self._settings = context.runner, context.settings
        self._forecast: Forecast | None = None
        self._least_step = 0.0
        self._node_limit = self._settings.node_limit
        self._bound: Number | None = None

    @property
    def problem(self) -> Problem:
        return (self._form or self._question).problem

    @property
    def lister(self) -> str:
        """How a checkpoint names this search as the one that has listed points."""
        return self.source.engine

    @property
    def mode(self) -> Mode:
        # Only the engine that listed the first point may go on, or points would repeat.
        is_barred = self._runner.notes.get("lister", self.lister) != self.lister
        return self._mode if self._question.is_open and not is_barred else Mode.DONE

    def history(self) -> History:
        question = self._question
        return History(
            self.kind,
            self._forecast,
            is_part=question.is_part,
            is_reserve=self._settings.engine == "enumerate" and self.kind == "tree",
            can_prove=self.kind not in ("trials", "beams"),
            has_won=self._context.winners.get(question.title) == self.name,
            gap=question.lag() or (None if self._bound is None else question.gap(self._bound)),
            is_thin=self.is_thin,
        )

    def _totals(self, label: str) -> Statistics:
        """Those of a search, perhaps from an earlier process."""
        return self._runner.peek(self.problem, label, self._question.goal) or Statistics()

    def _used(self, totals: Statistics) -> float:
        return totals.work if self._budget.is_counted else totals.work_seconds

    def _first_look(self, label: str) -> Steps[None]:
        """Many a search ends at once, and should not wait in the queue for that."""
        return self._search(label, params.FIRST_LOOK, waits=False)

    def _search(self, label: str, most: float = math.inf, *, waits: bool = True) -> Steps[None]:
        """One step of a prepared search, of `most` core-seconds at most."""
        question, before = self._question, self._totals(label)
        is_heuristic = False
        if waits and not before.is_answer(question.goal):
            search = self._runner.search(self.problem, label)
            is_heuristic = search.proof is None
            is_parallel = search.releases_gil or self._settings.cluster is not None
            self._mode = Mode.PARALLEL if is_parallel else Mode.SERIAL
            yield
        budget, limit = self._budget, self._node_limit
        seconds = min(max(budget.seconds, self._least_step), most / budget.threads)
        overstay = max(params.STEP_OVERSTAY * seconds, budget.overstay)
        end = time.monotonic() + overstay

        def is_overdue() -> bool:
            return is_heuristic and not budget.is_counted and time.monotonic() > end

        totals = self._runner.run(
            self.problem,
            label,
            None,
            question.goal,
            seconds=None if budget.is_counted else seconds,
            work=seconds if budget.is_counted else None,
            nodes=limit,
            threads=budget.threads,
            is_whole=not question.title,
            until=lambda now: self._report(now) or budget.enough(),
            stop=lambda: budget.stop() or is_overdue(),
            cutoff=question.cutoff(),
            on_points=question.on_points and self._list,
        )
        budget.work += totals.work - before.work
        if is_overdue():
            self._least_step = overstay
        self._report(totals)
        if self._used(totals) >= params.ROOT_SECONDS:
            self._bound = totals.bound
        if totals.is_answer(question.goal) or (limit is not None and totals.nodes >= limit):
            self._mode = Mode.DONE
            yield

    def _report(self, totals: Statistics) -> bool:
        """Pass on what has been found, and say whether that closes the question."""
        question = self._question
        if totals.point is not None and self._form is not None:
            totals = replace(totals, point=self._form.restore(totals.point))
        question.report(totals, self.source, self.name)
        if question.is_answered:
            if question.title:
                self._context.winners[question.title] = self.name
            if self.kind == "tree":
                self._context.warn_of_fallback("it had the answer first")
        return not question.is_open

    def _list(self, points: Sequence[Point]) -> None:
        if len(points) and (on_points := self._question.on_points):
            if self._question.goal is Goal.ALL:
                self._runner.notes["lister"] = self.lister
            on_points(points if self._form is None else self._form.restore_all(points))
