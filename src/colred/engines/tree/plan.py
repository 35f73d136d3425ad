"""Chooses a tree by trying several for a short while, which often settles the problem."""

import itertools
import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from colred.engines.search import Goal
from colred.engines.tree.bases import NoIntegerPointError, Options
from colred.engines.tree.deepening import Deepening
from colred.engines.tree.domain import Domain
from colred.engines.tree.estimate import estimate
from colred.engines.tree.incumbent import Incumbent, beats
from colred.engines.tree.levels import Node, magnitude
from colred.engines.tree.race import Race
from colred.engines.tree.region import Region
from colred.engines.tree.rivals import Rivals
from colred.engines.tree.tighten import is_plainly_bounded
from colred.engines.tree.tree import Tree
from colred.engines.tree.walk import Task, Walk
from colred.lattice.matrix import poll
from colred.model import Number, Point, Problem, Terms
from colred.model.stop import Stop
from colred.model.work import WorkMeter

_ESTIMATE_WORK = 0.004
_TRIAL_WORK = 0.03
_PROBE_WORK = 0.03
_PROBE_GROWTH = 32


@dataclass(slots=True)
class Plan:
    """What is known so far, and the nodes that are left."""

    incumbent: Incumbent
    domain: Domain | None = None
    tree: Tree | None = None
    stack: list[Node] = field(default_factory=list)
    """It holds every point that is better than the incumbent, up to the ceiling."""
    ceiling: Number | None = None
    """On the region's cost. Later passes search above it."""
    deepening: Deepening | None = None
    race: Race | None = None
    """The rivals of the tree, and the heuristics, which go on beside it."""
    ray: Point | None = None
    """If set, the objective is unbounded along it from any point."""
    split: Terms = ()
    """Without a tree: a direction that is constant and fractional, if that is the reason."""
    nodes: int = 0
    bound: Number | None = None
    """On the objective, from the passes that planning has finished."""
    passes: Deepening | None = None
    """Those of planning, to which the search adds its own."""


def planning(problem: Problem, goal: Goal, options: Options, plan: Plan) -> Iterator[None]:
    """Fill in `plan`, yielding wherever the work can be left and taken up again."""
    if goal is Goal.BEST and problem.objective and not is_plainly_bounded(Region(problem)):
        yield from _bound_objective(problem, options, plan)
        if plan.domain is not None:
            return
    if goal is not Goal.BEST or plan.ray is not None:
        problem = replace(problem, objective=())
    if goal is Goal.ALL:
        yield from _choose_for_count(problem, options, plan)
        return
    race = Race(problem, options, plan.incumbent)
    yield from _racing(race, plan, lambda: race.is_decided)
    if not race.is_over:
        leader = yield from race.choose()
        plan.domain, plan.tree, plan.stack = leader.tree.domain, leader.tree, leader.stack
        plan.ceiling, plan.deepening, plan.race = race.ceiling, race.deepening, race
    else:
        plan.domain, plan.tree, plan.split = race.domain, race.winner, race.split


def _racing(race: Race, plan: Plan, enough: Stop) -> Iterator[None]:
    while not race.is_over and not enough():
        before = race.nodes
        race.step()
        plan.nodes += race.nodes - before
        if not race.is_over:
            plan.bound, plan.passes = race.bound, race.deepening
            yield


def _bound_objective(problem: Problem, options: Options, plan: Plan) -> Iterator[None]:
    """Find an improving ray; or else a first point, if it takes one to bound the objective.

    A poor point leaves a region too large for doubles, so the first is looked for near the
    optimum of the relaxation, and then ever farther from it.
    """
    from colred.lp import complete_point, solve_lp

    stop, incumbent = options.stop, plan.incumbent
    relaxed = solve_lp(problem, stop)
    plan.ray = relaxed.ray
    opposite = replace(problem, maximize=not problem.maximize)
    if plan.ray is not None or solve_lp(opposite, stop).ray is None:
        return
    assert relaxed.value is not None
    gap = sum(magnitude(weight) for _, weight in problem.objective) * (
        -1 if problem.maximize else 1
    )
    for probe in itertools.count(1):
        if not beats(problem, relaxed.value + _PROBE_GROWTH * gap, incumbent.value):
            return
        race = Race(problem, options, incumbent)
        race.cutoff, known = relaxed.value + gap, incumbent.point
        yield from _racing(race, plan, partial(_has_probed, race, known))
        gap *= _PROBE_GROWTH ** (2 ** (probe - 1))
        if incumbent.point is None and probe == 2:
            first = Race(replace(problem, objective=()), options, Incumbent(problem))
            yield from _racing(first, plan, lambda: incumbent.point is not None)
            if (point := first.incumbent.point) is not None:
                incumbent.offer(complete_point(problem, point, stop))
            elif incumbent.point is None:
                plan.domain, plan.tree, plan.split = first.domain, first.winner, first.split
                return


def _has_probed(race: Race, known: Point | None) -> bool:
    return race.work > _PROBE_WORK or race.incumbent.point is not known


def _choose_for_count(problem: Problem, options: Options, plan: Plan) -> Iterator[None]:
    """The tree with the least estimate. One that promises a quick count must first deliver it."""
    rivals, works = Rivals(problem, options), dict[Tree, float]()
    while True:
        tree = min(works, key=works.__getitem__, default=None)
        if rivals.waiting and (tree is None or works[tree] > 2 * rivals.waiting[0].work):
            try:
                built = yield from rivals.build_next()
            except NoIntegerPointError as found:
                plan.domain, plan.split = rivals.domain, found.split
                return
            # Counting goes by ranges in every tree, so only their coordinates tell them apart.
            for tree in list(built.values())[:1]:
                works[tree] = _count_work(tree, options)
        elif tree is not None:
            if works[tree] > _TRIAL_WORK or (yield from _counts_in(tree, 4 * works[tree], options)):
                plan.domain, plan.tree, plan.stack = tree.domain, tree, [Node({})]
                return
            works[tree] = 8 * works[tree] + _ESTIMATE_WORK
        yield


def _count_work(tree: Tree, options: Options) -> float:
    tree.prepare(math.inf, options.stop)
    work = estimate(tree, [Node({})], Task.COUNT, _ESTIMATE_WORK / 16, options.seed).work
    if work > _ESTIMATE_WORK:
        work = estimate(tree, [Node({})], Task.COUNT, _ESTIMATE_WORK, options.seed).work
    return work


def _counts_in(tree: Tree, work: float, options: Options) -> Generator[None, None, bool]:
    """Whether a tree finishes its count within about that much work."""
    stack, left = [Node({})], work + _ESTIMATE_WORK
    while stack and left > 0:
        meter = WorkMeter()
        Walk(tree, stack, Task.COUNT).run(min(left, 0.02), options.pause)
        poll(options.stop)
        left -= meter.work
        yield
    return not stack
