"""What all the subsolvers of one solve share."""

import warnings
from typing import TYPE_CHECKING

from colred.model import ColredWarning, Problem
from colred.solving.portfolio import params
from colred.solving.portfolio.log import Log
from colred.solving.running import Runner
from colred.solving.settings import Settings

if TYPE_CHECKING:
    from colred.solving.portfolio.subsolver import Subsolver


class Context:
    def __init__(self, settings: Settings, runner: Runner, log: Log) -> None:
        self.settings, self.runner, self.log = settings, runner, log
        self.subsolvers: list[Subsolver] = []
        """The one list. A subsolver that opens a question adds its workers to it."""
        self.winners: dict[str, str] = {}
        """For each sort of question, the name of the subsolver that answered the last one."""
        self._has_warned = False

    @property
    def is_repeatable(self) -> bool:
        """Whether work is counted and not timed, so that one seed gives one run."""
        settings = self.settings
        is_alone = self.runner.threads == 1 and settings.cluster is None
        return is_alone and settings.engine in ("tree", "enumerate")

    @property
    def takes_guests(self) -> bool:
        """Whether searches may join that belong to neither engine, and heed no limit on nodes."""
        return self.settings.engine == "auto" and self.settings.node_limit is None

    @property
    def takes_claims(self) -> bool:
        """An outside solver's work can be neither saved nor shared out, so a long run proves."""
        settings = self.settings
        return not settings.require_proof and settings.checkpoint is settings.cluster is None

    def presolves_congruences(self) -> bool:
        """A checkpoint knows a search by its presolved model, so an older one skips this rule."""
        runner = self.runner
        return bool(runner.notes.setdefault("congruences", not runner.has_searches))

    def warn_of_fallback(self, reason: str) -> None:
        if self.settings.engine == "enumerate" and not self._has_warned:
            self._has_warned = True
            message = f"the tree engine takes over from the enumerate engine: {reason}"
            warnings.warn(message, ColredWarning, stacklevel=2)


def dense_setup(problem: Problem) -> float:
    n = sum(v.lower is None or v.lower != v.upper for v in problem.variables)
    return params.DENSE_SETUP * n * n * (n + len(problem.rows))


def counted_setup(problem: Problem) -> float:
    n = len(problem.variables)
    return params.COUNTED_SETUP * n * (n + len(problem.rows))
