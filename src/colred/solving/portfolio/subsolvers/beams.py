"""Beam search for a first solution. Its failure proves nothing."""

from functools import partial

from colred.solving.portfolio import params
from colred.solving.portfolio.context import counted_setup
from colred.solving.portfolio.policy import Forecast, History
from colred.solving.portfolio.subsolver import Steps
from colred.solving.portfolio.subsolvers.heuristic import Heuristic

LABEL = "beams"


class Beams(Heuristic):
    kind = "beams"
    setup = params.BEAMS_SETUP

    def history(self) -> History:
        return (
            super().history()._replace(forecast=Forecast(left) if (left := self._left()) else None)
        )

    def _work(self) -> Steps[None]:
        from colred.engines.enumerate import NotEnumerableError

        if not self._runner.knows(self.problem, LABEL):
            build = partial(self._base.beams, self._settings.seed)
            try:
                built = yield from self._prepare(build, counted_setup(self.problem))
            except NotEnumerableError as error:
                self._context.log(f"{self.name} does not apply: {error}")
                return
            self._runner.search(self.problem, LABEL, lambda: built)
        while left := self._left():
            yield from self._search(LABEL, most=left)
        while True:
            yield from self._search(LABEL)

    def _left(self) -> float:
        """Of the opening, in which most dives that succeed at all do so."""
        size = min(1.0, self._base.dimension / params.BEAMS_DIMENSION)
        opening = params.BEAMS_OPENING * size**params.BEAMS_EXPONENT
        if not self.is_thin or opening <= self.setup:
            return 0
        return max(opening - self._used(self._totals(LABEL)), 0)
