"""The bounded, tightened region that a tree searches."""

import math
from collections.abc import Generator

from colred.engines.tree.levels import Level
from colred.engines.tree.region import Region
from colred.engines.tree.tighten import tighten
from colred.engines.tree.unbounded import Confinement, Recession
from colred.model import Number, Problem
from colred.model.stop import Stop, never
from colred.model.work import charge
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
        charge(2e-5 * len(region.forms) + 2e-6 * sum(map(len, region.forms)))
        tighten(region, stop)
        self.confinement = Confinement(region, recession, stop)

    def limit_for(self, objective: Number | None) -> Level:
        """The limit on the cost of a point of the domain that is to beat an objective value."""
        region = self.region
        widest = line.side if (line := region.upper[region.cost]) else math.inf
        if objective is None or not region.problem.objective:
            return widest
        return min(widest, region.cost_limit(objective))

    def excludes(self, floor: Level, objective: Number | None) -> bool:
        """Whether no point that costs at least `floor` beats an objective value."""
        region = self.region
        if objective is None or floor == math.inf:
            return floor == math.inf
        limit = region.cost_limit(objective)
        return floor > limit if region.integral[region.cost] else floor >= limit

    def with_cuts(self, stop: Stop) -> Generator[None, None, "Domain"]:
        """A copy with cuts that raise the least cost; the domain itself if none is found."""
        from colred.engines.tree.cuts import find_cuts

        copy = Domain(self.region.problem, self.cutoff, stop, self.confinement.recession)
        copy.add_cuts((yield from find_cuts(copy.region, copy.confinement.unpinned, stop)))
        return copy if copy.cuts else self

    def add_cuts(self, cuts: list[Line]) -> None:
        self.cuts += cuts
        for cut in cuts:
            self.region.impose(self.region.add_form(cut.terms), 1, cut)
