"""Pruned enumeration with restarts, for a first solution. Its failure proves nothing."""

import math

from colred.solving.portfolio import params
from colred.solving.portfolio.policy import Forecast
from colred.solving.portfolio.subsolver import Steps
from colred.solving.portfolio.subsolvers.heuristic import Heuristic
from colred.solving.running import Statistics

LABEL = "trials"


class Trials(Heuristic):
    kind = "trials"

    def _work(self) -> Steps[None]:
        self._runner.search(self.problem, LABEL, lambda: self._base.trials(self._settings.seed))
        while True:
            self._forecast = self._by_the_trials(self._totals(LABEL))
            yield from self._search(LABEL)

    def _by_the_trials(self, totals: Statistics) -> Forecast | None:
        """Trials are independent, so the wait does not shrink with those that failed."""
        if not totals.expected_hits:
            return Forecast(math.inf) if totals.trials else None
        used = self._used(totals)
        mean = used / totals.expected_hits
        return Forecast(mean, max(used - params.TRIALS_SLACK * mean, 0), totals.expected_hits)
