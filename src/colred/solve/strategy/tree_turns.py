"""The tree engine on one problem, a turn at a time."""

import math
import time
from collections.abc import Callable
from typing import Any

from colred.engines.search import Goal, Search
from colred.model import Problem
from colred.solve.running import Runner, Tally
from colred.solve.settings import Settings

LONG_SHOT_SECONDS = 0.2
"""The patience with a tree that must not hold up the favourite."""


class TreeTurns:
    def __init__(self, problem: Problem, goal: Goal, runner: Runner, settings: Settings) -> None:
        self._problem, self._goal, self._runner, self._settings = problem, goal, runner, settings
        self._failures = 0

    def turn(self, seconds: float | None, *, patience: float, **options: Any) -> Tally:
        """A preparation that outlasts `patience` is given up, and gets more time next turn."""
        allowed = math.inf if seconds is None else max(seconds, patience * 3**self._failures)
        build = self._builder(allowed)
        tally = self._runner.run(
            self._problem, "tree", build, self._goal, seconds=seconds, **options
        )
        if not tally.kind:
            self._failures += 1
        return tally

    def _builder(self, allowed: float) -> Callable[[], Search]:
        def build() -> Search:
            from colred.engines.tree import prepare_tree

            # Processor time, so that a busy machine does not throw the preparation away.
            started = time.process_time()

            def stop() -> bool:
                return self._runner.stop() or time.process_time() - started > allowed

            settings = self._settings
            return prepare_tree(
                self._problem,
                self._goal,
                method=settings.method,
                reduction=settings.reduction,
                seed=settings.seed,
                stop=stop,
            )

        return build
