"""Beam search for a first solution. Its failure proves nothing."""

from functools import partial
from typing import TYPE_CHECKING

from colred.presolve import Presolved
from colred.solving.portfolio import params
from colred.solving.portfolio.context import Context, counted_setup
from colred.solving.portfolio.policy import Forecast
from colred.solving.portfolio.question import Question
from colred.solving.portfolio.state import ENUMERATE
from colred.solving.portfolio.subsolver import Steps
from colred.solving.portfolio.subsolvers.searching import Searching

if TYPE_CHECKING:
    from colred.engines.enumerate import EnumerationSearch

LABEL = "beams"


class Beams(Searching):
    kind, source = "beams", ENUMERATE
    setup = params.BEAMS_SETUP

    def __init__(
        self,
        context: Context,
        question: Question,
        form: Presolved | None,
        base: "EnumerationSearch",
    ) -> None:
        super().__init__(context, question, form)
        self._base = base
        self._forecast = Forecast(left) if (left := self._left()) > self.setup else None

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
        while self._forecast and (left := self._left()) > 0:
            self._forecast = Forecast(left)
            yield from self._search(LABEL, most=left)
        self._forecast = None
        while True:
            yield from self._search(LABEL)

    def _left(self) -> float:
        """Of the opening, in which most dives that succeed at all do so."""
        size = min(1.0, self._base.dimension / params.BEAMS_DIMENSION)
        return params.BEAMS_OPENING * size**params.BEAMS_EXPONENT - self._used(self._totals(LABEL))
