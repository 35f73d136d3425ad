"""What to do at one node, decided in rationals: prune it, take a point from it, or divide it."""

import math
from dataclasses import dataclass, field

from colred.engines.tree.levels import Bounds, Node, Sides
from colred.engines.tree.relaxation import Relaxation
from colred.model import Number, Point

_FEW_VALUES = 4
"""A range of fewer values is divided without first being narrowed."""


@dataclass(slots=True)
class Verdict:
    """Apart from `point` and `counted`, whatever the node holds of interest is in the children."""

    children: list[Node] = field(default_factory=list)
    """The most promising comes last."""
    point: Point | None = None
    form: int | None = None
    """The direction whose range the children divide."""
    gap: int | None = None
    """Without children: the direction's range lies between this integer and the next."""
    counted: int = 0


class Brancher:
    def __init__(self, relaxation: Relaxation, ordered: bool) -> None:
        """`ordered` fixes the last direction first; otherwise the most fractional is split."""
        self._relaxation, self._formulation, self._ordered = (
            relaxation,
            relaxation.formulation,
            ordered,
        )

    def examine(self, node: Node) -> Verdict:
        """For one point, or for better ones."""
        relaxation, formulation = self._relaxation, self._formulation
        if relaxation.is_too_costly(node.dual_bound):
            return Verdict()
        opened = self._open(node.bounds)
        if not opened or (self._ordered and not formulation.region.problem.objective):
            return self.enumerate(node, counts=False)
        cost, directions = formulation.cost, formulation.directions
        levels = relaxation.levels(node.bounds, cost, 1, [*directions, cost])
        if levels is None or relaxation.is_too_costly(levels[-1]):
            return Verdict()
        node = Node(node.bounds, max(node.dual_bound, levels.pop()))
        at = dict(zip(directions, levels, strict=True))
        form = max(opened, key=lambda form: min(at[form] % 1, -at[form] % 1))
        if not at[form] % 1:  # the node is tried again, against the new point
            return Verdict([node], relaxation.point([*map(int, levels)]))
        if self._ordered:
            form = opened[-1]
            return _around(node, form, formulation.sides(node.bounds, form), round(at[form]))
        (low, high), below = formulation.sides(node.bounds, form), math.floor(at[form])
        parts: list[Sides] = [(low, below), (below + 1, high)]
        return _divided(node, form, parts if 2 * (at[form] % 1) > 1 else parts[::-1])

    def enumerate(self, node: Node, counts: bool) -> Verdict:
        """By the range of the last open direction. If it is the only one, that may be counted."""
        formulation, opened = self._formulation, self._open(node.bounds)
        if not opened:
            levels = [int(formulation.sides(node.bounds, f)[0]) for f in formulation.directions]
            return Verdict(point=self._leaf(node.bounds, levels))
        form = opened[-1]
        counts = counts and len(opened) == 1 and formulation.rank == formulation.lattice.size
        low, high = formulation.sides(node.bounds, form)
        if counts or isinstance(low, float) or isinstance(high, float) or high - low >= _FEW_VALUES:
            if (extent := self._relaxation.extent(node.bounds, form)) is None:
                return Verdict()
            low, high = math.ceil(extent[0]), math.floor(extent[1])
        if low > high:
            return Verdict(form=form, gap=int(high))
        if counts:
            return Verdict(counted=int(high - low + 1))
        return _around(node, form, (low, high), int(low + high) // 2)

    def _leaf(self, bounds: Bounds, levels: list[int]) -> Point | None:
        """The node may also bound variables, and then share its directions with another."""
        for form, (low, high) in bounds.items():
            level: Number = sum(a * levels[k] for k, a in self._formulation.rows[form].items())
            if not low <= level <= high:
                return None
        return self._relaxation.point(levels)

    def _open(self, bounds: Bounds) -> list[int]:
        sides = self._formulation.sides
        return [
            f for f in self._formulation.directions if sides(bounds, f)[0] != sides(bounds, f)[1]
        ]


def _around(node: Node, form: int, sides: Sides, middle: int) -> Verdict:
    low, high = sides
    return _divided(node, form, [(low, middle - 1), (middle + 1, high), (middle, middle)])


def _divided(node: Node, form: int, parts: list[Sides]) -> Verdict:
    children = [Node({**node.bounds, form: p}, node.dual_bound) for p in parts if p[0] <= p[1]]
    return Verdict(children, form=form)
