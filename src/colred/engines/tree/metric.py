"""What the reduction is told about the shape of a region."""

import math
from dataclasses import replace
from fractions import Fraction

from colred.engines.tree.region import Region
from colred.engines.tree.relaxation import Relaxation
from colred.model import Number, Problem, Row, StoppedError
from colred.model.problem import make_terms

_PRECISION = 2**12
"""Projected rows are rounded to this share of the least weight."""


def stated_shape(region: Region) -> Problem:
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


def inverse_widths(relaxation: Relaxation, zoom: int) -> list[Number] | None:
    """For each form, about 1 / its width in the cheapest 1 / `zoom` of the region, if it has one.

    With the whole region, that makes it round, as Lenstra's algorithm asks. With a corner, the
    bounds that cost nothing fade, and the last directions are those that raise the cost.
    """
    region = relaxation.region
    relaxation.load({})
    if zoom > 1:
        _keep_corner(relaxation, zoom)
    weights: list[Number] = []
    for form in range(len(region.forms)):
        if relaxation.stop():
            raise StoppedError("stopped while measuring a region")
        if not (region.lower[form] or region.upper[form]):
            weights.append(0)
        elif (width := relaxation.width(form)) is None:
            return None
        else:
            grain = Fraction(1, zoom if region.integral[form] else 2**10 * zoom)
            weights.append(_inverse(Fraction(width) + grain))
    return weights


def without_continuous(region: Region, weights: list[Number]) -> tuple[Problem, list[Number]]:
    """A shape and its weights, where a step is as short as continuous variables can make it.

    The weighted forms that hold such variables give way to their least-squares residuals.
    """
    from flint import fmpq_mat

    from colred.lp.system import number, rational

    mixed = [form for form, weight in enumerate(weights) if weight and not region.integral[form]]
    continuous, integer = fmpq_mat(len(mixed), region.size), fmpq_mat(len(mixed), region.size)
    for place, form in enumerate(mixed):
        for j, coefficient in region.forms[form]:
            part = integer if region.integral[j] else continuous
            part[place, j] = rational(weights[form] * coefficient)
    gram = continuous.transpose() * continuous
    for j in range(region.size):
        gram[j, j] = gram[j, j] or 1
    residuals = integer - continuous * gram.solve(continuous.transpose() * integer)
    unit = Fraction(min(filter(None, weights), default=1)) / _PRECISION
    rows = [
        Row("", make_terms(enumerate(round(number(entry)) for entry in row)))
        for row in (residuals / rational(unit)).tolist()
    ]
    shape = stated_shape(region)
    kept = [form for form in range(region.size, len(weights)) if region.integral[form]]
    shape = replace(shape, rows=(*(shape.rows[form - region.size] for form in kept), *rows))
    own = [weights[j] if region.integral[j] else 0 for j in range(region.size)]
    return shape, own + [weights[form] for form in kept] + [unit] * len(rows)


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
