"""An outside solver in a child process. Its points are checked, and its claims are doubted."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from colred.engines.outside.job import Options
from colred.engines.outside.solvers import Solver
from colred.model import CheckError, InputError, Number, Point, Proof, Status, StoppedError
from colred.model.intervals import magnitude
from colred.model.stop import Stop
from colred.presolve import Presolved, presolve
from colred.solving.portfolio import features, isolation, params, policy
from colred.solving.portfolio.context import Context
from colred.solving.portfolio.policy import History
from colred.solving.portfolio.question import restored
from colred.solving.portfolio.state import SolveState, Source
from colred.solving.portfolio.subsolver import Mode, Steps, Stepwise
from colred.solving.portfolio.task import until_stopped

if TYPE_CHECKING:
    from colred.engines.outside.process import SolverProcess
    from colred.engines.outside.run import OutsideAnswer, OutsideRun


class _GaveUpError(Exception):
    """The solver cannot hold the model, or has failed on it. The others go on."""


@contextmanager
def _giving_up() -> Iterator[None]:
    try:
        yield
    except (CheckError, InputError) as error:
        raise _GaveUpError(error) from None


class Outside(Stepwise):
    def __init__(
        self, context: Context, form: Presolved, state: SolveState, solver: Solver
    ) -> None:
        super().__init__()
        self.name, self.setup = solver.title, params.PROCESS_SETUP[solver.name]
        self._context, self._form, self._state, self._solver = context, form, state, solver
        self._forms: list[Presolved] = []
        self._model = state.problem
        self._is_trusted, self._step = True, Fraction(1)
        self._process: SolverProcess | None = None
        self._run: OutsideRun | None = None
        self._checked: tuple[float, ...] | None = None
        self._last: Point | None = None
        """That point in exact numbers, if it is a solution."""
        self._first_seconds = 0.0
        """What the first solve took, once a search for near ties has begun."""
        self._failure: Exception | None = None
        self._seconds = self._next_check = 0.0
        """Its own running time, and the value of that at which a point is checked next."""
        self._since: float | None = None
        self._mode = Mode.PROCESS
        self._is_called = False
        """Whether it has been given a core, so that its model is worth converting."""

    @property
    def mode(self) -> Mode:
        if self._mode is Mode.DONE:
            return Mode.DONE
        if self._state.claim is not None:  # until it is refuted, a second one adds nothing
            return Mode.WAITING
        return Mode.SERIAL if self._has_news() else self._mode

    def history(self) -> History:
        can_prove = self._is_trusted and self._context.takes_claims
        if first := self._first_seconds:
            forecast = policy.forecast(first, self._seconds - first)
            return History("outside", forecast, can_prove=can_prove)
        bound = None if self._run is None else self._run.answer.bound
        if bound is None or not can_prove or self._seconds < self.setup + params.ROOT_SECONDS:
            return History("outside", can_prove=can_prove)
        # Less its tolerance, or a bound that is on the grid would be rounded past it.
        least = (-bound if self._model.maximize else bound) - self._step / params.BIG_FACTOR
        return History("outside", gap=self._state.gap(least))

    def let_run(self, may_run: bool) -> None:
        now = time.monotonic()
        self._seconds += 0 if self._since is None else now - self._since
        self._since = now if may_run else None
        self._is_called |= may_run
        if self._process is not None:
            self._process.pause(not may_run)

    def listen(self) -> float | None:
        if self._run is None:
            return params.POINT_DELAY
        nodes = self._run.answer.nodes
        try:
            self._run.poll()
        except (CheckError, InputError) as error:
            self._failure = error
        self._context.runner.add_nodes(max(self._run.answer.nodes - nodes, 0))
        self.let_run(self._since is not None)
        if not self._has_news():
            return None
        return 0 if self._run.is_over and not self._failure else params.POINT_DELAY

    def close(self) -> None:
        try:
            super().close()
        finally:
            if self._process is not None:
                self._process.close()
        if self._run and self._run.answer.point is not self._checked and not self._state.is_over:
            end = time.monotonic() + params.LAST_CHECK
            with suppress(StoppedError):
                work = partial(self._exact_point, self._run.answer)
                self._offer(until_stopped(work, lambda: time.monotonic() > end))

    def _has_news(self) -> bool:
        run = self._run
        if self._mode is not Mode.PROCESS:
            return False
        if run is None:
            return self._is_called
        is_new = run.answer.point is not self._checked
        return run.is_over or (is_new and self._seconds >= self._next_check)

    def _work(self) -> Steps[None]:
        self._mode = Mode.SERIAL
        try:
            if (run := (yield from self._prepare(self._load, 0))) is None:
                return
            answer = yield from self._solve(run, self._state.point_in(self._forms))
            if (yield from self._holds(answer)):
                seconds = policy.proof_seconds(self._seconds, self._context.runner.seconds)
                self._context.log(
                    f"{self.name} claims {answer.status}; {seconds:.2f} s go to a proof"
                )
                self._state.hold_claim(Source(self._solver.name, Proof.FLOATING_POINT), seconds)
            elif not self._state.is_over:
                self._context.log(f"{self.name} ends with {answer.status}, which is not taken")
        except _GaveUpError as error:
            self._context.log(f"{self.name} is out: {error}")

    def _load(self, stop: Stop) -> "OutsideRun | None":
        """The model as the user wrote it, unless presolve makes it fit for the solver."""
        from colred.engines.outside.run import OutsideRun

        problem = self._state.problem
        if self._solver.is_integral and not (
            features.is_pure(problem) and features.is_boxed(problem)
        ):
            if (boxed := presolve(self._form.problem, as_box=True, stop=stop)) is None:
                return None
            self._forms = [self._form, boxed]
        elif features.is_badly_scaled(problem):
            self._forms = [self._form]
        self._model = self._forms[-1].problem if self._forms else problem
        self._is_trusted = not features.is_badly_scaled(self._model)
        self._step = features.objective_step(self._model)
        with _giving_up():
            return OutsideRun(self._model, self._solver)

    def _solve(
        self, run: "OutsideRun", start: Point | None = None, cutoff: Number | None = None
    ) -> Steps["OutsideAnswer"]:
        from colred.engines.outside.process import SolverProcess

        settings, left = self._context.settings, self._context.runner.seconds_left()
        self._process = self._process or SolverProcess(self._solver)
        options = Options(
            # A solver that has been paused expects another pause, and would give up that early.
            deadline=math.inf if left is None else time.monotonic() + 2 * left,
            threads=1,
            seed=settings.seed,
            node_limit=settings.node_limit,
        )
        with _giving_up():
            run.start(self._process, options, start, cutoff)
        self._run, self._checked, self._last = run, None, None
        while not run.is_over or run.answer.point is not self._checked:
            self._mode = Mode.PROCESS
            yield
            self._mode, answer, began = Mode.SERIAL, run.answer, time.monotonic()
            self._last = yield from self._prepare(partial(self._exact_point, answer), 0)
            self._offer(self._last)
            self._checked = answer.point
            self._next_check = self._seconds + params.CHECK_RATIO * (time.monotonic() - began)
        if self._failure is not None:
            raise _GaveUpError(self._failure)
        return run.answer

    def _exact_point(self, answer: "OutsideAnswer", stop: Stop) -> Point | None:
        from colred.reformulation.repair import exact_point

        if answer.point is None:
            return None
        try:
            return exact_point(self._model, answer.point[: len(self._model.variables)], stop)
        except CheckError as error:
            self._context.log(f"{self.name} gave a wrong point: {error}")
            return None

    def _offer(self, point: Point | None) -> None:
        if point is not None:
            self._state.offer(restored(self._forms, point), self._solver.name, self.name)

    def _holds(self, answer: "OutsideAnswer") -> Steps[bool]:
        """Take a claim only if the solver can tell, and nothing known exactly speaks against it."""
        state, model = self._state, self._model
        if answer.status is Status.UNBOUNDED and state.point is not None:
            with suppress(CheckError):
                state.close_unbounded(self.name)
        if state.is_over or not (self._is_trusted and self._context.takes_claims):
            return False
        if answer.status is not Status.OPTIMAL:
            return answer.status is Status.INFEASIBLE and state.point is None
        if self._last is None or state.value is None or answer.bound is None:
            return False
        best = state.value * (-1 if model.maximize else 1)
        if not features.agrees(model, best, answer.bound):
            return False
        if features.can_tell_optimum(model, best, is_exact=self._solver.is_integral):
            is_near = 4 * magnitude(best - answer.bound) <= features.objective_step(model)
            if is_near or not features.has_integer_objective(model):
                return True
        return not self._solver.is_integral and (yield from self._is_isolated(self._last))

    def _is_isolated(self, point: Point) -> Steps[bool]:
        from colred.engines.outside.run import OutsideRun

        state, model, excluded = self._state, self._model, [point]
        self._first_seconds, sign = self._seconds, -1 if model.maximize else 1

        def load(stop: Stop) -> OutsideRun | None:
            others = isolation.excluding(model, excluded)
            with _giving_up():
                return None if others is None else OutsideRun(others, self._solver)

        while (run := (yield from self._prepare(load, 0))) and state.value is not None:
            self._context.log(f"{self.name} looks for another solution next to the best")
            cutoff = state.value + isolation.margin(model, sign * state.value)
            answer = yield from self._solve(run, cutoff=cutoff)
            is_solved = answer.status is Status.OPTIMAL and answer.bound is not None
            if answer.status is Status.INFEASIBLE or (is_solved and (answer.bound or 0) >= cutoff):
                return self._has_seen_the_best(excluded)
            if not is_solved or self._last is None:
                break
            excluded.append(self._last)
            self._is_trusted = len(excluded) <= params.FEW_NEAR_TIES
        return False

    def _has_seen_the_best(self, excluded: list[Point]) -> bool:
        """If not, it has overlooked a solution that is known."""
        sign = -1 if self._model.maximize else 1
        return self._state.value in [sign * self._model.objective_value(x) for x in excluded]
