"""Backtracking for a first solution of a model in binaries. Its failure proves nothing."""

import math

from colred.solving.portfolio import features, params
from colred.solving.portfolio.context import Context, counted_setup
from colred.solving.portfolio.policy import Forecast, History
from colred.solving.portfolio.question import Question
from colred.solving.portfolio.state import Source
from colred.solving.portfolio.subsolver import Mode, Steps, Stepwise
from colred.solving.running import Statistics

_SOURCE = Source("enumerate")


def add_backtracking(context: Context, question: Question) -> None:
    variables = question.problem.variables
    if context.takes_guests and question.is_open and all(map(features.has_two_values, variables)):
        context.subsolvers.append(Backtracking(context, question))


class Backtracking(Stepwise):
    setup = params.BACKTRACKING_SETUP

    def __init__(self, context: Context, question: Question) -> None:
        super().__init__()
        self.name = f"backtracking {question.title}".strip()
        self._context, self._question = context, question
        # Propagation learns nothing from a thin knapsack until its last few variables.
        is_blind = 2 * features.thin_knapsacks(question.problem) >= len(question.problem.rows)
        self._forecast = Forecast(math.inf) if is_blind else None

    @property
    def mode(self) -> Mode:
        return self._mode if self._question.is_open else Mode.DONE

    def history(self) -> History:
        is_part = self._question.is_part
        return History("backtracking", self._forecast, is_part=is_part, can_prove=False)

    def _work(self) -> Steps[None]:
        from colred.engines.backtrack import Backtracker

        problem, seed = self._question.problem, self._context.settings.seed
        try:
            search = yield from self._prepare(
                lambda stop: Backtracker(problem, seed, stop), counted_setup(problem)
            )
        except OverflowError as error:
            self._context.log(f"{self.name} does not apply: {error}")
            return
        is_due = self._budget.timer()
        while (point := search.run(params.BACKTRACKING_SLICE)) is None:
            if search.is_exhausted:
                return
            if is_due():
                yield
                is_due = self._budget.timer()
        found = Statistics(count=1, point=point, nodes=search.nodes)
        self._question.report(found, _SOURCE, self.name)
