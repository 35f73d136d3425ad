"""The trees that are worth trying on a domain. No one metric or branching rule suits all."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from colred.engines.tree.domain import Domain
from colred.engines.tree.frame import Frame
from colred.engines.tree.region import Region
from colred.engines.tree.relaxation import Relaxation
from colred.engines.tree.walk import Tree
from colred.model import Number, Problem, Terms
from colred.model.stop import Stop

_MOST_FOR_BKZ = 100
_CORNER = 1000
"""The cheap corner of a region is the part within one such share of its range of costs."""


@dataclass(frozen=True, slots=True)
class Options:
    method: Any
    reduction: Any
    seed: int
    stop: Stop


class NoIntegerPointError(Exception):
    """Reformulating showed it: `split` is constant and fractional, or the region is empty."""

    def __init__(self, split: Terms) -> None:
        self.split = split


def first_tree(domain: Domain, options: Options) -> Tree:
    """Reduce with each form scaled by the width that its bounds give it."""
    if domain.region.conflict:
        raise NoIntegerPointError(())
    frame = None if options.method == "none" else _reduced(domain, options, "auto")
    return Tree(domain, frame or _own_variables(domain), ordered=frame is not None)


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
    if optimises and (frame := _by_widths(domain, first.frame, options, _CORNER)):
        yield Tree(cut, frame, ordered=False)
    if options.reduction == "auto" and first.frame.rank <= _MOST_FOR_BKZ:
        options = replace(options, reduction="bkz")  # by now the search is known to be long
    seen = [first.frame]
    for metric in ("widths", "plain"):
        if metric == "plain":
            frame = _reduced(domain, options, metric)
        else:
            frame = _by_widths(domain, first.frame, options, 1)
        if frame is not None and frame not in seen:
            seen.append(frame)
            yield Tree(domain, frame, ordered=True)


def _own_variables(domain: Domain) -> Frame:
    return Frame.identity(domain.region.as_problem())


def _by_widths(domain: Domain, known: Frame, options: Options, zoom: int) -> Frame | None:
    """Scale each form by its true width, in the cheapest 1 / `zoom` of the region.

    With the whole region, that makes it round, as Lenstra's algorithm asks. With a corner, the
    bounds that cost nothing fade, and the last directions are those that raise the cost.
    """
    from colred.reformulate.settings import Weights

    region = domain.region
    relaxation = Relaxation(domain, known)
    relaxation.stop = options.stop
    relaxation.load({})
    if zoom > 1:
        _keep_corner(relaxation, zoom)
    weights: list[Number] = []
    for form in range(len(region.forms)):
        if not (region.lower[form] or region.upper[form]):
            weights.append(0)
        elif (width := relaxation.width(form)) is None:
            return None
        else:
            grain = Fraction(1, zoom if region.integral[form] else 2**10 * zoom)
            weights.append(_inverse(Fraction(width) + grain))
    return _reduced(domain, options, Weights(weights[region.size :], weights[: region.size], 0))


def _keep_corner(relaxation: Relaxation, zoom: int) -> None:
    cost = relaxation.region.cost
    least, most = relaxation.minimise(cost, 1), relaxation.minimise(cost, -1)
    if least and most:
        low, high = Fraction(least.estimate), -Fraction(most.estimate)
        relaxation.limit_cost(math.ceil(low + (high - low) / zoom) + 1)


def _inverse(width: Fraction) -> Number:
    """About 1 / width, in few bits."""
    unit = Fraction(2) ** (width.denominator.bit_length() - width.numerator.bit_length() - 6)
    return math.ceil(1 / (width * unit)) * unit


def _shape(region: Region) -> Problem:
    """The region without the bounds that only restate a row, which would distort the metric."""
    problem = region.as_problem()
    variables = [
        variable
        if variable.lower == variable.upper
        else replace(
            variable,
            lower=None if stated.lower is None else variable.lower,
            upper=None if stated.upper is None else variable.upper,
        )
        for variable, stated in zip(problem.variables, region.problem.variables, strict=True)
    ]
    return replace(problem, variables=tuple(variables))


def _reduced(domain: Domain, options: Options, metric: Any) -> Frame | None:
    from colred.reformulate.blocks import TooLargeError
    from colred.reformulate.build import reformulate

    try:
        reformulation = reformulate(
            _shape(domain.region),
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
    return Frame.reduced(reformulation)
