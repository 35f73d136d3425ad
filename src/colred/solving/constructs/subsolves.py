"""Several plain solves that the caller sees as one: one time limit, one line of progress."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from colred.model import Number, Problem, Proof, Result, Status, StoppedError
from colred.solving.interrupts import result_of
from colred.solving.running import Progress

_SECONDS_BETWEEN_REPORTS = 0.25
_BY_STRENGTH = (Proof.FLOATING_POINT, Proof.EXHAUSTIVE, Proof.EXACT)


class Subsolves:
    """Runs plain solves under the caller's options, and sums up what they did."""

    def __init__(self, solve: Callable[..., Result], options: Mapping[str, Any]) -> None:
        self._solve, self.options = solve, dict(options)
        self._started = self._reported = time.monotonic()
        limit = options.get("time_limit")
        self._deadline = math.inf if limit is None else self._started + limit
        self._is_cancelled = False
        self._nodes, self._engine, self._proof = 0, "presolve", Proof.EXACT
        self.known: dict[str, Number | None] = {}
        """Fields of `Progress` that hold for the whole run, in place of those of one solve."""
        self.interrupt: KeyboardInterrupt | None = None
        """Ctrl-C ends a solve as a limit does, and is raised again once the result is whole."""

    def run(
        self,
        problem: Problem,
        *,
        until: Callable[[Progress], bool] | None = None,
        proves: bool = True,
        **changes: Any,
    ) -> Result:
        """Solve the rows of `problem`. Unless it `proves` something, only its point is used."""

        def watch(progress: Progress) -> bool:
            return self._report(progress) or bool(until and until(progress))

        options = self.options | changes
        if self._deadline != math.inf:
            options["time_limit"] = max(0.0, self._deadline - time.monotonic())
        if until or options.get("progress"):
            options["progress"] = watch
        try:
            result = self._solve(replace(problem, conditions=()), **options)
        except KeyboardInterrupt as interrupt:
            self.interrupt = interrupt
            result = result_of(interrupt) or Result(status=Status.LIMIT)
        self._nodes += result.nodes
        if result.engine not in ("", "presolve"):
            self._engine = result.engine
        if proves and result.proof is not None:
            self._proof = min(self._proof, result.proof, key=_BY_STRENGTH.index)
        return result

    def stop(self) -> bool:
        """The `Stop` of the whole run."""
        if time.monotonic() - self._reported > _SECONDS_BETWEEN_REPORTS:
            self._report(Progress(phase="branching", seconds=0))
        return bool(self._is_cancelled or self.interrupt) or time.monotonic() >= self._deadline

    def poll(self) -> None:
        if self.stop():
            raise StoppedError

    def total(self, result: Result) -> Result:
        """`result`, with the work of all solves and the weakest of their proofs."""
        proof: Proof | None = self._proof
        if result.status is Status.LIMIT:
            proof = proof if proof is Proof.FLOATING_POINT and result.bound is not None else None
        elif result.solution is not None and result.count is None:
            proof = proof if result.status is Status.OPTIMAL else Proof.EXACT
        seconds = time.monotonic() - self._started
        return replace(result, proof=proof, engine=self._engine, nodes=self._nodes, seconds=seconds)

    def _report(self, progress: Progress) -> bool:
        self._reported = time.monotonic()
        if callback := self.options.get("progress"):
            known: dict[str, Any] = self.known
            seconds, nodes = self._reported - self._started, self._nodes + progress.nodes
            shown = replace(progress, seconds=seconds, nodes=nodes, **known)
            self._is_cancelled |= bool(callback(shown))
        return self._is_cancelled
