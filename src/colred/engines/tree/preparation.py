"""The preparation of a tree search, in steps, so that it can share time with rivals."""

import math
from collections.abc import Iterator

from colred.engines.search import Goal
from colred.engines.tree.bases import Options
from colred.engines.tree.incumbent import Incumbent
from colred.engines.tree.plan import Plan, planning
from colred.engines.tree.search import TreeSearch
from colred.lattice.matrix import poll
from colred.model import Number, Point, Problem, StoppedError
from colred.model.stop import Stop
from colred.model.work import WorkMeter

_STEP_WORK = 0.02


class Preparation:
    """Prepares a complete search of any mixed-integer problem.

    `Goal.ALL` gives each assignment of the integer variables once, and its run raises
    `InputError` if there are infinitely many.
    """

    def __init__(
        self, problem: Problem, goal: Goal, *, method: str, reduction: str, seed: int
    ) -> None:
        self._problem, self._goal = problem, goal
        self._options = Options(method, reduction, seed)
        self.work = 0.0
        """The work of all steps so far, in the units of `Turn.work`."""
        self.nodes_left = math.inf
        """The most that may be walked until `take_nodes` is next called."""
        self.plan = Plan(Incumbent(problem))
        self._steps: Iterator[None] | None = None

    @property
    def point(self) -> Point | None:
        """The best point that the trials have met."""
        return self.plan.incumbent.point

    @property
    def bound(self) -> Number | None:
        """Proven by the trials: no solution beats both this and `point`."""
        return self.plan.bound

    def work_to_prove(self, bound: Number, value: Number) -> float | None:
        """A guess from the passes so far, the search's too, which have proven `bound`."""
        passes = self.plan.passes
        return None if passes is None else passes.work_between(bound, value)

    def take_nodes(self) -> int:
        """Those walked since the last call. The search reports any that were not taken."""
        nodes, self.plan.nodes = self.plan.nodes, 0
        return nodes

    def offer(self, point: Point) -> None:
        """For `Goal.BEST`: a solution from elsewhere, to be beaten from the next step on."""
        if self._goal is Goal.BEST:
            self.plan.incumbent.offer(point)

    def step(self, pause: Stop, stop: Stop) -> TreeSearch | None:
        """Do the next piece of work, and return the search after the last one.

        `pause` shortens a step where nothing is lost by it. `stop` raises `StoppedError`, and the
        next step then starts anew from the best point.
        """
        meter = WorkMeter()
        if self._steps is None:
            self.plan = Plan(self.plan.incumbent, nodes=self.plan.nodes)
            self._steps = planning(self._problem, self._goal, self._options, self.plan)
        try:
            with self._options.under(stop, pause):
                poll(stop)
                self._options.nodes_left = self.nodes_left - self.plan.nodes
                if self._options.nodes_left <= 0:
                    return None
                for _ in self._steps:
                    self._options.nodes_left = self.nodes_left - self.plan.nodes
                    if meter.work >= _STEP_WORK or pause() or self._options.nodes_left <= 0:
                        return None
        except StoppedError:
            self._steps = None
            raise
        finally:
            self.work += meter.work
        self._steps = None
        return TreeSearch(self._problem, self._goal, self.plan)
