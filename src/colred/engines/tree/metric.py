"""What the reduction is told about the shape of a region."""

import math
from dataclasses import replace
from fractions import Fraction

from colred.engines.tree.region import Region
from colred.engines.tree.relaxation import Relaxation
from colred.model import Number, Problem, Row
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


def inverse_widths(relaxation: Relaxation) -> list[Number] | None:
    """For each form that has a bound, about 1 / its width. `None` if the region is empty."""
    region = relaxation.formulation.region
    weights: list[Number] = []
    for form in range(len(region.forms)):
        if not (region.lower[form] or region.upper[form]):
            weights.append(0)
        elif (extent := relaxation.extent({}, form)) is None:
            return None
        else:
            grain = Fraction(1, 1 if region.integral[form] else 2**10)
            weights.append(_inverse(extent[1] - extent[0] + grain))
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


def _inverse(width: Fraction) -> Number:
    """About 1 / width, in few bits."""
    unit = Fraction(2) ** (width.denominator.bit_length() - width.numerator.bit_length() - 6)
    return math.ceil(1 / (width * unit)) * unit
