"""Paths down a branching tree, to show how the widths shrink as variables are fixed.

Widths at the root mislead: new variables may each be wide, yet pin one another down at once.
"""

import math
import random
import time
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from colred.analysis.widths import Width, widths
from colred.model import Problem, Row, StoppedError
from colred.model.problem import make_terms
from colred.model.stop import Stop

_DIVES = 12
_CPU_SECONDS = 5


class Dive(NamedTuple):
    widths: list[Width]
    """At each depth, with the directions above it fixed."""
    leaves: int | None
    """An estimate for the whole tree; `None` if a range has no end."""
    is_whole: bool
    """Whether it ended at a point or a dead end, and not at the time limit."""


def dive(problem: Problem, at_root: Sequence[Width]) -> Dive:
    """Of some random paths, the one that stands for the most leaves, with Knuth's estimate.

    The last direction is branched on first, unless another holds no integer at the root.
    """
    order = sorted(at_root, key=lambda width: width.integer_width == 0)[::-1]
    rng, deadline = random.Random(0), time.process_time() + _CPU_SECONDS
    dives: list[Dive] = []
    while len(dives) < _DIVES:
        found = _descend(problem, order, rng, lambda: time.process_time() > deadline)
        if found.leaves is None or not found.is_whole:
            if found.leaves is None or not dives:
                return found
            break
        dives.append(found)
    mean = sum(each.leaves or 0 for each in dives) // len(dives)
    return max(dives, key=lambda each: each.leaves or 0)._replace(leaves=mean)


def _descend(problem: Problem, order: list[Width], rng: random.Random, stop: Stop) -> Dive:
    path: list[Width] = []
    is_whole = True
    try:
        for direction in (width.direction for width in order):
            path += widths(problem, [direction], stop) or ()
            width = path[-1]
            if width.integer_width == 0:
                break
            value, terms = _child(width, rng), make_terms(enumerate(direction))
            problem = replace(problem, rows=(*problem.rows, Row("branch", terms, value, value)))
    except StoppedError:
        is_whole = False
    counts = [width.integer_width for width in path]
    return Dive(path, None if None in counts else math.prod(filter(None, counts)), is_whole)


def _child(width: Width, rng: random.Random) -> int:
    if width.min is not None and width.max is not None:
        return rng.randint(math.ceil(width.min), math.floor(width.max))
    return math.floor(width.max or 0) if width.min is None else math.ceil(width.min)
