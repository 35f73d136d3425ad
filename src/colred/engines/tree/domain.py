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
        region = self.region = Region(problem)
        self.cost_limit: Line | None = None
        if cutoff is not None:
            self.cost_limit = Line(region.forms[region.cost], -1, region.cost_limit(cutoff), "asm")
            region.impose(region.cost, -1, self.cost_limit)
        tighten(region)
        self.confinement = Confinement(region, recession, stop)
