"""Counts and lists under disjunctions: once for each assignment of the user's integer variables."""

import math
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace

from colred.model import ColredWarning, Number, Problem, Result, Status, StoppedError
from colred.presolve.cases import branches, cases_of, overlaps
from colred.presolve.proven_bounds import propagated
from colred.presolve.switches import disjunctions, with_switches
from colred.solving.constructs.branching import DisjunctiveSearch
from colred.solving.constructs.subsolves import Subsolves
from colred.solving.counting import warn_of_meaning

_MOST_REPEATS = 256
"""How often a search may meet one solution, before testing each candidate costs less."""


def has_overlap(problem: Problem) -> bool:
    """Whether switches would tell apart solutions that differ only in continuous variables."""
    return any(overlaps(d, problem.variables) for d in disjunctions(problem))


class DisjunctiveCount:
    def __init__(self, problem: Problem, solves: Subsolves) -> None:
        self._given, self._solves = problem, solves
        self._problem = replace(problem, objective=(), offset=0)
        self._deliver = solves.options.pop("on_solution", None)
        solves.options.pop("count", None)
        self._integers = [v.name for v in problem.variables if v.integer]
        self._seen: set[tuple[Number, ...]] | None = set() if has_overlap(problem) else None
        self._count = 0
        self._solution: Mapping[str, Number] | None = None

    def run(self) -> Result:
        problem, status = self._problem, Status.LIMIT
        warn_of_meaning(self._given)
        self._solves.known["count"] = 0
        try:
            with suppress(StoppedError), _without_repeated_warnings():
                if self._repeats_often():
                    self._test_candidates()
                else:
                    self._count_cases(with_switches(problem, stop=self._solves.stop))
                status = Status.FEASIBLE if self._count else Status.INFEASIBLE
        except KeyboardInterrupt as interrupt:
            self._solves.interrupt = interrupt
        is_valued = self._solution is not None and not self._given.objective
        objective = self._given.offset if is_valued else None
        return Result(
            status=status, objective=objective, solution=self._solution, count=self._count
        )

    def _count_cases(self, root: Problem) -> None:
        stack = [root]
        while stack:
            self._solves.poll()
            node = with_switches(stack.pop())
            if not node.conditions:
                self._count_plain(node)
            elif _whole(self._solves.run(node)).solution is not None:
                first, *rest = disjunctions(node)
                stack += [
                    replace(node, rows=(*node.rows, *rows), conditions=tuple(rest))
                    for rows in branches(first, node)
                ]

    def _count_plain(self, problem: Problem) -> None:
        if self._deliver or self._seen is not None:
            _whole(self._solves.run(problem, on_solution=self._take))
            return
        result = self._solves.run(problem, count=True)
        self._add(result.count or 0, result.solution)
        _whole(result)

    def _repeats_often(self) -> bool:
        variables = self._problem.variables
        repeating = (d for d in disjunctions(self._problem) if overlaps(d, variables))
        if math.prod(len(cases_of(d, variables)) for d in repeating) <= _MOST_REPEATS:
            return False
        box = propagated(self._problem).variables
        return all(None not in (v.lower, v.upper) for v in box if v.integer)

    def _test_candidates(self) -> None:
        """List the assignments that a relaxation allows, and try to complete each."""
        problem, size = self._problem, len(self._problem.variables)
        linear = with_switches(problem)
        switches = (replace(v, integer=False) for v in linear.variables[size:])
        relaxed = replace(linear, variables=(*problem.variables, *switches))

        def test(values: Mapping[str, Number]) -> None:
            point = [*values.values()][:size]
            if not any(d.miss(point) for d in problem.conditions):
                return self._take(values)
            fixed = tuple(
                replace(v, lower=x, upper=x) if v.integer else v
                for v, x in zip(problem.variables, point, strict=True)
            )
            found = DisjunctiveSearch(replace(problem, variables=fixed), self._solves).run()
            if (solution := _whole(found).solution) is not None:
                self._take(solution)

        _whole(self._solves.run(relaxed, on_solution=test))
        self._solves.poll()

    def _take(self, values: Mapping[str, Number]) -> None:
        if self._seen is not None:
            if (key := tuple(values[name] for name in self._integers)) in self._seen:
                return
            self._seen.add(key)
        self._add(1, values)
        if self._deliver:
            self._deliver(values)

    def _add(self, count: int, solution: Mapping[str, Number] | None) -> None:
        self._count += count
        self._solves.known["count"] = self._count
        if self._solution is None:
            self._solution = solution


def _whole(result: Result) -> Result:
    if result.status is Status.LIMIT:
        raise StoppedError
    return result


@contextmanager
def _without_repeated_warnings() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "solutions that differ only", ColredWarning)
        yield
