"""The tree engine on one problem, a turn at a time."""

import time
from collections.abc import Callable
from typing import Any

from colred.engines.search import Goal, Search
from colred.model import Problem
from colred.solve.running import Runner, Tally
from colred.solve.settings import Settings

_FIRST_PREPARATION_SECONDS = 1.0


class TreeTurns:
    def __init__(self, problem: Problem, goal: Goal, runner: Runner, settings: Settings) -> None:
        self._problem, self._goal, self._runner, self._settings = problem, goal, runner, settings
        self._patience = _FIRST_PREPARATION_SECONDS

    def turn(self, seconds: float | None, **options: Any) -> Tally:
        """If preparing the search takes too long it is given up, and gets more time next turn."""
        build = self._builder(seconds)
        tally = self._runner.run(
            self._problem, "tree", build, self._goal, seconds=seconds, **options
        )
        if not tally.kind:
            self._patience *= 3
        return tally

    def _builder(self, seconds: float | None) -> Callable[[], Search]:
        def build() -> Search:
            from colred.engines.tree import prepare_tree

            # Processor time, so that a busy machine does not throw the preparation away.
            started = time.process_time()

            def stop() -> bool:
                spent = time.process_time() - started
                return self._runner.stop() or (
                    seconds is not None and spent > max(seconds, self._patience)
                )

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
