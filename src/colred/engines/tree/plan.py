"""Chooses a tree by trying several for a short while, which often settles the problem."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TypeAlias

from colred.engines.search import Goal
from colred.engines.tree.bases import NoIntegerPointError, Options, first_tree, other_trees
from colred.engines.tree.branching import Node
from colred.engines.tree.domain import Domain
from colred.engines.tree.region import Region
from colred.engines.tree.tighten import is_plainly_bounded
from colred.engines.tree.walk import Tree
from colred.model import Number, Point, Problem, StoppedError, Terms

# Effort is counted in linear programs and not in seconds, so that a plan is repeatable.
_TRIAL_WORK = 400
_ESTIMATE_WORK = 400
_MOST_RESHAPES = 4
_CLEAR_LEAD = 10
"""A bound leads if it has risen by one such share more than another."""

_Trial: TypeAlias = tuple[Tree, list[Node]]


@dataclass(slots=True)
class Plan:
    """What is known so far, and the nodes that are left."""

    domain: Domain | None = None
    tree: Tree | None = None
    stack: list[Node] = field(default_factory=list)
    point: Point | None = None
    """The best point yet. The stack holds every better one."""
    ray: Point | None = None
    """If set, the objective is unbounded along it from any point."""
    split: Terms = ()
    """Without a tree: a direction that is constant and fractional, if that is the reason."""
    nodes: int = 0

    def adopt(self, problem: Problem, point: Point) -> None:
        """Take a solution as the one to beat, unless a better one is known."""
        if improves(problem, point, self.point):
            self.point = point
            if self.tree is not None and self.tree.brancher.optimise:
                self.tree.brancher.require_better(problem.objective_value(point))


def improves(problem: Problem, point: Point, other: Point | None) -> bool:
    if other is None:
        return True
    gain = problem.objective_value(point) - problem.objective_value(other)
    return gain > 0 if problem.maximize else gain < 0


def make_plan(problem: Problem, goal: Goal, options: Options, point: Point | None = None) -> Plan:
    """Plan a search. For `Goal.BEST`, `point` is a known solution to improve on."""
    plan = Plan(point=point)
    for _ in planning(problem, goal, options, plan):
        pass
    return plan


def planning(problem: Problem, goal: Goal, options: Options, plan: Plan) -> Iterator[None]:
    """Fill in `plan`, yielding wherever the work can be left and taken up again."""
    if goal is Goal.BEST and problem.objective and not is_plainly_bounded(Region(problem)):
        yield from _bound_objective(problem, options, plan)
        if plan.domain is not None:
            return
    if goal is not Goal.BEST or plan.ray is not None:
        problem = replace(problem, objective=())
    try:
        yield from _choose_tree(problem, goal, options, plan)
    except NoIntegerPointError as found:
        plan.tree, plan.stack, plan.split = None, [], found.split


def _bound_objective(problem: Problem, options: Options, plan: Plan) -> Iterator[None]:
    """Find an improving ray; or else a first point, if it takes one to bound the objective."""
    from colred.lp import complete_point, solve_lp

    stop = options.stop
    plan.ray = solve_lp(problem, stop).ray
    opposite = replace(problem, maximize=not problem.maximize)
    if plan.ray is not None or plan.point is not None or solve_lp(opposite, stop).ray is None:
        return
    first = Plan()
    yield from planning(problem, Goal.FIRST, options, first)
    yield from _advancing(first, None, options)
    plan.nodes = first.nodes
    if first.point is None:
        plan.domain, plan.tree, plan.split = first.domain, first.tree, first.split
    else:
        plan.adopt(problem, complete_point(problem, first.point, stop) or first.point)


def advance(plan: Plan, work: int | None, options: Options) -> None:
    """Walk the plan's tree for some work, or to the answer."""
    for _ in _advancing(plan, work, options):
        pass


