"""Every solution of a system of congruences, where those are few."""

from collections import Counter
from typing import TYPE_CHECKING, cast

from colred.model import Problem, Proof
from colred.model.stop import Stop
from colred.solving.portfolio import policy
from colred.solving.portfolio.context import counted_setup
from colred.solving.portfolio.state import Source
from colred.solving.portfolio.subsolver import Steps
from colred.solving.portfolio.subsolvers.searching import Searching

if TYPE_CHECKING:
    from colred.engines.residues import ResidueSearch

_LABEL = "residues"


def may_have_congruences(problem: Problem) -> bool:
    """Whether there are several equations, and one holds a variable that no other does."""
    equations = [row.terms for row in problem.rows if row.is_equality]
    uses = Counter(j for terms in equations for j, _ in terms)
    return len(equations) > 1 and 1 in uses.values()


class Residues(Searching):
    kind, source = "residues", Source("enumerate", Proof.EXACT)

    @property
    def lister(self) -> str:
        return _LABEL

    def _work(self) -> Steps[None]:
        if self._totals(_LABEL).is_answer(self._question.goal):  # in an earlier process
            yield from self._search(_LABEL)
        if not self._runner.knows(self.problem, _LABEL):
            built = yield from self._prepare(self._build, counted_setup(self.problem))
            if built is None:
                return
            self._runner.search(self.problem, _LABEL, lambda: built)
        search = cast("ResidueSearch", self._runner.search(self.problem, _LABEL))
        while True:
            used = self._used(self._totals(_LABEL))
            self._forecast = policy.forecast(search.estimated_seconds, used)
            yield from self._search(_LABEL)

    def _build(self, stop: Stop) -> "ResidueSearch | None":
        from colred.engines.residues import prepare_residues

        return prepare_residues(self.problem)
