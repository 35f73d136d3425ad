"""The bases that are worth trying on a domain. No one metric suits every region."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from colred.engines.tree.domain import Domain
from colred.engines.tree.frame import Frame
from colred.engines.tree.walk import Tree
from colred.model import Number, Terms
from colred.model.stop import Stop


@dataclass(frozen=True, slots=True)
class Options:
    method: str
    reduction: str
    seed: int
    stop: Stop


class NoIntegerPointError(Exception):
    """Reformulating showed it: `split` is constant and fractional, or the region is empty."""

    def __init__(self, split: Terms) -> None:
        self.split = split


Builder = Callable[[Domain, Options, Tree | None], Tree | None]
"""Makes a tree, perhaps with the help of an earlier one; `None` if it has nothing to add."""


def builders(options: Options) -> list[Builder]:
    if options.method == "none":
        return [_own_variables]
    reduced: list[Builder] = [_by_bounds, _by_widths, _unscaled]
    return [*reduced, _own_variables] if options.method == "auto" else reduced


def _own_variables(domain: Domain, options: Options, earlier: Tree | None) -> Tree:
    return Tree(domain, Frame.identity(domain.region.as_problem()), ordered=False)


def _by_bounds(domain: Domain, options: Options, earlier: Tree | None) -> Tree | None:
    return _reduced(domain, options, "auto")


def _unscaled(domain: Domain, options: Options, earlier: Tree | None) -> Tree | None:
    return _reduced(domain, options, "plain")


def _by_widths(domain: Domain, options: Options, earlier: Tree | None) -> Tree | None:
    """Scale each form by its true width, which makes the region round as Lenstra asks."""
    from colred.reformulate.metric import Weights

    if earlier is None:
        return None
    region = domain.region
    relaxation = Tree(domain, earlier.frame, ordered=True).relaxation
    relaxation.stop = options.stop
    relaxation.load({})
    weights: list[Number] = []
    for form in range(len(region.forms)):
        if region.is_fixed(form) or not (region.lower[form] or region.upper[form]):
            weights.append(2**20 if region.is_fixed(form) else 0)
            continue
        width = relaxation.width(form)
        if width is None:
            return None
        weights.append(_inverse(width + 1 if region.integral[form] else width))
    metric = Weights(rows=weights[region.size :], variables=weights[: region.size], objective=0)
    return _reduced(domain, options, metric)


def _inverse(width: Number | float) -> Number:
    """About 1 / width, in few bits."""
    exact = max(Fraction(width), Fraction(1, 2**20))
    unit = Fraction(2) ** (exact.denominator.bit_length() - exact.numerator.bit_length() - 6)
    return math.ceil(1 / (exact * unit)) * unit


def _reduced(domain: Domain, options: Options, metric: Any) -> Tree | None:
    from colred.reformulate import reformulate
    from colred.reformulate.blocks import TooLargeError

    try:
        reformulation = reformulate(
            domain.region.as_problem(),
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
    return Tree(domain, Frame.reduced(reformulation), ordered=True)
