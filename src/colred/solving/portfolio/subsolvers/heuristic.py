"""The base of the searches for a first solution, which start from the enumeration's basis."""

from typing import TYPE_CHECKING

from colred.presolve import Presolved
from colred.solving.portfolio import params
from colred.solving.portfolio.context import Context
from colred.solving.portfolio.question import Question
from colred.solving.portfolio.state import ENUMERATE
from colred.solving.portfolio.subsolvers.searching import Searching

if TYPE_CHECKING:
    from colred.engines.enumerate import EnumerationSearch


class Heuristic(Searching):
    source = ENUMERATE

    def __init__(
        self,
        context: Context,
        question: Question,
        form: Presolved | None,
        base: "EnumerationSearch",
        *,
        is_thin: bool,
    ) -> None:
        super().__init__(context, question, form)
        self._base, self.is_thin = base, is_thin
        if not (is_thin or question.is_part):
            self.setup += params.HEURISTIC_DELAY
