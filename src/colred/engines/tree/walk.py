"""A depth-first walk over the nodes of a tree: natively, and in rationals where doubles fail."""

import math
from dataclasses import dataclass, field
from enum import IntEnum
from typing import TYPE_CHECKING

from colred.engines.tree.floating import FloatProgram
from colred.engines.tree.levels import Node
from colred.engines.tree.tree import Tree
from colred.model import Point, StoppedError
from colred.model.stop import Stop, never
from colred.model.work import WorkMeter, charge

if TYPE_CHECKING:
    from colred._native.tree import Walker

_MOST_POINTS = 2048
_STRETCH = 0.005
"""The work between two looks at `pause`."""
_FINISHED, _UNDECIDED = 0, 3


class Rule(IntEnum):
    """How the native loop branches. cpp/tree/node.h describes these, and the tasks."""

    RANGES = 0
    ORDERED = 1
    PSEUDOCOSTS = 2
    DIVE = 3


class Task(IntEnum):
    FIND = 0
    LIST = 1
    COUNT = 2
    PROVE = 3


def rule_for(tree: Tree, task: Task) -> Rule:
    if task in (Task.LIST, Task.COUNT) or (
        tree.ordered and not tree.optimises and task is Task.FIND
    ):
        return Rule.RANGES
    return Rule.ORDERED if tree.ordered else Rule.PSEUDOCOSTS


def set_limit(walker: "Walker", program: FloatProgram, tree: Tree) -> None:
    limit, formulation = tree.relaxation.limit, tree.formulation
    level = program.native_level(formulation.cost, limit)
    ratio = (0, 0) if isinstance(level, float) else level.as_integer_ratio()
    numerator, denominator = ratio if max(map(abs, ratio)) < 2**62 else (0, 0)
    walker.set_limit(program.float_limit(limit), formulation.is_strict, numerator, denominator)


@dataclass(slots=True)
class Walk:
    """One turn on a stack of open nodes, under the terms given to `Tree.prepare`.

    With an objective, the points improve in turn and lower the limit. Without one, the first ends
    the turn, unless the task is to list or count. A count lists one point before it counts.
    """

    tree: Tree
    stack: list[Node]
    task: Task = Task.FIND
    rule: Rule | None = None
    seed: int = 0
    most_nodes: float = math.inf
    is_last: bool = False
    """Whether the caller asks only if any nodes are left, which spares describing them."""
    greed: float = 0.0
    """If positive, unpromising nodes are dropped too, so an empty stack proves nothing."""
    points: list[Point] = field(default_factory=list)
    nodes: int = 0
    unlisted: int = 0
    _meter: WorkMeter = field(default_factory=WorkMeter)
    _work: float = 0.0
    _pause: Stop = never

    def run(self, work: float, pause: Stop = never) -> "Walk":
        """Examine at least one node, if any is allowed. A stop ends the turn, and loses nothing."""
        self._work, self._pause = work, pause
        stack = self.stack
        try:
            while stack and not self._is_over():
                if program := self.tree.program_for(stack[-1].bounds):
                    self._run_natively(program)
                else:
                    stack[-1:] = self._examine(stack[-1])
        except StoppedError:
            pass
        stack[:] = [
            node for node in stack if not self.tree.relaxation.is_too_costly(node.dual_bound)
        ]
        return self

    def _is_over(self) -> bool:
        if self.tree.relaxation.stop() or len(self.points) >= _MOST_POINTS:
            return True
        if self.nodes >= self.most_nodes:
            return True
        if self.points and self.task is Task.FIND and not self.tree.optimises:
            return True
        return self.nodes > 0 and (self._meter.work >= self._work or self._pause())

    def _present_task(self) -> Task:
        return Task.LIST if self.task is Task.COUNT and not self.points else self.task

    def _examine(self, node: Node) -> list[Node]:
        brancher, task = self.tree.brancher, self._present_task()
        charge(3e-5)
        verdict = (
            brancher.examine(node)
            if task is Task.FIND
            else brancher.enumerate(node, task is Task.COUNT)
        )
        self.nodes += 1
        self.unlisted += verdict.counted
        self._take(verdict.point)
        return verdict.children

    def _take(self, point: Point | None) -> None:
        tree = self.tree
        if point is None:
            return
        if self._present_task() is Task.COUNT:
            self.unlisted += 1
            return
        self.points.append(tree.domain.confinement.lift(point))
        if tree.optimises:
            value = tree.domain.region.problem.objective_value(point)
            tree.relaxation.limit = tree.formulation.limit_for(value)

    def _run_natively(self, program: FloatProgram) -> None:
        """Give the walker the top nodes that its program covers, and take back what is left."""
        tree, stack, task = self.tree, self.stack, self._present_task()
        walker, origins = tree.walker(program), [stack.pop()]
        while stack and program.covers(stack[-1].bounds):
            origins.append(stack.pop())
        origins.reverse()
        rule = rule_for(tree, task) if self.rule is None else self.rule
        walker.start(rule, task, self.seed, self.greed)
        for node in origins:
            walker.push(program.ranges(node.bounds))
        try:
            while self._stretch(walker, program, origins) and not self._is_over():
                if self._present_task() is not task:
                    break
        finally:
            left = walker.open_nodes(1 if self.is_last else 2**62)
            stack += [program.node(origins[origin], *rest) for origin, *rest in left]  # type: ignore[arg-type]
            charge(3e-5 + 1.5e-6 * sum(len(node.bounds) + 5 for node in origins + stack))

    def _stretch(self, walker: "Walker", program: FloatProgram, origins: list[Node]) -> bool:
        """Run the walker up to its next event. False if it has no nodes left."""
        relaxation = self.tree.relaxation
        set_limit(walker, program, self.tree)
        room = _MOST_POINTS - len(self.points) if self.task is Task.LIST else 1
        work = min(max(self._work - self._meter.work, 0), _STRETCH)
        try:
            event = walker.run(
                work, room, int(min(self.most_nodes - self.nodes, 2**62)), relaxation.stop
            )
        finally:
            nodes, counted = walker.take_totals()
            self.nodes += nodes
            self.unlisted += counted
            for native in walker.take_points():
                self._take(self._point_at(program, native))
        if event == _UNDECIDED:
            origin, branches, dual_bound = walker.handed_back()
            children = [program.node(origins[origin], branches, dual_bound)]
            try:
                children = self._examine(children[0])
                self.nodes -= 1  # the walker has counted it
            finally:
                for child in children:
                    origins.append(child)
                    walker.push(program.ranges(child.bounds))
        return event != _FINISHED

    def _point_at(self, program: FloatProgram, native: list[int]) -> Point | None:
        coordinates = program.coordinates(native)
        if self.task is Task.FIND:
            return self.tree.relaxation.point(coordinates)
        charge(1e-5 + 1e-7 * self.tree.formulation.entries)
        return tuple(self.tree.lattice.apply(coordinates))  # it was checked natively