def _advancing(plan: Plan, work: int | None, options: Options) -> Iterator[None]:
    tree, stop = plan.tree, options.stop
    if tree is None:
        return
    relaxation = tree.relaxation
    relaxation.stop = stop
    end = None if work is None else relaxation.work + work

    def is_spent() -> bool:
        return end is not None and relaxation.work >= end

    while plan.stack and not is_spent():
        if plan.point is not None and not tree.brancher.optimise:
            plan.stack = []
            break
        points, nodes = tree.walk(plan.stack, lambda: is_spent() or options.pause() or stop())
        plan.nodes += nodes
        if points:
            plan.point = points[-1]
            if not tree.brancher.optimise:
                plan.stack = []
        if plan.stack and stop():
            raise StoppedError("stopped while preparing a tree search")
        if plan.stack:
            yield


def _cutoff(problem: Problem, plan: Plan) -> Number | None:
    known = plan.point is not None and problem.objective
    return problem.objective_value(plan.point or ()) if known else None


def _choose_tree(problem: Problem, goal: Goal, options: Options, plan: Plan) -> Iterator[None]:
    def domain() -> Domain:
        if plan.domain is None or plan.domain.cutoff != _cutoff(problem, plan):
            plan.domain = Domain(problem, _cutoff(problem, plan), options.stop)
        return plan.domain

    # A better point changes the shape of what is left, so it earns a new reduction.
    for _ in range(_MOST_RESHAPES):
        first = first_tree(domain(), options)
        if (yield from _settles(first, goal, options, plan)):
            return
        if first.domain.cutoff == _cutoff(problem, plan) or not first.brancher.ordered:
            break
    tried = [(first, plan.stack)]
    for tree in other_trees(domain(), first, options):
        if (yield from _settles(tree, goal, options, plan)):
            return
        tried.append((tree, plan.stack))
    if first.brancher.optimise and len(tried) > 1:
        tried = yield from _leaders(tried, _cutoff(problem, plan))
    costs = []
    for tree, stack in tried if len(tried) > 1 else ():
        yield
        costs.append(_cost(tree, stack, 2 * _ESTIMATE_WORK, options))
    plan.tree, plan.stack = tried[costs.index(min(costs)) if costs else 0]
    plan.domain = plan.tree.domain


def _settles(tree: Tree, goal: Goal, options: Options, plan: Plan) -> Generator[None, None, bool]:
    """Give a tree its trial. True if it finished, or will sooner than others can be tried."""
    plan.domain, plan.tree, plan.stack = tree.domain, tree, [Node({})]
    tree.relaxation.stop = options.stop
    if (cutoff := _cutoff(tree.domain.region.problem, plan)) is not None:
        tree.brancher.require_better(cutoff)
    if goal is not Goal.ALL:
        yield from _advancing(plan, _TRIAL_WORK, options)
    if not plan.stack or tree.brancher.optimise:
        return not plan.stack
    return _cost(tree, plan.stack, _ESTIMATE_WORK // 4, options) < 100 * tree.relaxation.rank


def _cost(tree: Tree, stack: list[Node], work: int, options: Options) -> float:
    return tree.estimate(stack, work, options.seed) * (10 if tree.relaxation.needs_exact else 1)


def _leaders(tried: list[_Trial], cutoff: Number | None) -> Generator[None, None, list[_Trial]]:
    """The trees whose bounds rise fastest. Random dives say little where a bound prunes."""
    if cutoff is not None:
        for tree, _ in tried:
            tree.brancher.require_better(cutoff)
    start = tried[0][0].bound_after(1)
    bounds = []
    for tree, _ in tried:
        yield
        bounds.append(tree.bound_after(_ESTIMATE_WORK))
    if start is None or None in bounds:
        return [trial for trial, bound in zip(tried, bounds, strict=True) if bound is None] or tried
    best = max(bound or 0 for bound in bounds)
    needed = best - max(best - start, 0) / Fraction(_CLEAR_LEAD)
    return [trial for trial, bound in zip(tried, bounds, strict=True) if (bound or 0) >= needed]
