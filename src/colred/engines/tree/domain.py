"""The bounded, tightened region that a tree searches."""

from colred.engines.tree.region import Region
from colred.engines.tree.tighten import tighten
from colred.engines.tree.unbounded import Confinement, Recession
from colred.model import Number, Problem
from colred.model.stop import Stop, never
from colred.proof.writer import Line


class Domain:
    """The points of a problem that beat the objective value `cutoff`.

    The objective must be constant or bounded on them, without integrality.
    """

    def __init__(
        self,
        problem: Problem,
        cutoff: Number | None,
        stop: Stop = never,
        recession: Recession | None = None,
    ) -> None:
        self.cutoff = cutoff
        self.cuts: list[Line] = []
        region = self.region = Region(problem)
        self.cost_limit: Line | None = None
        if cutoff is not None:
            self.cost_limit = Line(region.forms[region.cost], -1, region.cost_limit(cutoff), "asm")
            region.impose(region.cost, -1, self.cost_limit)
        tighten(region)
        self.confinement = Confinement(region, recession, stop)

    def with_cuts(self, stop: Stop) -> "Domain":
        """A copy with cuts that raise the least cost; the domain itself if none is found."""
        from colred.engines.tree.cuts import find_cuts

        copy = Domain(self.region.problem, self.cutoff, stop, self.confinement.recession)
        copy.add_cuts(find_cuts(copy.region, copy.confinement.unpinned, stop))
        return copy if copy.cuts else self

    def add_cuts(self, cuts: list[Line]) -> None:
        self.cuts += cuts
        for cut in cuts:
            self.region.impose(self.region.add_form(cut.terms), 1, cut)
