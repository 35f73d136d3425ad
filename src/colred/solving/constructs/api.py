"""Chooses how a problem's constructs are solved, and gives the answer in the user's variables."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from colred.model import InputError, Number, Problem, Result, Status, StoppedError, require_solution
from colred.model.constructs import Strict
from colred.model.helpers import quotients_as_columns
from colred.presolve.switches import missing_bound, with_switches
from colred.solving.constructs.branching import DisjunctiveSearch
from colred.solving.constructs.counting import DisjunctiveCount, has_overlap
from colred.solving.constructs.strict import solve_strictly
from colred.solving.constructs.subsolves import Subsolves
from colred.solving.interrupts import carry

_NEED_ONE_SOLVE = {"certificate": "a certificate", "checkpoint": "a checkpoint"}


def solve_with_constructs(
    problem: Problem, solve: Callable[..., Result], options: Mapping[str, Any]
) -> Result:
    """`solve` is the verb for plain problems, and `options` are valid options of it."""
    names = problem.names

    def shown(values: Mapping[str, Number]) -> dict[str, Number]:
        point = [values[name] for name in names]
        require_solution(problem, point)
        return dict(zip(names, point, strict=True))

    if (on_solution := options.get("on_solution")) is not None:
        options = {**options, "on_solution": lambda values: on_solution(shown(values))}
    solves = Subsolves(solve, options)
    try:
        result = _answer(quotients_as_columns(problem), solves)
    except KeyboardInterrupt as interrupt:  # before the first solve
        solves.interrupt, result = interrupt, Result(status=Status.LIMIT)
    result = replace(
        result,
        solution=None if result.solution is None else shown(result.solution),
        ray=None if result.ray is None else {name: result.ray[name] for name in names},
    )
    if solves.interrupt is not None:
        carry(solves.interrupt, result)
        raise solves.interrupt
    return result


def _answer(problem: Problem, solves: Subsolves) -> Result:
    options = solves.options
    counts = bool(options.get("count")) or options.get("on_solution") is not None
    single = next((text for key, text in _NEED_ONE_SOLVE.items() if options.get(key)), None)
    if strict := next((c for c in problem.conditions if isinstance(c, Strict)), None):
        if purpose := "counting or listing" if counts else single:
            raise InputError(
                f"{purpose} cannot take the strict inequality {strict.name} over real variables"
            )
        return solves.total(solve_strictly(problem, solves))
    try:
        linear = with_switches(problem, stop=solves.stop)
    except StoppedError:
        return solves.total(Result(status=Status.LIMIT, count=0 if counts else None))
    if not linear.conditions and not (counts and has_overlap(problem)):
        result = solves.run(linear)
        return replace(result, seconds=solves.total(result).seconds)
    if single and linear.conditions:
        raise missing_bound(linear, single)
    if single:
        raise InputError(
            f"{single} cannot hold a count with continuous SOS or semi-continuous variables"
        )
    search = DisjunctiveCount(problem, solves) if counts else DisjunctiveSearch(linear, solves)
    return solves.total(search.run())
