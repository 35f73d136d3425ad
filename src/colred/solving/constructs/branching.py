"""Branch and bound on the disjunctions that have no bounds, with a plain solve at each node."""

import heapq
import itertools
import math
from contextlib import suppress
from dataclasses import replace

from colred.model import Number, Point, Problem, Result, Row, Status, StoppedError, Variable
from colred.model.constructs import Disjunction
from colred.model.intervals import clamp, magnitude
from colred.model.problem import evaluate
from colred.presolve.cases import branches
from colred.presolve.switches import disjunctions, with_switches
from colred.solving.constructs.subsolves import Subsolves
from colred.solving.rays import allows


class DisjunctiveSearch:
    """A node is the root with the rows of some cases. Values are minimised."""

    def __init__(self, root: Problem, solves: Subsolves) -> None:
        self._root, self._solves = root, solves
        self._sign = -1 if root.maximize else 1
        self._best = Result(status=Status.INFEASIBLE)
        self._value: Number | float = math.inf
        self._order = itertools.count(0, -1)  # of nodes with equal bounds, the newest is first
        self._open: list[tuple[Number | float, int, Problem]] = [(-math.inf, 1, root)]

    def run(self) -> Result:
        self._publish()
        try:
            with suppress(StoppedError):
                self._try_a_box()
                while self._open and self._open[0][0] < self._value:
                    self._solves.poll()
                    self._process()
                    self._publish()
                return self._concluded()
        except KeyboardInterrupt as interrupt:
            self._solves.interrupt = interrupt
        return replace(self._best, status=Status.LIMIT, bound=self._bound())

    def _try_a_box(self) -> None:
        """Look for a solution within made-up bounds. Finding none there proves nothing.

        A solution limits the objective, which often gives every disjunction its bounds.
        """
        root = self._root
        rows = [row for d in disjunctions(root) for case in branches(d, root) for row in case]
        owners: list[Variable | Row] = [*root.variables, *root.rows, *set(rows)]
        reach = 1 + math.ceil(sum(magnitude(s or 0) for o in owners for s in (o.lower, o.upper)))
        box = [
            Row(
                v.name,
                ((j, 1),),
                -reach if v.lower is None else None,
                reach if v.upper is None else None,
            )
            for j, v in enumerate(root.variables)
            if None in (v.lower, v.upper)
        ]
        trial = with_switches(replace(root, rows=(*root.rows, *box)))
        if not trial.conditions:
            found = self._solves.run(trial, until=lambda p: p.best is not None, proves=False)
            self._offer(found)

    def _process(self) -> None:
        """The node stays in the heap until it is settled, so that a limit leaves a true bound."""
        bound, order, node = self._open[0]
        stop = self._solves.stop if node is self._root and self._cutoff() else None
        linear = with_switches(node, self._cutoff(), stop)
        result = self._solves.run(linear)
        point = [*(result.solution or {}).values()]
        ray = result.ray and [*result.ray.values()]
        missed = next((d for d in disjunctions(linear) if point and d.miss(point)), None)
        if ray and not missed:
            missed = next((d for d in disjunctions(linear) if _leaves(d, linear, point, ray)), None)
        proven = result.objective if result.status is Status.OPTIMAL else result.bound
        if proven is not None:
            bound = max(bound, self._sign * proven)
        if result.status is Status.LIMIT:
            heapq.heapreplace(self._open, (bound, order, node))
            self._offer(result)
            raise StoppedError
        if missed and bound < self._value:
            rest = tuple(d for d in linear.conditions if d is not missed)
            nearest_last = sorted(branches(missed, linear), key=lambda r: -_distance(r, point))
            for rows in nearest_last:
                child = replace(linear, rows=(*linear.rows, *rows), conditions=rest)
                heapq.heappush(self._open, (bound, next(self._order), child))
        elif ray:
            self._best, self._open = result, []
        self._open = [entry for entry in self._open if entry[1] != order]
        heapq.heapify(self._open)
        self._offer(result)

    def _offer(self, result: Result) -> None:
        if result.solution is None or self._best.ray is not None:
            return
        point = [*result.solution.values()][: len(self._root.variables)]
        value = self._sign * self._root.objective_value(point)
        if value < self._value and not any(d.miss(point) for d in self._root.conditions):
            self._value = value
            self._best = replace(result, objective=self._sign * value, ray=None)
            if not self._root.objective:
                self._open.clear()
            self._publish()

    def _cutoff(self) -> list[Row]:
        if self._best.objective is None:
            return []
        side = self._best.objective - self._root.offset
        sides = (side, None) if self._root.maximize else (None, side)
        return [Row("cutoff", self._root.objective, *sides)]

    def _bound(self) -> Number | None:
        least = min(self._value, self._open[0][0]) if self._open else self._value
        return None if isinstance(least, float) or not self._root.objective else self._sign * least

    def _publish(self) -> None:
        best = self._best.objective if self._root.objective else None
        self._solves.known.update(best=best, bound=self._bound())

    def _concluded(self) -> Result:
        best = self._best
        if best.solution is None or best.ray is not None:
            return best
        if self._root.objective:
            return replace(best, status=Status.OPTIMAL, bound=best.objective)
        return replace(best, status=Status.FEASIBLE)


def _distance(rows: tuple[Row, ...], point: Point) -> Number:
    values = [(evaluate(row.terms, point), row) for row in rows]
    return sum(magnitude(value - clamp(value, row.lower, row.upper)) for value, row in values)


def _leaves(disjunction: Disjunction, problem: Problem, point: Point, ray: Point) -> bool:
    """Whether no one case holds all along the ray from the point."""
    return not any(
        not _distance(rows, point) and all(allows(row, evaluate(row.terms, ray)) for row in rows)
        for rows in branches(disjunction, problem)
    )
