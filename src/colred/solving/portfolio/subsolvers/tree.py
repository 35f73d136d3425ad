"""Branch and bound. It takes any question, so a solve always has someone who can prove."""

from typing import TYPE_CHECKING

from colred.engines.search import Goal, Search
from colred.model import Point
from colred.model.stop import Stop, never
from colred.solving.portfolio import features, params
from colred.solving.portfolio.context import Context, dense_setup
from colred.solving.portfolio.question import Question
from colred.solving.portfolio.state import TREE
from colred.solving.portfolio.subsolver import Steps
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
        preparation = yield from self._prepare(self._begin, 0)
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
