"""The trees that are worth trying on a domain. No one metric or branching rule suits all."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from colred.engines.tree.coordinates import (
    own_coordinates,
    reduced_coordinates,
)
from colred.engines.tree.domain import Domain
from colred.engines.tree.metric import inverse_widths, stated_shape, without_continuous
from colred.engines.tree.relaxation import Relaxation
from colred.engines.tree.walk import Tree
from colred.lattice.affine import AffineMap
from colred.model import Problem, Terms
from colred.model.stop import Stop, never
from colred.model.work import charge

_MOST_FOR_BKZ = 100
_CORNER = 1000
"""The cheap corner of a region is the part within one such share of its range of costs."""


@dataclass(frozen=True, slots=True)
class Options:
    method: Any
    reduction: Any
    seed: int
    stop: Stop
    pause: Stop = never
    """Whether a walk should give way after its node. Unlike `stop`, it loses no work."""


class NoIntegerPointError(Exception):
    """Reformulating showed it: `split` is constant and fractional, or the region is empty."""

    def __init__(self, split: Terms) -> None:
        self.split = split


def first_tree(domain: Domain, options: Options) -> Tree:
    """Reduce with each form scaled by the width that its bounds give it."""
    if domain.region.conflict:
        raise NoIntegerPointError(())
    lattice = (
        None if options.method == "none" else _reduced(stated_shape(domain.region), options, "auto")
    )
    if lattice is not None and _can_project(domain):
        lattice = _by_widths(domain, _own_variables(domain), options, 1) or lattice
    return Tree(domain, lattice or _own_variables(domain), ordered=lattice is not None)


def other_trees(domain: Domain, first: Tree, options: Options) -> Iterator[Tree]:
    """Further trees, each built only when it is asked for."""
    if domain.region.conflict:
        raise NoIntegerPointError(())
    reduces, optimises = first.brancher.ordered, first.brancher.optimise
    cut = domain.with_cuts(options.stop) if optimises else domain
    if options.method == "auto" if reduces else cut is not domain:
        yield Tree(cut, _own_variables(domain), ordered=False)
    if not reduces:
        return
    if optimises and (lattice := _by_widths(domain, first.lattice, options, _CORNER)):
        yield Tree(cut, lattice, ordered=False)
    if options.reduction == "auto" and first.relaxation.rank <= _MOST_FOR_BKZ:
        options = replace(options, reduction="bkz")  # by now the search is known to be long
    seen = [first.lattice]
    # With continuous variables only true widths mean much, and the first tree has those.
    for metric in () if _can_project(domain) else ("widths", "plain"):
        if metric == "plain":
            lattice = _reduced(stated_shape(domain.region), options, metric)
        else:
            lattice = _by_widths(domain, first.lattice, options, 1)
        if lattice is not None and lattice not in seen:
            seen.append(lattice)
            yield Tree(domain, lattice, ordered=True)


def _own_variables(domain: Domain) -> AffineMap:
    return own_coordinates(domain.region.as_problem())


def _can_project(domain: Domain) -> bool:
    """Whether there are continuous variables, and few enough to project out in rationals."""
    variables = domain.region.problem.variables
    return 0 < sum(not v.integer for v in variables) <= 20 and len(variables) <= 200


def _by_widths(domain: Domain, known: AffineMap, options: Options, zoom: int) -> AffineMap | None:
    """Reduce with each form scaled by its true width, which is measured in a known basis."""
    from colred.reformulation.settings import Weights

    region, relaxation = domain.region, Relaxation(domain, known)
    relaxation.stop = options.stop
    if (weights := inverse_widths(relaxation, zoom)) is None:
        return None
    shape = stated_shape(region)
    if _can_project(domain):
        shape, weights = without_continuous(region, weights)
    return _reduced(shape, options, Weights(weights[region.size :], weights[: region.size], 0))


def _reduced(shape: Problem, options: Options, metric: Any) -> AffineMap | None:
    from colred.reformulation.blocks import TooLargeError
    from colred.reformulation.build import reformulate

    size = len(shape.variables)
    charge(1e-3 + 5e-6 * size * (size + len(shape.rows)))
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
    return reduced_coordinates(reformulation)
