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
            search = yield from self._planned()
            self._runner.search(self.problem, _LABEL, lambda: search)
        while True:
            yield from self._search(_LABEL)

    def _planned(self) -> Steps[Search]:
        """The points that planning meets are passed on, and those of others passed in."""
        preparation = yield from self._prepare(self._begin, 0)
        search: Search | None = None
        offered: Point | None = None
        while search is None:
            if (start := self._question.start()) is not None and start != offered:
                preparation.offer(offered := start)
            before = preparation.work
            search = yield from self._prepare(lambda stop: preparation.step(never, stop), 0)
            self._budget.work += preparation.work - before
            if self._question.goal is Goal.BEST and preparation.point is not None:
                self._report(Statistics(point=preparation.point))
            yield
        return search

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
