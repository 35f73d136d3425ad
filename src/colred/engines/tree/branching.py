"""What to do at one node: prune it, take a point from it, or choose how to divide it."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from colred.engines.tree.pseudocosts import Pseudocosts
from colred.engines.tree.relaxation import Bounds, Level, Minimum, Relaxation
from colred.model import Number, Point
from colred.model.problem import evaluate

_MOST_ILLUSIONS = 20
"""How often floating point may see a point that is none, before exact arithmetic takes over."""


class Node(NamedTuple):
    bounds: Bounds
    floor: Level = -math.inf
    """A proven lower bound on the level of the cost."""
    parent: tuple[int, float, float] | None = None
    """The direction that was branched on, the signed distance, and the cost before."""


@dataclass(slots=True)
class Verdict:
    """Apart from `point`, whatever the node holds of interest lies in the children."""

    children: list[Node] = field(default_factory=list)
    """The most promising comes last."""
    point: Point | None = None
    form: int | None = None
    """The direction whose range the children divide."""
    gap: int | None = None
    """Without children: the direction's range lies between this integer and the next."""


class Brancher:
    def __init__(self, relaxation: Relaxation, *, ordered: bool, optimise: bool) -> None:
        """`ordered` fixes the last direction first; otherwise pseudocosts choose."""
        self.relaxation, self.ordered, self.optimise = relaxation, ordered, optimise
        self.fix_by_costs = True
        self._cost = relaxation.region.cost
        self._strict = not relaxation.region.integral[self._cost]
        self._backwards = relaxation.directions[::-1]
        self._is_direction = set(relaxation.directions)
        self._pseudocosts = Pseudocosts(relaxation, optimise)
        self._illusions = 0
        self._own_limit = relaxation.base[self._cost][1]

    def forget_points(self) -> None:
        self.relaxation.limit_cost(self._own_limit)

    def require_better(self, objective: Number) -> None:
        relaxation = self.relaxation
        limit = relaxation.region.cost_limit(objective) - relaxation.shifts[self._cost]
        if limit < relaxation.base[self._cost][1]:
            relaxation.limit_cost(limit)

    def is_too_costly(self, level: Level) -> bool:
        relaxation = self.relaxation
        limit = relaxation.float_limit if type(level) is float else relaxation.base[self._cost][1]
        return level >= limit if self._strict else level > limit

    def examine(self, node: Node) -> Verdict:
        if self.is_too_costly(node.floor):
            return Verdict()
        self.relaxation.load(node.bounds)
        if self.ordered and not self.optimise:
            return self._divide_range(node)
        minimum = self._minimise_cost()
        if minimum is None:
            return Verdict()
        estimate = minimum.estimate
        self._pseudocosts.learn(node.parent, estimate)
        if self.optimise:
            node = Node(self._fix_by_costs(node.bounds), max(node.floor, minimum.bound))
        relaxation = self.relaxation
        fractional = relaxation.fractional()
        if fractional and not self.ordered:
            return self._divide_at_fraction(node, fractional, estimate)
        form = self._last_open(node.bounds)
        if form is None:
            return self._leaf(node)
        (level,) = relaxation.levels([form])
        if self.optimise and not fractional:
            point = self._point([round(y) for y in relaxation.levels(relaxation.directions)])
            if point is not None:
                return Verdict([node], point)  # the node is tried again, against the new point
        if self.optimise:
            return self._divide_around(node, form, self._range(node, form), round(level))
        return self._divide_range(node)

    def _minimise_cost(self) -> Minimum | None:
        """`None` if the node holds nothing that is cheap enough."""
        minimum = self.relaxation.minimise(self._cost, int(self.optimise))
        if minimum is None or not self.optimise:
            return minimum
        estimate, bound = minimum
        # Floating point can never show a tie, which is enough to prune a cost that is not integral.
        if isinstance(estimate, float) and not self.is_too_costly(bound):
            margin = 1e-7 + 1e-11 * abs(estimate)
            if self.is_too_costly(estimate + margin if self._strict else estimate - 0.01):
                minimum = self.relaxation.minimise_exactly(self._cost, 1)
        return None if minimum is None or self.is_too_costly(minimum.bound) else minimum

    def _range(self, node: Node, form: int) -> tuple[Level, Level]:
        return node.bounds.get(form) or self.relaxation.base[form]

    def _fix_by_costs(self, bounds: Bounds) -> Bounds:
        tighter = {}
        for form, steps in self.relaxation.excluded_steps() if self.fix_by_costs else ():
            if form in self._is_direction:
                low, high = bounds.get(form) or self.relaxation.base[form]
                tighter[form] = (low, low + steps - 1) if steps > 0 else (high + steps + 1, high)
        return {**bounds, **tighter} if tighter else bounds

    def _last_open(self, bounds: Bounds) -> int | None:
        base = self.relaxation.base
        for form in self._backwards:
            low, high = bounds.get(form) or base[form]
            if low != high:
                return form
        return None

    def _point(self, coordinates: list[int]) -> Point | None:
        """The point at these levels, if it exists and is cheap enough."""
        relaxation = self.relaxation
        point = relaxation.point(coordinates, self.optimise)
        if point is not None:
            cost = evaluate(relaxation.forms[self._cost], point) - relaxation.shifts[self._cost]
            if not self.is_too_costly(cost):
                return point
        if point is None:
            self._illusions += 1
            relaxation.exact_only |= self._illusions > _MOST_ILLUSIONS
        return None

    def _leaf(self, node: Node) -> Verdict:
        coordinates = [int(self._range(node, form)[0]) for form in self.relaxation.directions]
        return Verdict(point=self._point(coordinates))

    def _divide_range(self, node: Node) -> Verdict:
        form = self._last_open(node.bounds)
        if form is None:
            return self._leaf(node)
        low, high = self._range(node, form)
        if not self.ordered or form not in node.bounds:
            least = self.relaxation.minimise(form, 1)
            most = least and self.relaxation.minimise(form, -1)
            if least is None or most is None:
                return Verdict()
            low, high = max(low, math.ceil(least.bound)), min(high, math.floor(-most.bound))
            if low > high:
                return Verdict(form=form, gap=int(high))
        return self._divide_around(node, form, (low, high), int(low + high) // 2)

    def _divide_around(
        self, node: Node, form: int, sides: tuple[Level, Level], middle: int
    ) -> Verdict:
        low, high = sides
        middle = int(min(max(middle, low), high))
        parts = [(low, middle - 1), (middle + 1, high), (middle, middle)]
        children = [Node({**node.bounds, form: p}, node.floor) for p in parts if p[0] <= p[1]]
        return Verdict(children, form=form)

    def _divide_at_fraction(self, node: Node, fractional: dict[int, Level], cost: Level) -> Verdict:
        inside = {
            form: level
            for form, level in fractional.items()
            if (sides := self._range(node, form))[0] < level < sides[1]
        }
        if not inside:
            return self._divide_range(node)
        form, upwards = self._pseudocosts.choose(node.bounds, inside, cost)
        (low, high), below = self._range(node, form), math.floor(inside[form])
        fraction, before = float(inside[form] - below), self._pseudocosts.as_float(cost)
        children = [
            Node({**node.bounds, form: (low, below)}, node.floor, (form, -fraction, before)),
            Node(
                {**node.bounds, form: (below + 1, high)}, node.floor, (form, 1 - fraction, before)
            ),
        ]
        return Verdict(children if upwards else children[::-1], form=form)
