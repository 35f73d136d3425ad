"""Knuth's estimate of what lies under some nodes, from random dives."""

import random
from collections.abc import Sequence
from typing import NamedTuple

from colred.engines.tree.levels import Node
from colred.engines.tree.tree import Tree
from colred.engines.tree.walk import Rule, Task, rule_for, set_limit
from colred.lattice.matrix import poll
from colred.model.work import WorkMeter, charge

_VAST = 1e150
_LONGEST_DIVE = 0.05


class Estimate(NamedTuple):
    nodes: float = 0.0
    points: float = 0.0
    """Only for the tasks of listing and counting."""
    work: float = 0.0

    def plus(self, other: "Estimate", weight: float) -> "Estimate":
        return Estimate(*(min(a + weight * b, _VAST) for a, b in zip(self, other, strict=True)))


def estimate(tree: Tree, stack: Sequence[Node], task: Task, work: float, seed: int = 0) -> Estimate:
    """Dive for about `work`, under the terms given to `Tree.prepare`."""
    if tree.program and all(tree.program.covers(node.bounds) for node in stack):
        return _natively(tree, stack, task, work, seed) or Estimate()
    rng, meter, total, dives = random.Random(seed), WorkMeter(), Estimate(), 0
    while stack and (not dives or meter.work < work):
        dives += 1
        total = total.plus(_dive(tree, rng.choice(stack), task, work, rng), len(stack))
    return Estimate().plus(total, 1 / max(dives, 1))


def _dive(tree: Tree, node: Node, task: Task, work: float, rng: random.Random) -> Estimate:
    """In rationals, down to a node that doubles can take."""
    meter, total, weight = WorkMeter(), Estimate(), 1.0
    while meter.work < _LONGEST_DIVE + 4 * work:
        poll(tree.relaxation.stop)
        if below := _natively(tree, [node], task, work / 8, rng.getrandbits(32)):
            return total.plus(below, weight)
        step, brancher = WorkMeter(), tree.brancher
        charge(3e-5)
        finds = task is Task.FIND
        verdict = brancher.examine(node) if finds else brancher.enumerate(node, task is Task.COUNT)
        points = min(verdict.counted + (verdict.point is not None), _VAST)
        total = total.plus(Estimate(1, points, step.work), weight)
        if verdict.form is None or not verdict.children:
            return total
        if rule_for(tree, task) is Rule.RANGES:
            ends = [int(side) for child in verdict.children for side in child.bounds[verdict.form]]
            level, choices = rng.randint(min(ends), max(ends)), max(ends) - min(ends) + 1
            node = Node({**node.bounds, verdict.form: (level, level)})
        else:
            node, choices = rng.choice(verdict.children), len(verdict.children)
        weight = min(weight * min(choices, _VAST), _VAST)
    # What lies below is unknown, and must not pass for little.
    return total.plus(Estimate(1, 0, 1000 * meter.work), weight)


def _natively(
    tree: Tree, nodes: Sequence[Node], task: Task, work: float, seed: int
) -> Estimate | None:
    if not nodes or (program := tree.program_for(nodes[0].bounds)) is None:
        return None
    walker = tree.walker(program)
    walker.start(rule_for(tree, task), task, seed)
    set_limit(walker, program, tree)
    for node in nodes:
        walker.push(program.ranges(node.bounds))
    charge(3e-5)
    return Estimate(*walker.estimate(work, tree.relaxation.stop))
