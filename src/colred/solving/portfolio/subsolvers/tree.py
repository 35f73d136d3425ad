"""Branch and bound. It takes any question, so a solve always has someone who can prove."""

from typing import TYPE_CHECKING

from colred.engines.search import Goal, Search
from colred.model import Number, Point
from colred.model.stop import Stop, never
from colred.solving.portfolio import features, params, policy
from colred.solving.portfolio.context import Context, dense_setup
from colred.solving.portfolio.policy import History
from colred.solving.portfolio.question import Question
from colred.solving.portfolio.state import TREE
from colred.solving.portfolio.subsolver import Budget, Steps
from colred.solving.portfolio.subsolvers.searching import Searching
from colred.solving.running import Statistics

if TYPE_CHECKING:
    from colred.engines.tree import Preparation

_LABEL = "tree"


class Tree(Searching):
    kind, source = "tree", TREE

    def __init__(self, context: Context, question: Question) -> None:
        super().__init__(context, question)
        self.setup = params.TREE_SETUP + dense_setup(question.problem)
        self._preparation: Preparation | None = None
        self._work_done = 0.0
        self._proven: tuple[Number, float] | None = None
        """Its own bound, and the work that was done when that last rose."""

    def history(self) -> History:
        """A tree whose passes promise an end soon says so. One without that still finds points."""
        value, forecast = self._question.cutoff(), None
        if self._preparation and self._proven and value is not None:
            bound, since = self._proven
            work = self._preparation.work_to_prove(bound, value)
            if work is not None and work < params.OUT_OF_REACH / 2:
                forecast = policy.forecast(params.TREE_FORECAST * work, self._work_done - since)
        return super().history()._replace(forecast=forecast)

    def step(self, budget: Budget) -> None:
        super().step(budget)
        self._work_done += budget.work

    def _report(self, totals: Statistics) -> bool:
        if totals.bound is not None and (not self._proven or totals.bound != self._proven[0]):
            self._proven = totals.bound, self._work_done
        return super()._report(totals)

    def _work(self) -> Steps[None]:
        if not self._runner.knows(self.problem, _LABEL, self._question.goal):
            if (search := (yield from self._planned())) is None:
                return
            self._runner.search(self.problem, _LABEL, lambda: search)
            yield from self._first_look(_LABEL)
        while True:
            yield from self._search(_LABEL)

    def _planned(self) -> Steps[Search | None]:
        """`None` at the node limit. Points and bounds are passed on, and others' points in."""
        preparation = self._preparation = yield from self._prepare(self._begin, 0)
        offered: Point | None = None
        while True:
            if (start := self._question.start()) is not None and start != offered:
                preparation.offer(offered := start)
            if self._node_limit is not None:
                preparation.nodes_left = self._node_limit
            before = preparation.work
            search = yield from self._prepare(lambda stop: preparation.step(never, stop), 0)
            self._budget.work += preparation.work - before
            self._runner.add_nodes(nodes := preparation.take_nodes())
            if self._question.goal is Goal.BEST:
                self._report(Statistics(point=preparation.point, bound=preparation.bound))
                if self._work_done >= params.ROOT_SECONDS:
                    self._bound = preparation.bound
            if self._node_limit is not None:
                self._node_limit = max(self._node_limit - nodes, int(search is not None))
            if search is None and self._node_limit == 0:
                return None
            if search is not None:
                return search
            yield

    def _begin(self, stop: Stop) -> "Preparation":
        from colred.engines.tree import Preparation

        settings, method = self._settings, self._settings.method
        if (
            method == "auto"
            and self._question.goal is Goal.BEST
            and features.is_switched(self.problem)
        ):
            method = "none"  # the switches are the best directions
        return Preparation(
            self.problem,
            self._question.goal,
            method=method,
            reduction=settings.reduction,
            seed=settings.seed,
        )
