"""A walk over the nodes of one tree, mostly depth first."""

import heapq
import math
import random
from collections.abc import Callable
from fractions import Fraction
from itertools import count

from colred.engines.tree.branching import Brancher, Node
from colred.engines.tree.domain import Domain
from colred.engines.tree.relaxation import Relaxation
from colred.lattice.affine import AffineMap
from colred.model import Number, Point, StoppedError

_MOST_POINTS = 2048
_MOST_OPEN = 1500
"""Past this many open nodes the walk is depth first only, which bounds its memory."""


class Tree:
    """A domain, the coordinates to branch in, and the rule that chooses among them."""

    def __init__(self, domain: Domain, lattice: AffineMap, ordered: bool) -> None:
        self.domain, self.lattice = domain, lattice
        self.relaxation = Relaxation(domain, lattice)
        optimise = bool(domain.region.problem.objective)
        self.brancher = Brancher(self.relaxation, ordered=ordered, optimise=optimise)

    def walk(
        self, stack: list[Node], pause: Callable[[], bool], every: bool = False
    ) -> tuple[list[Point], int]:
        """Work through `stack` until `pause`; return the points found and the number of nodes.

        The points improve in turn. Without an objective the first ends the walk, unless `every`.
        """
        brancher, problem = self.brancher, self.domain.region.problem
        points: list[Point] = []
        nodes = 0
        while stack and len(points) < _MOST_POINTS and not (nodes and pause()):
            try:
                verdict = brancher.examine(stack[-1])
            except StoppedError:
                break
            nodes += 1
            stack[-1:] = verdict.children
            if verdict.point is not None:
                points.append(self.domain.confinement.lift(verdict.point))
                if brancher.optimise:
                    brancher.require_better(problem.objective_value(verdict.point))
                    stack[:] = [
                        node for node in stack if not brancher.is_too_costly(node.dual_bound)
                    ]
                elif not every:
                    break
            elif brancher.optimise and not verdict.children and nodes % 4 == 0:
                self._prefer_cheapest(stack)
        return points, nodes

    def _prefer_cheapest(self, stack: list[Node]) -> None:
        """Leave a dive whose bound has used up much of the gap, for the node with the best."""
        if 1 < len(stack) <= _MOST_OPEN:
            dual_bounds = [node.dual_bound for node in stack]
            least, limit = min(dual_bounds), self.relaxation.base[self.domain.region.cost][1]
            if limit == math.inf or least == -math.inf:
                return
            if 4 * (math.floor(dual_bounds[-1]) - math.floor(least)) > limit - math.floor(least):
                stack.append(stack.pop(dual_bounds.index(least)))

    def bound_after(self, work: int) -> Number | None:
        """The least cost left after a best-first walk from the root; `None` if that ends it."""
        relaxation, order = self.relaxation, count()
        end, heap = relaxation.work + work, [(-math.inf, 0, Node({}))]
        while heap and (relaxation.work < end or heap[0][0] == -math.inf):
            if relaxation.stop():
                raise StoppedError("stopped while estimating a search")
            verdict = self.brancher.examine(heapq.heappop(heap)[2])
            for child in verdict.children if verdict.point is None else ():
                heapq.heappush(heap, (child.dual_bound, -next(order) - 1, child))  # type: ignore[misc]
        return Fraction(heap[0][0]) + relaxation.shifts[self.domain.region.cost] if heap else None

    def estimate(self, stack: list[Node], work: int, seed: int) -> float:
        """Knuth's estimate of the nodes under `stack`, from random dives worth about `work`."""
        rng, relaxation = random.Random(seed), self.relaxation
        end, total, dives = relaxation.work + work, 0.0, 0
        while stack and (not dives or (relaxation.work < end and dives < work)):
            children, weight, dives = stack, 1.0, dives + 1
            while children and relaxation.work < end + 4 * work:
                if relaxation.stop():
                    raise StoppedError("stopped while estimating a search")
                shares = [_share(child) for child in children] if self.brancher.ordered else None
                chosen = rng.choices(range(len(children)), shares)[0]
                weight *= sum(shares) / shares[chosen] if shares else len(children)
                total += weight
                verdict = self.brancher.examine(children[chosen])
                children = verdict.children if verdict.point is None else []
        return min(total / max(dives, 1), 1e300)


def _share(node: Node) -> float:
    """How many values the node leaves to the direction that it was made by."""
    low, high = next(reversed(node.bounds.values()), (0, 0))
    return 1.0 if low == -math.inf or high == math.inf else float(min(high - low + 1, 10**9))
