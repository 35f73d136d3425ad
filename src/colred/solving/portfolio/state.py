"""What is known so far: the best solution, a bound, and who proved it."""

import math
import time
from collections.abc import Sequence
from typing import Any, NamedTuple

from colred.model import (
    CheckError,
    InputError,
    Number,
    Point,
    Problem,
    Proof,
    Result,
    Status,
    require_solution,
)
from colred.model.intervals import box_range, clamp, divide
from colred.model.numbers import format_number, normal
from colred.model.record import number_from_record, number_to_record
from colred.presolve import Presolved
from colred.solving.portfolio import features
from colred.solving.portfolio.log import Log
from colred.solving.running import Runner


class Source(NamedTuple):
    """The engine behind a claim, and how the claim is known."""

    engine: str
    proof: Proof = Proof.EXACT


PRESOLVE = Source("presolve")
TREE = Source("tree")
ENUMERATE = Source("enumerate", Proof.EXHAUSTIVE)

_WIDEST_GAP = 10**6


class SolveState:
    """Points are in the user's variables. Values are minimised, so a maximum is negated."""

    def __init__(self, problem: Problem, runner: Runner, log: Log) -> None:
        self.problem, self._runner, self._log = problem, runner, log
        self.sign = -1 if problem.maximize else 1
        self.point: Point | None = None
        self.value: Number | None = None
        self.bound: Number | None = None
        self.bound_source = PRESOLVE
        self.engine = PRESOLVE.engine
        self.is_over = False
        self.claim: Source | None = None
        """An outside solver says that nothing is better than `point`; a better one refutes it."""
        self._proof_end = math.inf
        self._ray: Point | None = None
        self._grid: tuple[Number, Number] | None = None
        if saved := runner.notes.get("standing"):
            self._resume(saved)

    def seconds_left(self) -> float:
        """Until the answer stands: proven, or claimed and not proven in time."""
        return 0 if self.is_over else self._proof_end - time.monotonic()

    def is_better(self, value: Number) -> bool:
        return self.value is None or value < self.value

    def gap(self, bound: Number) -> float | None:
        """From someone's bound to the best value, in parts of the gap that is proven."""
        if self.value is None or self.bound is None or self.value == self.bound:
            return None
        ratio = divide(self.value - self._rounded(bound), self.value - self.bound)
        return float(clamp(ratio, 0, _WIDEST_GAP))

    def point_in(self, forms: Sequence[Presolved]) -> Point | None:
        """The best point in the variables of the last of successive presolves, if it has one."""
        point = self.point
        for form in forms:
            point = None if point is None else form.image(point)
        return point

    def use_objective(self, presolved: Problem) -> None:
        """Take the bound that a presolved problem's box gives, and the grid of its values."""
        if presolved.objective and features.has_integer_objective(presolved):
            self._grid = presolved.offset, features.objective_step(presolved)
            if self.bound is not None:
                self.raise_bound(self.bound, self.bound_source, "rounding")
        least, _ = box_range(presolved, presolved.objective, presolved.offset)
        if least is not None:
            self.raise_bound(least, PRESOLVE)

    def offer(self, point: Point, engine: str, who: str = "") -> None:
        """Check a point against the user's model, and keep it if it is the best."""
        require_solution(self.problem, point)
        value = self.sign * self.problem.objective_value(point)
        if not self.is_better(value):
            return
        if self.bound is not None and value < self.bound:
            raise CheckError("a solution is better than the proven bound: a fault in colred")
        self.point, self.value, self.engine = point, value, engine
        self._log(f"solution {self._shown(value)} by {who or engine}")
        if self.claim is not None:
            self._log(f"that refutes the claim of {self.claim.engine}")
            self.claim, self._proof_end = None, math.inf
        self._changed()

    def raise_bound(self, bound: Number, source: Source, who: str = "") -> None:
        """No solution is better than both `bound` and the best one known."""
        bound = self._rounded(bound)
        if self.value is not None:
            bound = min(bound, self.value)
        if self.bound is None or bound > self.bound:
            self.bound, self.bound_source = bound, source
            self.engine = self.engine if source == PRESOLVE else source.engine
            if self.problem.objective:
                self._log(f"bound {self._shown(bound)} by {who or source.engine}")
            self._changed()

    def hold_claim(self, source: Source, seconds: float) -> None:
        self.claim, self._proof_end = source, time.monotonic() + seconds

    def close(self, source: Source, who: str = "") -> None:
        """No solution is better than the best one known; with none known, there is none."""
        if not self.is_over:
            self.bound, self.bound_source, self.engine = self.value, source, source.engine
            self.is_over = True
            self._log(f"settled by {who or source.engine}")

    def close_unbounded(self, who: str) -> None:
        """The relaxation is unbounded. With rational data and a solution, so is the problem."""
        from colred.solving.rays import improving_ray

        self._ray = improving_ray(self.problem, self._runner.stop)
        self.bound, self.bound_source, self.is_over = None, PRESOLVE, True
        self._log(f"unbounded by {who}")

    def result(self) -> Result:
        names, status = self.problem.names, self._status()
        has_bound = bool(self.problem.objective) and self.bound is not None
        proof = Proof.EXACT if status is Status.FEASIBLE else self.bound_source.proof
        return Result(
            status=status,
            objective=None if self._ray is not None else self._signed(self.value),
            bound=self._signed(self.bound) if has_bound else None,
            solution=None if self.point is None else dict(zip(names, self.point, strict=True)),
            ray=None if self._ray is None else dict(zip(names, self._ray, strict=True)),
            proof=proof if self.is_over else None,
            engine=self.engine,
        )

    def _status(self) -> Status:
        if not self.is_over:
            return Status.LIMIT
        if self.point is None:
            return Status.INFEASIBLE
        if self._ray is not None:
            return Status.UNBOUNDED
        return Status.OPTIMAL if self.problem.objective else Status.FEASIBLE

    def _signed(self, value: Number | None) -> Number | None:
        return None if value is None else self.sign * value

    def _rounded(self, bound: Number) -> Number:
        if self._grid is None:
            return bound
        origin, spacing = self._grid
        return normal(origin + math.ceil(divide(bound - origin, spacing)) * spacing)

    def _shown(self, value: Number) -> str:
        return format_number(self.sign * value) if self.problem.objective else "found"

    def _changed(self) -> None:
        self.is_over |= self.value is not None and self.value == self.bound
        self._runner.notes["standing"] = {
            "point": None if self.point is None else [*map(number_to_record, self.point)],
            "engine": self.engine,
            "bound": None if self.bound is None else number_to_record(self.bound),
            "bound_source": [self.bound_source.engine, self.bound_source.proof.value],
        }
        if self.problem.objective:
            self._runner.report(best=self._signed(self.value), bound=self._signed(self.bound))

    def _resume(self, saved: Any) -> None:
        try:
            if saved["point"] is not None:
                self.offer([*map(number_from_record, saved["point"])], str(saved["engine"]))
            if saved["bound"] is not None:
                engine, proof = saved["bound_source"]
                source = Source(str(engine), Proof(proof))
                self.raise_bound(number_from_record(saved["bound"]), source)
        except (KeyError, TypeError, ValueError, CheckError) as error:
            raise InputError(f"the checkpoint's best solution is damaged: {error}") from None
