"""A first solution's value bounds the variables, which may cut the big Ms down to size."""

from dataclasses import replace

from colred.model import Row
from colred.model.record import number_from_record, number_to_record
from colred.presolve import Presolved, presolve
from colred.solving.portfolio import features
from colred.solving.portfolio.context import Context, counted_setup
from colred.solving.portfolio.policy import History
from colred.solving.portfolio.question import Question, optimum
from colred.solving.portfolio.state import SolveState
from colred.solving.portfolio.subsolver import Mode, Steps, Stepwise
from colred.solving.portfolio.subsolvers.tree import Tree


class BigM(Stepwise):
    """Starts the tree again on the smaller model, in place of those who work on `question`."""

    name = "big M"

    def __init__(
        self, context: Context, form: Presolved, state: SolveState, question: Question
    ) -> None:
        super().__init__()
        self._context, self._form, self._state, self._question = context, form, state, question

    @property
    def mode(self) -> Mode:
        return Mode.WAITING if self._state.value is None else self._mode

    def history(self) -> History:
        return History("big M")

    def _work(self) -> Steps[None]:
        value, problem = self._state.value, self._form.problem
        assert value is not None
        # A resumed run must meet the same problem again.
        saved = self._context.runner.notes.setdefault("shrunk at", number_to_record(value))
        limit = max(value, number_from_record(saved)) - problem.offset
        capped = replace(
            problem, rows=(*problem.rows, Row("objective", problem.objective, None, limit))
        )
        form = yield from self._prepare(
            lambda stop: presolve(capped, bound_everything=True, stop=stop), counted_setup(problem)
        )
        if form is not None and form.problem.objective and not features.has_big_m(form.problem):
            self._context.log("the first solution has cut the big Ms down")
            self._question.is_wanted = lambda: False
            asked = optimum([self._form, form], self._state)
            self._context.subsolvers.append(Tree(self._context, asked))
