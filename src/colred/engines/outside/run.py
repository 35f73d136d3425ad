"""Runs an outside solver on a `Problem`, and puts its claim in our terms."""

import math
import time
import warnings
from dataclasses import dataclass, replace
from fractions import Fraction

from colred.engines.outside.floats import cost_scale, to_floats
from colred.engines.outside.job import Claim, Options
from colred.engines.outside.process import SolverProcess
from colred.engines.outside.solvers import Solver
from colred.model import CheckError, ColredWarning, InputError, Number, Point, Problem, Status
from colred.model.stop import Stop

_SEEDS = 2_000_000_000
"""All the solvers take a seed below this."""
_POLL_SECONDS = 0.02
_GRACE_SECONDS = 0.3
"""How long a solver may overstay its own time limit."""


@dataclass(frozen=True, slots=True)
class OutsideAnswer:
    """A solver's claim, unchecked."""

    status: Status
    """As in a `Result`: `FEASIBLE` is a solution of a problem whose objective is constant."""
    point: tuple[float, ...] | None = None
    """The best point, in variable order. `UNBOUNDED` comes with one too."""
    bound: Fraction | None = None
    """The bound on the objective, offset included, where it is finite."""
    nodes: int = 0
    seconds: float = 0.0
    """Without the time to start the process."""


class OutsideRun:
    """One solve to a gap of 0, which goes on while the caller does other things.

    Raises `InputError` if the solver cannot hold the model, and `CheckError` if it gives up, as it
    may on numerical trouble.
    """

    def __init__(self, problem: Problem, solver: Solver) -> None:
        self._problem, self._solver = problem, solver
        self._scale = cost_scale(problem, solver)
        self._model, self.rounded = to_floats(problem, solver, self._scale)
        self.answer = OutsideAnswer(Status.LIMIT)
        self.is_over = False
        self._started: float | None = None

    def start(
        self,
        process: SolverProcess,
        options: Options,
        point: Point | None = None,
        cutoff: Number | None = None,
    ) -> None:
        """`point` is a solution to improve on, and `cutoff` a value that others must beat."""
        self._process, self._seconds, size = process, options.seconds, len(self._problem.variables)
        if options.priorities is not None and len(options.priorities) != size:
            raise InputError(f"there are {len(options.priorities)} priorities for {size} variables")
        if self._model is None:
            self._take(Claim("infeasible"), True)
        elif not size:
            self._take(Claim("optimal", (), 0.0), True)
        else:
            fits = point is not None and all(-(2**53) < value < 2**53 for value in point)
            start = [x if isinstance(x, int) else float(x) for x in point or ()] if fits else None
            limit = None if cutoff is None else float((cutoff - self._problem.offset) * self._scale)
            options = options._replace(seed=options.seed % _SEEDS, start=start, cutoff=limit)
            process.send((self._model, options))

    def poll(self, timeout: float = 0) -> None:
        """Bring `answer` up to date."""
        title = self._solver.title
        for kind, content in () if self.is_over else self._process.receive(timeout):
            if kind == "started":
                self._started = time.monotonic()
            elif kind == "news":
                point = self.answer.point if content.point is None else content.point
                nodes = max(content.nodes, self.answer.nodes)
                self._take(content._replace(point=point, nodes=nodes), False)
            elif kind == "done":
                self._take(content[0], True, content[1])
                break
            elif kind != "ready":
                self.is_over = True
                if kind == "refused":
                    raise InputError(content)
                raise CheckError(f"{title} gave no answer: {content}")

    def _take(self, claim: Claim, is_last: bool, seconds: float = 0.0) -> None:
        self.is_over, problem = is_last, self._problem
        status = Status(claim.verdict)
        if status is Status.OPTIMAL and not problem.objective:
            status = Status.FEASIBLE
        point, bound = claim.point, None
        if status is Status.INFEASIBLE or (point and not all(map(math.isfinite, point))):
            point = None
        if point is None and claim.verdict == "optimal":
            title = self._solver.title
            raise CheckError(f"{title} claimed an optimum, but gave no finite point")
        if status is not Status.INFEASIBLE and claim.bound is not None and abs(claim.bound) < 1e20:
            bound = Fraction(claim.bound) / self._scale + problem.offset
        kept = None if point is None else tuple(point)
        self.answer = OutsideAnswer(status, kept, bound, claim.nodes, seconds)

    def finish(self, stop: Stop) -> OutsideAnswer:
        """Wait for the end. The process is killed on `stop`, or soon after its time limit."""
        try:
            while not self.is_over and not stop():
                self.poll(_POLL_SECONDS)
                if self._started and not self.is_over:
                    self.answer = replace(self.answer, seconds=time.monotonic() - self._started)
                    if self.answer.seconds > self._seconds + _GRACE_SECONDS:
                        break
        finally:
            if not self.is_over:
                self._process.close()
        return self.answer


def start_outside(problem: Problem, process: SolverProcess, options: Options) -> OutsideRun:
    """A run for a user who chose the solver, and so should hear what it cannot hold."""
    run = OutsideRun(problem, process.solver)
    if run.rounded:
        message = f"{process.solver.title} works in doubles, which round {run.rounded}"
        warnings.warn(f"{message}: it solves a slightly different model", ColredWarning, 2)
    run.start(process, options)
    return run
