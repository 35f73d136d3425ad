"""Bounds on linear forms that hold at every solution of a problem's rows."""

import math
from collections.abc import Sequence
from dataclasses import replace

from colred.model import Number, Problem, Terms
from colred.model.intervals import Interval, box_range, divide, term_range
from colred.model.stop import Stop
from colred.presolve.propagation import implied_limits

_ROUNDS = 4


def propagated(problem: Problem) -> Problem:
    """The problem with the bounds that its rows, taken one at a time, imply."""
    lower = [v.lower for v in problem.variables]
    upper = [v.upper for v in problem.variables]
    sides = [(dict(row.terms), row.upper) for row in problem.rows if row.upper is not None]
    sides += [({j: -a for j, a in r.terms}, -r.lower) for r in problem.rows if r.lower is not None]
    for _ in range(_ROUNDS):
        before = lower + upper
        for terms, side in sides:
            least = {j: term_range(a, lower[j], upper[j])[0] for j, a in terms.items()}
            for j, most in implied_limits(least, side):
                bound = divide(most, terms[j])
                found: Interval = (None, bound) if terms[j] > 0 else (bound, None)
                found = _rounded(found) if problem.variables[j].integer else found
                lower[j], upper[j] = intersection((lower[j], upper[j]), found)
        if before == lower + upper:
            break
    bounds = zip(problem.variables, lower, upper, strict=True)
    return replace(problem, variables=tuple(replace(v, lower=a, upper=b) for v, a, b in bounds))


def relaxation_ranges(problem: Problem, forms: Sequence[Terms], stop: Stop) -> list[Interval]:
    """The range of each form over the linear relaxation. With no solution, any range is true."""
    from colred.lp import ranges

    found = ranges(problem, forms, stop)
    return [(0, 0)] * len(forms) if found is None else found


def form_range(problem: Problem, terms: Terms, known: Interval = (None, None)) -> Interval:
    """What the variables' bounds allow a form, within what is `known` of it."""
    found = intersection(box_range(problem, terms), known)
    is_whole = all(problem.variables[j].integer and a.denominator == 1 for j, a in terms)
    return _rounded(found) if is_whole else found


def intersection(first: Interval, second: Interval) -> Interval:
    lows: list[Number] = [end for end in (first[0], second[0]) if end is not None]
    highs: list[Number] = [end for end in (first[1], second[1]) if end is not None]
    return max(lows, default=None), min(highs, default=None)


def _rounded(interval: Interval) -> Interval:
    low, high = interval
    return None if low is None else math.ceil(low), None if high is None else math.floor(high)
