"""A search over the objective's value, as a sequence of feasibility problems.

Each asks for a point whose value lies in a window that starts at the proven bound. The window is
a thin row, so presolve and a new reduction see the shape that it gives the region. Windows
double while they are empty, and never pass the middle of the gap to the best solution.
"""

import math
from dataclasses import replace
from functools import partial

from colred.engines.search import Goal
from colred.model import InputError, Number, Problem, Proof, Row, Status
from colred.model.intervals import box_range
from colred.model.numbers import format_number, normal
from colred.model.record import number_from_record, number_to_record
from colred.model.stop import Stop
from colred.model.work import WorkMeter
from colred.presolve import Presolved, presolve
from colred.solving.portfolio import features, params
from colred.solving.portfolio.context import Context, counted_setup, dense_setup
from colred.solving.portfolio.policy import History
from colred.solving.portfolio.question import Question, restored
from colred.solving.portfolio.state import PRESOLVE, SolveState, Source
from colred.solving.portfolio.subsolver import Mode, Steps, Stepwise
from colred.solving.portfolio.subsolvers.asking import ask
from colred.solving.running import Statistics

_MOST_DOUBLINGS = 1000


class Probing(Stepwise):
    name = "probing"

    def __init__(self, context: Context, form: Presolved, state: SolveState) -> None:
        super().__init__()
        self.setup = params.RELAXATION_SETUP * dense_setup(form.problem)
        self._context, self._forms, self._state = context, [form], state
        self._problem, self._cost = form.problem, counted_setup(form.problem)
        self._question: Question | None = None
        self._empty_windows, self._spacing = 0, normal(features.objective_step(form.problem))
        self._own_bound: Number | None = None
        """That of the relaxation, plus the widths of the empty windows since."""

    @property
    def mode(self) -> Mode:
        return Mode.WAITING if self._question and self._question.is_open else self._mode

    def history(self) -> History:
        return History("probing", gap=self._lag())

    def _lag(self) -> float | None:
        """Each window starts at the best bound, so that tells nothing of who is raising it."""
        gap = None if self._own_bound is None else self._state.gap(self._own_bound)
        return None if gap is None else max(gap, 1.0)

    def _work(self) -> Steps[None]:
        state = self._state
        if not (yield from self._find_grid()):
            if not state.is_over:
                yield from self._bound_by_lp()
            return
        if window := self._saved_window():
            yield from self._probe(*window)
        has_lp_bound = False
        while True:
            # The first window is at the bound of the box, where a sum of slacks often ends.
            if state.bound is None or (self._empty_windows and not has_lp_bound):
                if not (has_lp_bound := (yield from self._bound_by_lp())):
                    return
                yield
            else:
                yield from self._probe(state.bound, self._window_end(state.bound))

    def _find_grid(self) -> Steps[bool]:
        """Windows need an objective whose values are discrete."""
        if not features.has_integer_objective(self._problem):
            boxed = yield from self._prepare(
                lambda stop: presolve(self._problem, as_box=True, stop=stop), self._cost
            )
            if boxed is None:
                self._state.close(PRESOLVE)
                return False
            if not features.has_integer_objective(boxed.problem):
                self._context.warn_of_fallback("the objective has continuous variables")
                return False
            self._forms.append(boxed)
            self._problem = boxed.problem
            self._spacing = normal(features.objective_step(boxed.problem))
            self._state.use_objective(boxed.problem)
        return True

    def _bound_by_lp(self) -> Steps[bool]:
        """Whether the relaxation has an optimum."""

        def solve(stop: Stop) -> tuple[Status, Number | None]:
            from colred.lp import solve_lp

            relaxed = solve_lp(self._problem, stop)
            return relaxed.status, relaxed.value

        status, value = yield from self._prepare(solve, self._cost)
        if value is not None:
            self._own_bound = value if self._own_bound is None else max(value, self._own_bound)
            self._state.raise_bound(value, PRESOLVE, "the relaxation")
        elif status is Status.INFEASIBLE:
            self._state.close(PRESOLVE, "the relaxation")
        return value is not None

    def _window_end(self, low: Number) -> Number:
        # The first two hold one value each. Later ones grow faster, to cross any gap soon.
        doublings = max(0, self._empty_windows - 1)
        steps: int = 2 ** min(doublings + max(0, doublings - 6) ** 2, _MOST_DOUBLINGS) - 1
        if (value := self._state.value) is not None:
            steps = min(steps, ((value - low) // self._spacing - 1) // 2)
        return normal(low + max(0, steps) * self._spacing)

    def _is_useful(self, high: Number) -> bool:
        bound = self._state.bound
        return bound is not None and bound <= high and self._state.is_better(high)

    def _probe(self, low: Number, high: Number) -> Steps[None]:
        state, context = self._state, self._context
        basis = state.bound_source
        window = yield from self._prepare(partial(self._window, low, high), self._cost)
        if window is None:
            self._pass_over(low, high, PRESOLVE, basis, "presolve in a window")
        elif self._is_useful(high):
            form, problem = window

            def hear(statistics: Statistics, source: Source, name: str) -> None:
                if statistics.point is not None:
                    state.offer(
                        restored([*self._forms, form], statistics.point), source.engine, name
                    )
                elif statistics.finished:
                    self._pass_over(low, high, source, basis, name)

            ends = sorted([state.sign * low, state.sign * high])
            context.log("window from {} to {}".format(*map(format_number, ends)))
            context.runner.notes["window"] = [
                *map(number_to_record, (low, high, self._empty_windows))
            ]
            self._question = Question(
                problem, Goal.FIRST, hear, "in a window", True, partial(self._is_useful, high)
            )
            self._question.lag = self._lag
            ask(context, self._question)
        yield

    def _window(self, low: Number, high: Number, stop: Stop) -> tuple[Presolved, Problem] | None:
        problem, meter = self._problem, WorkMeter()
        row = Row("objective", problem.objective, low - problem.offset, high - problem.offset)
        asked = Problem(problem.variables, (*problem.rows, row))
        form = presolve(asked, bound_everything=features.has_big_m(problem), stop=stop)
        narrowed = None if form is None else _with_both_sides(form.problem, stop)
        self._budget.work += meter.work  # its exact programs can far outweigh the presolve
        return None if form is None or narrowed is None else (form, narrowed)

    def _pass_over(
        self, low: Number, high: Number, source: Source, basis: Source, who: str
    ) -> None:
        """The window began at a bound that `basis` proved, so it is no surer than that."""
        problem = self._problem
        self._empty_windows += 1
        own = low if self._own_bound is None else self._own_bound
        self._own_bound = own + high - low + self._spacing
        source = source if basis.proof is Proof.EXACT else basis
        _, most = box_range(problem, problem.objective, problem.offset)
        if most is not None and high >= most:
            self._state.close(source, who)
        else:
            self._state.raise_bound(high + self._spacing, source, who)

    def _saved_window(self) -> tuple[Number, Number] | None:
        """A resumed run asks the same question again, so that the work done on it counts."""
        if not (saved := self._context.runner.notes.get("window")):
            return None
        if not isinstance(saved, list) or len(saved) != 3:
            raise InputError("the checkpoint's objective window is damaged")
        low, high, empty = map(number_from_record, saved)
        self._empty_windows = min(max(0, int(empty)), _MOST_DOUBLINGS)
        bound = self._state.bound
        return (low, high) if bound is not None and low <= bound and self._is_useful(high) else None


def _with_both_sides(problem: Problem, stop: Stop) -> Problem | None:
    """Give one-sided rows the other side, where the window has pressed it close.

    Maximising the sum of several knapsacks confines each of them, which only an LP reveals.
    Returns `None` if the region is empty.
    """
    rows = list(problem.rows)
    open_rows = [i for i, row in enumerate(rows) if row.lower is None or row.upper is None]
    if not 2 <= len(open_rows) <= params.MOST_ROWS_TO_NARROW or features.has_big_m(problem):
        return problem
    open_rows = [i for i in open_rows if features.is_integral(problem, rows[i])]
    from colred.lp import ranges

    extremes = ranges(problem, [rows[i].terms for i in open_rows], stop)
    if extremes is None:
        return None
    for i, (low, high) in zip(open_rows, extremes, strict=True):
        if low is None or high is None:
            continue
        narrow = replace(rows[i], lower=math.ceil(low), upper=math.floor(high))
        if features.is_thin_knapsack(problem, narrow):
            rows[i] = narrow
    return replace(problem, rows=tuple(rows))
