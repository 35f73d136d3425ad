"""The trees that are worth trying on a domain. No one metric or branching rule suits all."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from colred.engines.tree.coordinates import coordinates, own_coordinates, reduced_coordinates
from colred.engines.tree.domain import Domain
from colred.engines.tree.levels import Level
from colred.engines.tree.metric import inverse_widths, stated_shape, without_continuous
from colred.engines.tree.tree import NoBoxError, Tree
from colred.lattice.affine import AffineMap
from colred.lattice.matrix import Matrix, multiply, poll
from colred.model import Problem, Terms
from colred.model.stop import Stop, never
from colred.model.work import charge

_BLOCK_SIZE = 20
_MOST_FOR_BKZ = 120
_KEPT_BITS = 12
"""Of the shortest Gram-Schmidt vector, when a shape is rounded to integers."""


@dataclass(slots=True)
class Options:
    method: Any
    reduction: Any
    seed: int
    _stop: Stop = never
    pause: Stop = never
    """Whether a walk should give way after its node. Unlike `stop`, it loses no work."""
    nodes_left: float = math.inf

    def stop(self) -> bool:
        """Of the present step, even for work that was begun in an earlier one."""
        return self._stop()

    @contextmanager
    def under(self, stop: Stop, pause: Stop = never) -> Iterator[None]:
        self._stop, self.pause = stop, pause
        try:
            yield
        finally:
            self._stop = self.pause = never


class NoIntegerPointError(Exception):
    """Reformulating showed it: `split` is constant and fractional, or the region is empty."""

    def __init__(self, split: Terms) -> None:
        self.split = split


def reduction_work(problem: Problem) -> float:
    """Roughly, for the integer variables of a model."""
    size = sum(variable.integer for variable in problem.variables)
    return 5e-4 + size * (size + len(problem.rows)) * (2e-6 + 1e-8 * size)


def own_tree(domain: Domain, options: Options) -> Tree:
    return Tree(domain, own_coordinates(domain.region.as_problem()), False, options.stop)


def enclosed_own_tree(domain: Domain, options: Options) -> Tree | None:
    """The same; or `None`, found out quickly, if doubles cannot put a box around its region."""
    try:
        lattice = own_coordinates(domain.region.as_problem())
        return Tree(domain, lattice, False, options.stop, needs_box=True)
    except NoBoxError:
        return None


def stated_tree(domain: Domain, options: Options, metric: str = "auto") -> Tree | None:
    """Reduced with each form scaled by the width that its bounds give it; or `plain`, unscaled."""
    lattice = _reduced(stated_shape(domain.region), options, metric)
    return None if lattice is None else Tree(domain, lattice, True, options.stop)


def shaped_lattice(known: Tree, limit: Level, options: Options) -> AffineMap | None:
    """Reduced for the true shape of the part of a tree's region that is within a limit.

    That makes the region round, as Lenstra's algorithm asks. Under a low limit, the bounds that
    cost nothing fade, and the last directions are those that raise the cost.
    """
    program, rank = known.program, known.formulation.rank
    if program is None:
        return _by_widths(known, limit, options)
    if (shape := program.native.shape(program.float_limit(limit), options.stop)) is None:
        return None
    (centre, steps), lattice = shape, known.lattice
    problem = known.domain.region.problem
    charge(reduction_work(problem))
    columns = multiply(_reducing_transform(steps, options), lattice.basis[:rank], options.stop)
    levels = program.coordinates([max(-1e15, min(level, 1e15)) for level in centre])
    origin = multiply([[*levels, 1]], [*lattice.basis[:rank], lattice.x0])[0]
    return coordinates(
        problem, origin, [tuple((j, a) for j, a in enumerate(c) if a) for c in columns]
    )


def _reducing_transform(steps: list[list[float]], options: Options) -> Matrix:
    from colred.lattice.quick import native_reduce
    from colred.reformulation.strength import reducing_transform

    unit = min(row[k] for k, row in enumerate(steps)) / 2**_KEPT_BITS
    vectors = [[round(entry / unit) for entry in row] for row in steps]
    transform = reducing_transform(vectors, options.reduction, options.stop)
    if options.reduction != "auto" or not 2 < len(steps) <= _MOST_FOR_BKZ:
        return transform
    reduced = [[*map(float, vector)] for vector in multiply(transform, vectors)]
    try:
        return multiply(native_reduce(reduced, _BLOCK_SIZE, options.stop), transform)
    except OverflowError:
        return transform


def _by_widths(known: Tree, limit: Level, options: Options) -> AffineMap | None:
    """For numbers beyond doubles: each form is scaled by its width, measured in rationals."""
    from colred.reformulation.settings import Weights

    region = known.domain.region
    known.prepare(limit, options.stop)
    if (weights := inverse_widths(known.relaxation)) is None:
        return None
    shape, continuous = stated_shape(region), region.integral[: region.size].count(False)
    if 0 < continuous <= 20 and region.size <= 200:  # few enough to project out in rationals
        shape, weights = without_continuous(region, weights)
    return _reduced(shape, options, Weights(weights[region.size :], weights[: region.size], 0))


def _reduced(shape: Problem, options: Options, metric: Any) -> AffineMap | None:
    from colred.reformulation.blocks import TooLargeError
    from colred.reformulation.build import reformulate

    charge(reduction_work(shape))
    try:
        reformulation = reformulate(
            shape,
            method=options.method,
            reduction=options.reduction,
            metric=metric,
            stop=options.stop,
        )
    except TooLargeError:
        if options.method != "auto":
            raise
        return None
    if reformulation.infeasible:
        raise NoIntegerPointError(reformulation.split)
    poll(options.stop)
    return reduced_coordinates(reformulation)
