"""Looks for points without proving anything. What has been finding them gets more of the work."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from colred.engines.tree.bases import Options
from colred.engines.tree.floating import FloatProgram
from colred.engines.tree.levels import Node, magnitude
from colred.engines.tree.tree import Tree
from colred.engines.tree.walk import Rule, Task, Walk
from colred.model import Number, Point
from colred.model.problem import evaluate
from colred.model.work import WorkMeter, charge

_LARGEST_FOR_ROUNDING = 4 * 10**6
"""In multiplications for one Newton step towards the centre."""
_MOST_GREED, _LEAST_GREED, _GREED_STEP = 1.3, 0.1, 0.75
_PRUNED_WEIGHT = 5
"""The pruned search goes on from where it was, so it gains more from work than those that don't."""


@dataclass(slots=True)
class _Record:
    """Of one method on one tree."""

    spent: float = 0.0
    """Since its last point, plus a share of what came before."""
    streak: int = 0
    """The tries in a row that have found a point."""
    free_share: float = 0.3
    """Of the coordinates, in a neighbourhood."""
    greed: float = _MOST_GREED
    tree: Tree | None = None
    stack: list[Node] = field(default_factory=list)
    """What is left of a pruned search of that tree."""


@dataclass(frozen=True, slots=True)
class _Try:
    tree: Tree
    program: FloatProgram
    best: Point | None
    work: float
    nodes: float
    record: _Record


class Heuristics:
    def __init__(self, seed: int) -> None:
        self._rng = random.Random(seed)
        self._records: dict[tuple[str, str], _Record] = {}
        self._total = 0.0
        self.nodes = 0

    def step(
        self, trees: dict[str, Tree], best: Point | None, floor: Number | None, options: Options
    ) -> Point | None:
        """Make one try on one of the named trees, for a point that beats `best`.

        No point has a cost under `floor`.
        """
        choices = [
            (
                self._records.setdefault((name, method.__name__), _Record()),
                method,
                tree,
                tree.program,
            )
            for name, tree in trees.items()
            if tree.program is not None
            for method in self._methods(tree, best)
        ]
        charge(3e-4)
        if not choices:
            return None
        record, method, tree, program = min(choices, key=lambda choice: choice[0].spent)
        problem, size = tree.domain.region.problem, len(program.columns)
        value = None if best is None else problem.objective_value(best)
        ceiling, limit = None, tree.domain.limit_for(value)
        if record.streak > 1 and floor is not None and not isinstance(limit, float):
            ceiling = floor + (limit - floor) // record.streak  # or small steps would go on and on
        tree.prepare(tree.formulation.limit_for(value, ceiling), options.stop)
        # A try must be long enough for one dive, which takes some pivots for each coordinate.
        work = 5e-4 + 3e-10 * size**2 * (len(program.forms) - size) + min(self._total / 100, 0.02)
        meter = WorkMeter()
        point = method(_Try(tree, program, best, work, options.nodes_left, record))
        self._total += meter.work
        cost = (meter.work + 1e-4) / (_PRUNED_WEIGHT if method == self._search_pruned else 1)
        record.spent = (record.spent + cost) * (1 if point is None else 0.7)
        record.streak = 0 if point is None else record.streak + 1
        return point

    def _methods(self, tree: Tree, best: Point | None) -> Sequence[Callable[[_Try], Point | None]]:
        size, forms = tree.lattice.size, len(tree.formulation.rows)
        rounds = 0 < size == tree.formulation.rank and size**2 * forms <= _LARGEST_FOR_ROUNDING
        improving = [self._search_near, self._search_pruned] * (best is not None)
        return [self._round] * rounds + [self._dive] + improving

    def _walk(self, attempt: _Try, stack: list[Node], rule: Rule) -> Point | None:
        seed = self._rng.getrandbits(32)
        walk = Walk(attempt.tree, stack, Task.FIND, rule, seed, attempt.nodes, is_last=True)
        walk.run(attempt.work)
        self.nodes += walk.nodes
        return walk.points[-1] if walk.points else None

    def _dive(self, attempt: _Try) -> Point | None:
        return self._walk(attempt, [Node({})], Rule.DIVE)

    def _round(self, attempt: _Try) -> Point | None:
        """Nearest-plane rounding, and steps along the basis vectors from that or the best point."""
        tree, program = attempt.tree, attempt.program
        start = self._native_levels(attempt) or []
        limit, stop = program.float_limit(tree.relaxation.limit), tree.relaxation.stop
        found = program.native.round_and_step(
            limit, start, attempt.work, self._rng.getrandbits(32), stop
        )
        point = None if found is None else tree.relaxation.point(program.coordinates(found))
        return None if point is None else tree.domain.confinement.lift(point)

    def _search_near(self, attempt: _Try) -> Point | None:
        """Fix some coordinates of the best point, mostly those that the relaxation agrees with."""
        program, record, rng = attempt.program, attempt.record, self._rng
        levels, vertex = self._native_levels(attempt), program.native.root_point
        if not levels or not vertex:
            return None
        noise = rng.choice([0.3, 1.5, 10.0])
        order = sorted(
            range(len(levels)),
            key=lambda k: min(abs(levels[k] - vertex[k]), 1) + noise * rng.random(),
        )
        kept = order[: int(len(order) * (1 - record.free_share))]
        box = program.native.box
        fixed = [(k, levels[k], levels[k]) for k in kept if box[k][0] <= levels[k] <= box[k][1]]
        stack = [program.node(Node({}), fixed, -float("inf"))]
        point = self._walk(attempt, stack, Rule.PSEUDOCOSTS)
        record.free_share = min(record.free_share * (0.9 if stack else 1.1), 0.9)
        return point

    def _search_pruned(self, attempt: _Try) -> Point | None:
        """Branch and bound that also drops nodes by their estimates, and fewer in each round."""
        record = attempt.record
        if not record.stack or record.tree is not attempt.tree:
            record.tree, record.stack = attempt.tree, [Node({})]
        walk = Walk(attempt.tree, record.stack, rule=Rule.PSEUDOCOSTS, greed=record.greed)
        walk.most_nodes = attempt.nodes
        self.nodes += walk.run(attempt.work).nodes
        if not record.stack:
            record.greed = (
                record.greed * _GREED_STEP if record.greed > _LEAST_GREED else _MOST_GREED
            )
        return walk.points[-1] if walk.points else None

    def _native_levels(self, attempt: _Try) -> list[float] | None:
        """The integer coordinates of the best point in the program, if doubles hold them."""
        if attempt.best is None:
            return None
        formulation, program = attempt.tree.formulation, attempt.program
        formulation.lattice.invert(attempt.tree.relaxation.stop)
        forms = [(*formulation.in_variables[f], program.offsets[f]) for f in formulation.directions]
        charge(1e-7 * sum(len(terms) + 10 for terms, _, _ in forms))
        levels = [evaluate(terms, attempt.best) - shift - offset for terms, shift, offset in forms]
        return [*map(float, levels)] if all(magnitude(level) < 2**50 for level in levels) else None
