"""What `analyze` found."""

from dataclasses import dataclass, field

from colred.analysis.widths import Width
from colred.files.atomic import FilePath
from colred.knapsack.theory.splits import Split
from colred.lattice.backbone import Backbone
from colred.model import Problem


@dataclass(frozen=True, slots=True, kw_only=True)
class Analysis:
    """Why a model is hard, or is not. Directions have one entry for each of its variables."""

    problem: Problem = field(repr=False)
    relaxation_is_empty: bool = False
    split: Split | None = None
    """A disjunction that proves infeasibility, confirmed by exact linear programs."""
    node_lower_bound: int | None = None
    """The nodes that branching on single variables needs, whatever its order."""
    sharper_node_bound: int | None = None
    """The same, by a count of leaves that is proven too and is often far above the paper's."""
    backbone: Backbone | None = None
    backbone_row: str | None = None
    """The name of the row whose coefficients, with fractions cleared, are pM + r."""
    thin_directions: tuple[Width, ...] = ()
    """The thinnest directions found, thinnest first."""
    widths_before: tuple[Width, ...] = field(default=(), repr=False)
    """Along the integer variables; an even sample if they are many."""
    widths_after: tuple[Width, ...] = field(default=(), repr=False)
    """Along the reformulation's integer variables, in order; the last ones if they are many."""
    direction: Width | None = None
    """Along the direction that was asked for."""
    estimated_seconds: float | None = None
    """The expected one-core time of a solve by enumeration, where that engine applies."""
    complete: bool = True
    """False if the time limit cut the analysis short."""
    reformulation_helps: bool | None = None
    """A judgement, not a proof; `None` if the time limit left it open."""
    advice: str = ""

    def to_json(self) -> dict[str, object]:
        """The object that `colred analyze --json` prints."""
        split, backbone = self.split, self.backbone
        return {
            "split": split and {"direction": list(split.direction), "k": split.k},
            "backbone": backbone
            and {"p": list(backbone.p), "M": backbone.M, "r": list(backbone.r)},
            "backbone_row": self.backbone_row,
            "node_lower_bound": self.node_lower_bound,
            "sharper_node_bound": self.sharper_node_bound,
            **(self.direction.to_json() if self.direction else {}),
            "variables": list(self.problem.names),
            "thin_directions": [width.to_json() for width in self.thin_directions],
            "relaxation_is_empty": self.relaxation_is_empty,
            "estimated_seconds": self.estimated_seconds,
            "complete": self.complete,
            "reformulation_helps": self.reformulation_helps,
            "advice": self.advice,
        }

    def plot(self, path: FilePath) -> None:
        """Draw the widths along a dive, and for two variables the region, as PNG, SVG or PDF."""
        from colred.analysis.picture import draw

        draw(self.problem, self.widths_before, self.widths_after, self.advice, path)
