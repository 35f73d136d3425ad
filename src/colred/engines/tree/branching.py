"""What to do at one node: prune it, take a point from it, or choose how to divide it."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from colred.engines.tree.floating import Level, Minimum, Sides, as_float
from colred.engines.tree.pseudocosts import Pseudocosts
from colred.engines.tree.relaxation import Bounds, Relaxation
from colred.model import Number, Point
from colred.model.problem import evaluate

_FEW_VALUES = 16
_MOST_FALSE_INTEGER_POINTS = 20
"""How often floating point may see a point that is none, before exact arithmetic takes over."""


class Node(NamedTuple):
    bounds: Bounds
    dual_bound: Level = -math.inf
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
        self._pseudocosts = Pseudocosts(relaxation, optimise)
        self._false_integer_points = 0

    def require_better(self, objective: Number) -> None:
        relaxation = self.relaxation
        relaxation.limit_cost(
            relaxation.region.cost_limit(objective) - relaxation.shifts[self._cost]
        )

    def is_too_costly(self, level: Level) -> bool:
        relaxation = self.relaxation
        limit = relaxation.float_limit if type(level) is float else relaxation.base[self._cost][1]
        return level >= limit if self._strict else level > limit

    def examine(self, node: Node) -> Verdict:
        if self.is_too_costly(node.dual_bound):
            return Verdict()
        self.relaxation.load(node.bounds)
        if self.ordered and not self.optimise:
            return self._divide_range(node)
        minimum = self._minimise_cost()
        if minimum is None:
            self._pseudocosts.learn(node.parent, self.relaxation.float_limit)
            return Verdict()
        estimate = minimum.estimate
        self._pseudocosts.learn(node.parent, estimate)
        if self.optimise:
            node = Node(
                self._fix_by_reduced_costs(node.bounds), max(node.dual_bound, minimum.bound)
            )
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
        if not self.relaxation.was_exact and not self.is_too_costly(bound):
            margin = 1e-7 + 1e-11 * abs(as_float(estimate)) if self._strict else 0
            if self.is_too_costly(estimate + margin):
                minimum = self.relaxation.minimise_exactly(self._cost, 1)
        return None if minimum is None or self.is_too_costly(minimum.bound) else minimum

    def _range(self, node: Node, form: int) -> Sides:
        return node.bounds.get(form) or self.relaxation.base[form]

    def _fix_by_reduced_costs(self, bounds: Bounds) -> Bounds:
        relaxation = self.relaxation
        if not self.fix_by_costs or relaxation.was_exact:
            return bounds
        return {
            **bounds,
            **relaxation.implied_bounds(self._cost, 1, relaxation.base[self._cost][1]),
        }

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
            cost = (
                evaluate(relaxation.region.forms[self._cost], point) - relaxation.shifts[self._cost]
            )
            if not self.is_too_costly(cost):
                return point
        if point is None:
            self._false_integer_points += 1
            relaxation.distrusts_floats |= self._false_integer_points > _MOST_FALSE_INTEGER_POINTS
        return None

    def _leaf(self, node: Node) -> Verdict:
        coordinates = [int(self._range(node, form)[0]) for form in self.relaxation.directions]
        return Verdict(point=self._point(coordinates))

    def _divide_range(self, node: Node) -> Verdict:
        form = self._last_open(node.bounds)
        if form is None:
            return self._leaf(node)
        low, high = self._range(node, form)
        relaxation = self.relaxation
        if form in node.bounds and self.ordered and form == next(reversed(node.bounds)):
            return self._divide_around(node, form, (low, high), int(low + high) // 2)
        least = relaxation.minimise(form, 1)
        by_floats = not relaxation.was_exact
        most = least and relaxation.minimise(form, -1)
        if least is None or most is None:
            return Verdict()
        low, high = int(max(low, math.ceil(least.bound))), int(min(high, math.floor(-most.bound)))
        if low > high:
            return Verdict(form=form, gap=high)
        if (
            high - low < _FEW_VALUES
            and self.fix_by_costs
            and by_floats
            and not relaxation.was_exact
        ):
            return Verdict(self._slices(node, form, low, high), form=form)
        return self._divide_around(node, form, (low, high), (low + high) // 2)

    def _slices(self, node: Node, form: int, low: int, high: int) -> list[Node]:
        """A child for each value, with what its distance from both ends of the range implies."""
        children = []
        for value in sorted(range(low, high + 1), key=lambda value: -abs(2 * value - low - high)):
            below = self.relaxation.implied_bounds(form, 1, value)
            above = self.relaxation.implied_bounds(form, -1, -value)
            both = {
                other: (
                    max(below[other][0], above[other][0]),
                    min(below[other][1], above[other][1]),
                )
                for other in below.keys() & above.keys()
            }
            if all(first <= last for first, last in both.values()):
                bounds = {**node.bounds, **below, **above, **both, form: (value, value)}
                children.append(Node(bounds, node.dual_bound))
        return children

    def _divide_around(self, node: Node, form: int, sides: Sides, middle: int) -> Verdict:
        low, high = sides
        middle = int(min(max(middle, low), high))
        parts = [(low, middle - 1), (middle + 1, high), (middle, middle)]
        children = [Node({**node.bounds, form: p}, node.dual_bound) for p in parts if p[0] <= p[1]]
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
        fraction, before = float(inside[form] - below), as_float(cost)
        children = [
            Node({**node.bounds, form: (low, below)}, node.dual_bound, (form, -fraction, before)),
            Node(
                {**node.bounds, form: (below + 1, high)},
                node.dual_bound,
                (form, 1 - fraction, before),
            ),
        ]
        return Verdict(children if upwards else children[::-1], form=form)
