"""What is known so far: the best solution, a bound, and who proved it."""

import math
from dataclasses import dataclass
from typing import Any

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
from colred.model.intervals import divide
from colred.model.numbers import normal
from colred.model.record import number_from_record, number_to_record
from colred.solving.running import Runner


@dataclass(frozen=True, slots=True)
class Source:
    """The engine behind a claim, and how the claim is known."""

    engine: str
    proof: Proof = Proof.EXACT


PRESOLVE = Source("presolve")
TREE = Source("tree")
ENUMERATE = Source("enumerate", Proof.EXHAUSTIVE)


class SolveState:
    """Points are in the user's variables. Values are minimised, so a maximum is negated."""

    def __init__(self, problem: Problem, runner: Runner) -> None:
        self.problem, self._runner = problem, runner
        self.sign = -1 if problem.maximize else 1
        self.point: Point | None = None
        self.value: Number | None = None
        self.bound: Number | None = None
        self.bound_source = PRESOLVE
        self.engine = PRESOLVE.engine
        self.is_over = False
        self.outside_nodes = 0
        self._ray: Point | None = None
        self._grid: tuple[Number, Number] | None = None
        if saved := runner.notes.get("standing"):
            self._resume(saved)

    def use_grid(self, origin: Number, spacing: Number) -> None:
        """The optimum is `origin` plus a multiple of `spacing`, so bounds may be rounded up."""
        self._grid = origin, spacing
        if self.bound is not None:
            self.raise_bound(self.bound, self.bound_source)

    def offer(self, point: Point, engine: str) -> None:
        """Check a point against the user's model, and keep it if it is the best."""
        require_solution(self.problem, point)
        value = self.sign * self.problem.objective_value(point)
        if self.value is not None and value >= self.value:
            return
        if self.bound is not None and value < self.bound:
            raise CheckError("a solution is better than the proven bound: a fault in colred")
        self.point, self.value, self.engine = point, value, engine
        self._changed()

    def raise_bound(self, bound: Number, source: Source) -> None:
        """No solution is better than both `bound` and the best one known."""
        if self._grid is not None:
            origin, spacing = self._grid
            bound = normal(origin + math.ceil(divide(bound - origin, spacing)) * spacing)
        if self.value is not None:
            bound = min(bound, self.value)
        if self.bound is None or bound > self.bound:
            self.bound, self.bound_source = bound, source
            self.engine = self.engine if source == PRESOLVE else source.engine
            self._changed()

    def close(self, source: Source) -> None:
        """No solution is better than the best one known; with none known, there is none."""
        if not self.is_over:
            self.bound, self.bound_source, self.engine = self.value, source, source.engine
            self.is_over = True

    def close_unbounded(self) -> None:
        """The relaxation is unbounded. With rational data and a solution, so is the problem."""
        from colred.solving.rays import improving_ray

        self._ray = improving_ray(self.problem, self._runner.stop)
        self.bound, self.bound_source, self.is_over = None, PRESOLVE, True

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
            nodes=self.outside_nodes,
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
