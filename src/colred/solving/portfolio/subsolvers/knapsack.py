"""Dynamic programming for the optimum under a single inequality."""

from typing import TYPE_CHECKING

from colred.model.stop import Stop
from colred.solving.portfolio import features, params
from colred.solving.portfolio.context import Context
from colred.solving.portfolio.policy import History
from colred.solving.portfolio.question import Question
from colred.solving.portfolio.state import ENUMERATE
from colred.solving.portfolio.subsolver import Steps, Stepwise
from colred.solving.running import Statistics

if TYPE_CHECKING:
    from colred.engines.core_knapsack import CoreKnapsack


def add_knapsack(context: Context, question: Question) -> None:
    if context.takes_guests and features.is_knapsack(question.problem):
        context.subsolvers.append(Knapsack(context, question))


class Knapsack(Stepwise):
    name, setup = "knapsack", params.KNAPSACK_SETUP

    def __init__(self, context: Context, question: Question) -> None:
        super().__init__()
        self._context, self._question = context, question

    def history(self) -> History:
        return History("knapsack")

    def _work(self) -> Steps[None]:
        try:
            table = yield from self._prepare(self._load, 0)
        except OverflowError as error:
            self._context.log(f"{self.name} does not apply: {error}")
            return
        is_due = self._budget.timer()
        for _ in table.stages():
            if is_due():
                self._report(table)
                yield
                is_due = self._budget.timer()
        self._report(table)

    def _load(self, stop: Stop) -> "CoreKnapsack":
        from colred.engines.core_knapsack import CoreKnapsack

        return CoreKnapsack(self._question.problem)

    def _report(self, table: "CoreKnapsack") -> None:
        found = Statistics(finished=table.is_proven, point=table.point)
        self._question.report(found, ENUMERATE, self.name)
