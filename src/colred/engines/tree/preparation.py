"""The preparation of a tree search, in steps, so that it can share time with rivals."""

from collections.abc import Iterator

from colred.engines.search import Goal
from colred.engines.tree.bases import Options
from colred.engines.tree.plan import Plan, improves, planning
from colred.engines.tree.search import TreeSearch
from colred.engines.tree.units import write_unit
from colred.model import Point, Problem, StoppedError
from colred.model.stop import Stop, never
from colred.model.work import WorkMeter

_STEP_WORK = 0.03


class Preparation:
    """Prepares a complete search of any mixed-integer problem.

    `Goal.ALL` gives each assignment of the integer variables once, and its run raises
    `InputError` if there are infinitely many.
    """

    def __init__(
        self, problem: Problem, goal: Goal, *, method: str, reduction: str, seed: int
    ) -> None:
        self._problem, self._goal = problem, goal
        self._stop: Stop = never
        self._pause: Stop = never
        self._options = Options(
            method, reduction, seed, lambda: self._stop(), lambda: self._pause()
        )
        self.work = 0.0
        """The work of all steps so far, in the units of `Turn.work`."""
        self._offered: Point | None = None
        self._plan = Plan()
        self._steps: Iterator[None] | None = None

    @property
    def point(self) -> Point | None:
        """The best point that the trials have met."""
        return self._plan.point

    def offer(self, point: Point) -> None:
        """For `Goal.BEST`: a solution from elsewhere, to be beaten from the next step on."""
        if self._goal is Goal.BEST and improves(self._problem, point, self._offered):
            self._offered = point

    def step(self, pause: Stop, stop: Stop) -> TreeSearch | None:
        """Do the next piece of work, and return the search after the last one.

        `pause` shortens a step where nothing is lost by it. `stop` raises `StoppedError`, and the
        next step then starts anew from the best point.
        """
        meter = WorkMeter()
        self._pause, self._stop = lambda: meter.work >= _STEP_WORK or pause(), stop
        try:
            return self._step()
        finally:
            self.work += meter.work

    def _step(self) -> TreeSearch | None:
        if self._offered is not None:
            self._plan.adopt(self._problem, self._offered)
        if self._steps is None:
            known = self.point if self._goal is Goal.BEST else None
            self._plan = Plan(point=known, nodes=self._plan.nodes)
            self._steps = planning(self._problem, self._goal, self._options, self._plan)
        try:
            for _ in self._steps:
                return None
        except StoppedError:
            self._steps = None
            raise
        self._stop, self._pause, self._steps = never, never, None
        root = write_unit(self._plan.stack, opening=True)
        return TreeSearch(self._problem, self._goal, self._plan, root)
