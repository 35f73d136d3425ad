"""Prepares a reformulated model for a solver that knows nothing of lattices.

Such a solver may not branch on the last variables first, and stops at a relative gap. Bounds on
those variables mend the one, and an objective near 0 the other. No integer point is lost.
"""

import math
import time
from dataclasses import dataclass, replace
from typing import NamedTuple

from colred.model import Number, Problem, StoppedError
from colred.model.numbers import normal, primitive_scale
from colred.model.stop import Stop, never

LAST_FEW = 5
_CPU_SECONDS = 10.0
_DEFAULT_GAP_INVERSE = 10**4  # of HiGHS, Gurobi and CPLEX


class Extent(NamedTuple):
    """The integers that a variable can take in the LP relaxation. `None` is infinite."""

    name: str
    lower: int | None
    upper: int | None

    @property
    def integer_width(self) -> int | None:
        return None if self.lower is None or self.upper is None else self.upper - self.lower + 1


@dataclass(frozen=True, slots=True)
class Prepared:
    problem: Problem
    extents: list[Extent] | None = None
    """Of the last few integer variables, last first; `None` if they took too long to find."""
    empty: bool = False
    """Whether the LP relaxation has no point."""
    shift: Number = 0
    """The true objective value minus that of `problem`."""


def prepare(problem: Problem, *, tighten: bool = True, stop: Stop = never) -> Prepared:
    """Measure the last variables and, with `tighten`, put what was learnt into the model."""
    from colred.lp import ranges

    deadline = time.process_time() + _CPU_SECONDS

    def expired() -> bool:
        return stop() or time.process_time() > deadline

    last = [k for k, v in enumerate(problem.variables) if v.integer][: -LAST_FEW - 1 : -1]
    extents: list[Extent] = []
    try:
        for batch in [last[:1], last[1:]] if last[1:] else [last]:  # the last one matters most
            if (found := ranges(problem, [((k, 1),) for k in batch], expired)) is None:
                return Prepared(problem, [], empty=True)
            pairs = zip(batch, found, strict=True)
            extents += [_extent(problem.variables[k].name, *ends) for k, ends in pairs]
    except StoppedError:
        if not extents:
            return Prepared(problem)
    if not tighten:
        return Prepared(problem, extents)
    variables = list(problem.variables)
    for k, extent in zip(last, extents, strict=False):
        variables[k] = replace(variables[k], lower=extent.lower, upper=extent.upper)
    bounded = replace(problem, variables=tuple(variables))
    shift = _hiding_constant(bounded, expired)
    return Prepared(replace(bounded, offset=bounded.offset - shift), extents, shift=shift)


def _extent(name: str, least: Number | None, most: Number | None) -> Extent:
    return Extent(
        name,
        None if least is None else math.ceil(least),
        None if most is None else math.floor(most),
    )


def _hiding_constant(problem: Problem, stop: Stop) -> Number:
    """The LP bound, if it is so large that the default gap spans a step of the objective."""
    from colred.lp import solve_lp

    if not problem.objective or not all(problem.variables[k].integer for k, _ in problem.objective):
        return 0
    try:
        bound = solve_lp(problem, stop).value
    except StoppedError:
        return 0
    step = 1 / primitive_scale(cost for _, cost in problem.objective)
    if bound is None or 2 * max(bound, -bound) < _DEFAULT_GAP_INVERSE * step:
        return 0
    return normal(problem.offset + round((bound - problem.offset) / step) * step)
