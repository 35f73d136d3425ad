"""Chooses a tree by trying several for a short while, which often settles the problem."""

from dataclasses import dataclass, field, replace

from colred.engines.search import Goal
from colred.engines.tree.bases import NoIntegerPointError, Options, builders
from colred.engines.tree.branching import Node
from colred.engines.tree.domain import Domain
from colred.engines.tree.region import Region
from colred.engines.tree.tighten import is_plainly_bounded
from colred.engines.tree.walk import Tree
from colred.model import Number, Point, Problem, StoppedError, Terms

# Effort is counted in linear programs and not in seconds, so that a plan is repeatable.
_TRIAL_WORK = 400
_ESTIMATE_WORK = 400
_MOST_ROUNDS = 3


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


def make_plan(problem: Problem, goal: Goal, options: Options, point: Point | None = None) -> Plan:
    """Plan a search. For `Goal.BEST`, `point` is a known solution to improve on."""
    plan = Plan(point=point)
    if goal is Goal.BEST and problem.objective and not is_plainly_bounded(Region(problem)):
        _bound_objective(problem, options, plan)
        if plan.domain is not None:
            return plan
    if goal is not Goal.BEST or plan.ray is not None:
        problem = replace(problem, objective=())
    try:
        _choose_tree(problem, goal, options, plan)
    except NoIntegerPointError as found:
        plan.tree, plan.stack, plan.split = None, [], found.split
    return plan


def _bound_objective(problem: Problem, options: Options, plan: Plan) -> None:
    """Find an improving ray; or else a first point, if it takes one to bound the objective."""
    from colred.lp import complete_point, solve_lp

    stop = options.stop
    plan.ray = solve_lp(problem, stop).ray
    opposite = replace(problem, maximize=not problem.maximize)
    if plan.ray is not None or plan.point is not None or solve_lp(opposite, stop).ray is None:
        return
    first = make_plan(problem, Goal.FIRST, options)
    advance(first, None, options)
    plan.nodes = first.nodes
    if first.point is None:
        plan.domain, plan.tree, plan.split = first.domain, first.tree, first.split
    else:
        plan.point = complete_point(problem, first.point, stop)


def advance(plan: Plan, work: int | None, options: Options) -> None:
    """Walk the plan's tree for some work, or to the answer."""
    tree, stop = plan.tree, options.stop
    if tree is None:
        return
    relaxation = tree.relaxation
    relaxation.stop = stop
    end = None if work is None else relaxation.work + work

    def is_spent() -> bool:
        return end is not None and relaxation.work >= end

    while plan.stack and not is_spent():
        points, nodes = tree.walk(plan.stack, lambda: is_spent() or stop())
        plan.nodes += nodes
        if points:
            plan.point = points[-1]
            if not tree.brancher.optimise:
                plan.stack = []
        if plan.stack and stop():
            raise StoppedError("stopped while preparing a tree search")


def _cutoff(problem: Problem, plan: Plan) -> Number | None:
    known = plan.point is not None and problem.objective
    return problem.objective_value(plan.point or ()) if known else None


def _choose_tree(problem: Problem, goal: Goal, options: Options, plan: Plan) -> None:
    """A better point changes the shape of what is left, so it earns every basis another try."""
    tried: list[tuple[Tree, list[Node]]] = []
    for _ in range(_MOST_ROUNDS):
        before, tried = _cutoff(problem, plan), []
        for build in builders(options):
            cutoff = _cutoff(problem, plan)
            if plan.domain is None or plan.domain.cutoff != cutoff:
                plan.domain = Domain(problem, cutoff, options.stop)
            if plan.domain.region.conflict:
                raise NoIntegerPointError(())
            tree = build(plan.domain, options, plan.tree)
            if tree is None or any(_is_same(tree, other) for other, _ in tried):
                continue
            plan.tree, plan.stack = tree, [Node({})]
            if goal is not Goal.ALL:
                advance(plan, _TRIAL_WORK, options)
            tried.append((tree, plan.stack))
            if not plan.stack or _is_cheap(tree, plan.stack, options):
                return
        if _cutoff(problem, plan) == before:
            break
    if (cutoff := _cutoff(problem, plan)) is not None:
        for tree, _ in tried:
            tree.brancher.require_better(cutoff)
    if len(tried) > 1:
        plan.tree, plan.stack = min(tried, key=lambda pair: _cost(*pair, 2, options))
    assert plan.tree is not None
    plan.domain = plan.tree.domain


def _is_same(tree: Tree, other: Tree) -> bool:
    same_rule = tree.brancher.ordered == other.brancher.ordered
    return same_rule and tree.frame == other.frame and tree.domain is other.domain


def _cost(tree: Tree, stack: list[Node], effort: float, options: Options) -> float:
    tree.relaxation.stop = options.stop
    nodes = tree.estimate(stack, int(effort * _ESTIMATE_WORK), options.seed)
    return nodes * (10 if tree.relaxation.exact_only else 1)


def _is_cheap(tree: Tree, stack: list[Node], options: Options) -> bool:
    """Whether finishing would take less than trying the other bases."""
    if tree.brancher.optimise:
        return False
    return _cost(tree, stack, 0.5, options) < 40 * len(tree.frame.directions)
