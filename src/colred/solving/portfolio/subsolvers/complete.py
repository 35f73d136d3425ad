"""The complete enumeration, and the reduction that comes before it.

Reduction climbs a ladder. Each rung may take several times as long as the last, and is taken only
if the estimated search would repay it.
"""

from functools import partial
from typing import TYPE_CHECKING, cast

from colred.engines.search import Goal
from colred.model.stop import Stop
from colred.presolve import Presolved, presolve
from colred.solving.portfolio import features, params, policy
from colred.solving.portfolio.context import Context, counted_setup, dense_setup
from colred.solving.portfolio.question import Question
from colred.solving.portfolio.state import ENUMERATE, PRESOLVE
from colred.solving.portfolio.subsolver import Steps
from colred.solving.portfolio.subsolvers import beams, trials
from colred.solving.portfolio.subsolvers.searching import Searching
from colred.solving.running import Statistics

if TYPE_CHECKING:
    from colred.engines.enumerate import EnumerationSearch

_RUNGS = range(len(params.EFFORTS))


class Complete(Searching):
    kind, source = "enumeration", ENUMERATE

    def __init__(self, context: Context, question: Question) -> None:
        super().__init__(context, question)
        self.setup = params.ENUMERATION_SETUP + dense_setup(question.problem)
        self.is_thin = not question.is_part and features.is_thin_system(question.problem)
        self._searches: dict[int, EnumerationSearch] = {}
        self._ahead = 0.0

    def history(self) -> policy.History:
        return super().history()._replace(ahead=self._ahead)

    def _work(self) -> Steps[None]:
        form = yield from self._prepare(self._as_box, counted_setup(self.problem))
        if form is None or not (form.problem.variables or form.problem.rows):
            self._settle(form)
        elif not features.is_pure(form.problem):
            self._context.warn_of_fallback("the model has continuous variables")
        else:
            from colred.engines.enumerate import NotEnumerableError

            self._form = form
            try:
                yield from self._enumerate()
            except NotEnumerableError as error:
                self._context.log(f"{self.name} does not apply: {error}")
                self._context.warn_of_fallback(str(error))

    def _as_box(self, stop: Stop) -> Presolved | None:
        counting = self._question.goal is Goal.ALL
        return presolve(self.problem, counting=counting, as_box=True, stop=stop)

    def _settle(self, form: Presolved | None) -> None:
        """Presolve has left no point, or one."""
        points = [] if form is None else [form.restore(())]
        self._list(points)
        answer = Statistics(finished=True, count=len(points), point=next(iter(points), None))
        self._question.report(answer, PRESOLVE, PRESOLVE.engine)

    def _enumerate(self) -> Steps[None]:
        goal = self._question.goal
        for label in (trials.LABEL, beams.LABEL, *map(_label, _RUNGS)):
            if self._totals(label).is_answer(goal):  # in an earlier process
                yield from self._search(label)
                return
        rung = max([0, *(rung for rung in _RUNGS if self._totals(_label(rung)).kind)])
        yield from self._reach(rung)
        while goal is Goal.ALL and not self._is_last(rung):
            yield from self._reach(rung := rung + 1)
        if goal is Goal.FIRST and self._is_free_to_reduce():
            # Where solutions abound, the first milliseconds find one.
            yield from self._first_look(_label(rung))
            if self._searches[rung].estimated_seconds > params.WORTH_TRIALS:
                base = self._searches[rung]
                self._context.subsolvers += [
                    kind(self._context, self._question, self._form, base, is_thin=self.is_thin)
                    for kind in (trials.Trials, beams.Beams)
                ]
            # A rival that ends at once should not wait for the second rung too.
            self._ahead = 0 if self._is_last(rung) else params.SHORTEST_STEP
            yield
            self._ahead = 0
        while True:
            used = self._used(self._totals(_label(rung)))
            self._estimate(rung, used)
            if self._is_last(rung):
                yield from self._search(_label(rung))
            elif (wanted := params.SEARCH_BEFORE_RUNG * params.EFFORTS[rung + 1] - used) > 0:
                yield from self._search(_label(rung), most=wanted)
            else:
                yield from self._reach(rung := rung + 1)

    def _reach(self, rung: int) -> Steps[None]:
        label = _label(rung)
        if not self._runner.knows(self.problem, label):
            effort = self._effort(rung)
            work = partial(self._reduce, rung, effort)
            built = yield from self._prepare(work, effort + counted_setup(self.problem))
            self._runner.search(self.problem, label, lambda: built)
        search = self._searches[rung] = cast(
            "EnumerationSearch", self._runner.search(self.problem, label)
        )
        self._context.log(
            f"{self.name}: about {search.estimated_seconds:.2g} s after reduction {rung + 1}"
        )
        self._estimate(rung, 0)
        if self._question.goal is Goal.FIRST and (point := search.nearest_point) is not None:
            self._list([point])
            self._report(Statistics(count=1, point=point))
            yield

    def _reduce(self, rung: int, effort: float, stop: Stop) -> "EnumerationSearch":
        from colred.engines.enumerate import prepare_enumeration

        settings = self._settings
        if rung > 0:
            return self._searches[rung - 1].improved(effort, settings.seed + rung, stop)
        return prepare_enumeration(
            self.problem,
            method=settings.method,
            reduction=settings.reduction,
            seed=settings.seed,
            effort=effort,
            any_point=self._question.goal is Goal.FIRST,
            stop=stop,
        )

    def _effort(self, rung: int) -> float:
        effort, limit = params.EFFORTS[rung], self._settings.time_limit
        if rung > 0:
            effort = min(effort, params.EFFORT_SHARE * self._weight(rung - 1))
        return effort if limit is None or not rung else min(effort, limit / 4)

    def _estimate(self, rung: int, used: float) -> None:
        seconds = self._searches[rung].estimated_seconds
        if rung >= params.SETTLED_RUNG or self._is_last(rung):
            self._forecast = policy.forecast(seconds, used)
        else:
            least = seconds / params.EARLY_ERROR
            self._forecast = policy.Forecast(least) if least > params.OUT_OF_REACH else None

    def _is_last(self, rung: int) -> bool:
        # Points that were passed on tie a count to its basis.
        begun = self._question.goal is Goal.ALL and self._totals(_label(rung)).kind
        if begun or rung == _RUNGS[-1] or not self._is_free_to_reduce():
            return True
        estimate, before = self._searches[rung].estimated_seconds, self._searches.get(rung - 1)
        if rung > 1 and before and estimate > params.STALLED * before.estimated_seconds:
            return True
        return self._weight(rung) < params.REPAYMENT * params.EFFORTS[rung]

    def _weight(self, rung: int) -> float:
        """The search's seconds against those of reduction, for which the other workers wait."""
        return self._searches[rung].estimated_seconds / max(1, self._runner.threads / 2)

    def _is_free_to_reduce(self) -> bool:
        return self._settings.method != "none" and self._settings.reduction in ("auto", "bkz")


def _label(rung: int) -> str:
    return f"enumerate {rung}"
