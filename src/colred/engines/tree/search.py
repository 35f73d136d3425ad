"""The tree as a `Search`."""

import math
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, Self

from colred.engines.search import Goal, Outcome, Turn, Unit
from colred.engines.tree.branching import Node
from colred.engines.tree.plan import Plan
from colred.engines.tree.record import plan_from_record, plan_to_record
from colred.engines.tree.units import read_unit, write_unit
from colred.engines.tree.walk import Tree
from colred.model import InputError, Number, Point, Problem, Proof
from colred.model.work import WorkMeter

_ESTIMATE_WORK = 150


class TreeSearch:
    kind: ClassVar[str] = "tree"
    proof: ClassVar[Proof | None] = Proof.EXACT
    releases_gil: ClassVar[bool] = False

    def __init__(self, problem: Problem, goal: Goal, plan: Plan, root: Unit) -> None:
        self._problem, self._goal, self._plan, self._root = problem, goal, plan, root
        relaxation = plan.tree.relaxation if plan.tree else None
        self._widest = {f: relaxation.base[f] for f in relaxation.integral} if relaxation else None
        self._lock = threading.Lock()  # the tree keeps its simplex basis from node to node

    def root(self) -> Sequence[Unit]:
        return [self._root]

    def run(self, unit: Unit, turn: Turn) -> Outcome:
        if turn.goal is not self._goal:
            raise ValueError(f"this search was prepared for the goal {self._goal}")
        meter = WorkMeter()
        return replace(self._run(unit, turn), work=meter.work)

    def _run(self, unit: Unit, turn: Turn) -> Outcome:
        plan, (stack, opening) = self._plan, read_unit(unit, self._widest)
        points = [plan.point] if opening and plan.point is not None else []
        nodes = plan.nodes if opening else 0
        if stack and plan.tree is not None:
            found, walked = self._walk(plan.tree, stack, turn)
            points, nodes = points + found, nodes + walked
        if points and plan.ray is not None:
            return Outcome(
                points=[self._past(points[-1], plan.ray, turn)], nodes=nodes, ray=plan.ray
            )
        if self._goal is Goal.BEST:
            if points and not self._problem.objective:
                stack = []
            points = [point for point in points if self._beats(point, turn.cutoff)]
        return Outcome([write_unit(stack)] if stack else [], points, nodes)

    def _walk(self, tree: Tree, stack: list[Node], turn: Turn) -> tuple[list[Point], int]:
        end, stop, every = time.monotonic() + turn.seconds, turn.stop, self._goal is Goal.ALL
        with self._lock:
            if stop():
                return [], 0
            tree.relaxation.stop = stop
            if tree.brancher.optimise:
                self._reset_cutoff(tree, turn.cutoff)
            meter = WorkMeter()
            points, nodes = tree.walk(
                stack, lambda: meter.work >= turn.work or time.monotonic() > end or stop(), every
            )
        if every and points and tree.domain.confinement.repeats_points:
            raise InputError("there are infinitely many solutions, so they cannot be counted")
        return points, nodes

    def _reset_cutoff(self, tree: Tree, cutoff: Number | None) -> None:
        """Forget earlier turns: their outcomes may have been lost, and the points with them."""
        tree.relaxation.limit_cost(None)
        if self._plan.point is not None:
            tree.brancher.require_better(self._problem.objective_value(self._plan.point))
        if cutoff is not None:
            tree.brancher.require_better(cutoff)

    def _beats(self, point: Point, cutoff: Number | None) -> bool:
        value = self._problem.objective_value(point)
        return cutoff is None or (value > cutoff if self._problem.maximize else value < cutoff)

    def _past(self, point: Point, ray: Point, turn: Turn) -> Point:
        """A point far enough along an improving ray to beat the cutoff."""
        if turn.cutoff is None or self._beats(point, turn.cutoff):
            return point
        value = self._problem.objective_value
        steps = (turn.cutoff - value(point)) // (value(ray) - self._problem.offset) + 1
        return tuple(start + steps * move for start, move in zip(point, ray, strict=True))

    def split(self, unit: Unit) -> Sequence[Unit]:
        stack, opening = read_unit(unit, self._widest)
        if len(stack) < 2:
            return [unit]
        return [write_unit(stack[-1::-2][::-1], opening), write_unit(stack[-2::-2][::-1])]

    def estimate_nodes(self, unit: Unit) -> float | None:
        stack, _ = read_unit(unit, self._widest)
        if self._plan.tree is None:
            return 0.0
        with self._lock:
            self._twin.relaxation.limit_cost(
                self._plan.tree.relaxation.base[self._twin.domain.region.cost][1]
            )
            return self._twin.estimate(stack, _ESTIMATE_WORK, seed=0)

    def estimate_points(self, unit: Unit) -> float | None:
        """For `Goal.ALL`: about how many points the unit holds; `None` if unknown."""
        return None

    @cached_property
    def _twin(self) -> Tree:
        """A tree for estimates, which must leave the search's own as it is."""
        tree = self._plan.tree
        assert tree is not None
        return Tree(tree.domain, tree.lattice, tree.brancher.ordered)

    def bound(self, unit: Unit) -> Number | None:
        plan, (stack, opening) = self._plan, read_unit(unit, self._widest)
        if self._goal is not Goal.BEST or plan.ray is not None:
            return None
        if not self._problem.objective:
            return self._problem.offset
        values = []
        if opening and plan.point is not None:
            values.append(self._problem.objective_value(plan.point))
        if stack and plan.tree is not None:
            dual_bound, region = min(node.dual_bound for node in stack), plan.tree.domain.region
            if dual_bound == -math.inf or not plan.tree.brancher.optimise:
                return None
            level = math.ceil(dual_bound) if region.integral[region.cost] else Fraction(dual_bound)
            values.append(region.objective_at(level + plan.tree.relaxation.shifts[region.cost]))
        return (max if self._problem.maximize else min)(values, default=None)

    def to_record(self) -> dict[str, Any]:
        return plan_to_record(self._plan) | {"goal": self._goal.value, "root": self._root}

    @classmethod
    def from_record(cls, problem: Problem, record: Mapping[str, Any]) -> Self:
        try:
            plan = plan_from_record(problem, record)
            search = cls(problem, Goal(record["goal"]), plan, record["root"])
            plan.stack, _ = read_unit(record["root"], search._widest)
        except KeyError as error:
            raise InputError(f"the stored tree search lacks the key {error}") from None
        except (TypeError, ValueError) as error:
            raise InputError(f"the stored tree search is malformed: {error}") from None
        return search
