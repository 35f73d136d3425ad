"""A first solution of a wide system, looked for in small cores of it. Failure proves nothing."""

import itertools
from functools import partial
from typing import TYPE_CHECKING

from colred.engines.search import Goal
from colred.model import Problem
from colred.model.stop import Stop
from colred.solving.portfolio import features, params
from colred.solving.portfolio.context import Context, counted_setup
from colred.solving.portfolio.policy import History
from colred.solving.portfolio.question import Question
from colred.solving.portfolio.state import Source
from colred.solving.portfolio.subsolver import Mode, Steps, Stepwise
from colred.solving.portfolio.subsolvers.complete import Complete
from colred.solving.running import Statistics

if TYPE_CHECKING:
    from colred.solving.portfolio.subsolvers.core_choice import CoreChoice

_SEED_STRIDE = 1000


def has_cores(problem: Problem) -> bool:
    return (
        len(problem.variables) > params.CORE_FEWEST_VARIABLES
        and len(problem.rows) <= params.CORE_MOST_ROWS
        and features.is_pure(problem)
        and features.is_boxed(problem)
        and all(row.terms and None not in (row.lower, row.upper) for row in problem.rows)
        and features.thin_knapsacks(problem) > 0
    )


class Cores(Stepwise):
    def __init__(self, context: Context, question: Question) -> None:
        super().__init__()
        self.name = f"cores {question.title}".strip()
        self._context, self._question = context, question
        self._worker: Complete | None = None

    @property
    def mode(self) -> Mode:
        if not self._question.is_open:
            return Mode.DONE
        is_waiting = self._worker is not None and self._worker.mode is not Mode.DONE
        return Mode.WAITING if is_waiting else self._mode

    def history(self) -> History:
        return History("cores", is_part=self._question.is_part)

    def _work(self) -> Steps[None]:
        question, cost = self._question, counted_setup(self._question.problem)
        if (choice := (yield from self._prepare(self._choice, cost))) is None:
            return
        for attempt in itertools.count():
            bits = params.CORE_BITS + params.CORE_MORE_BITS * attempt
            if bits >= choice.typical.bits:  # the core would be the whole
                return
            seed = self._context.settings.seed * _SEED_STRIDE + attempt
            core = yield from self._prepare(partial(choice.core, bits, seed), cost)
            title = f"in a core {question.title}".strip()
            asked = Question(
                core, Goal.FIRST, self._hear, title, question.is_part, lambda: question.is_open
            )
            self._worker = Complete(self._context, asked)
            self._context.subsolvers.append(self._worker)
            yield

    def _choice(self, stop: Stop) -> "CoreChoice | None":
        from colred.solving.portfolio.subsolvers.core_choice import CoreChoice

        try:
            choice = CoreChoice(self._question.problem)
        except OverflowError:
            return None
        return choice if choice.typical.bits > params.CORE_FEWEST_BITS else None

    def _hear(self, statistics: Statistics, source: Source, name: str) -> None:
        if statistics.point is not None:
            self._question.report(Statistics(count=1, point=statistics.point), source, name)
