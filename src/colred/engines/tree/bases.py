"""The trees that are worth trying on a domain. No one metric or branching rule suits all."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from colred.engines.tree.domain import Domain
from colred.engines.tree.frame import Frame
from colred.engines.tree.metric import inverse_widths, stated_shape, without_continuous
from colred.engines.tree.relaxation import Relaxation
from colred.engines.tree.walk import Tree
from colred.model import Problem, Terms
from colred.model.stop import Stop, never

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
    frame = (
        None if options.method == "none" else _reduced(stated_shape(domain.region), options, "auto")
    )
    if frame is not None and _can_project(frame):
        frame = _by_widths(domain, _own_variables(domain), options, 1) or frame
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
    # With continuous variables only true widths mean much, and the first tree has those.
    for metric in () if _can_project(first.frame) else ("widths", "plain"):
        if metric == "plain":
            frame = _reduced(stated_shape(domain.region), options, metric)
        else:
            frame = _by_widths(domain, first.frame, options, 1)
        if frame is not None and frame not in seen:
            seen.append(frame)
            yield Tree(domain, frame, ordered=True)


def _own_variables(domain: Domain) -> Frame:
    return Frame.identity(domain.region.as_problem())


def _can_project(frame: Frame) -> bool:
    """Whether there are continuous variables, and few enough to project out in rationals."""
    return 0 < len(frame.columns) - frame.rank <= 20 and len(frame.origin) <= 200


def _by_widths(domain: Domain, known: Frame, options: Options, zoom: int) -> Frame | None:
    """Reduce with each form scaled by its true width, which is measured in a known frame."""
    from colred.reformulation.settings import Weights

    region, relaxation = domain.region, Relaxation(domain, known)
    relaxation.stop = options.stop
    if (weights := inverse_widths(relaxation, zoom)) is None:
        return None
    shape = stated_shape(region)
    if _can_project(known):
        shape, weights = without_continuous(region, weights)
    return _reduced(shape, options, Weights(weights[region.size :], weights[: region.size], 0))


def _reduced(shape: Problem, options: Options, metric: Any) -> Frame | None:
    from colred.reformulation.blocks import TooLargeError
    from colred.reformulation.build import reformulate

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
    return Frame.reduced(reformulation)
