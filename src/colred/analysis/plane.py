"""Draws the relaxation of a model with two variables, and its lattice points."""

import itertools
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from colred.analysis.widths import widths
from colred.lp import solve_lp
from colred.model import Number, Problem, Row, violations
from colred.model.arguments import Vector, brief
from colred.model.problem import evaluate

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_Pair: TypeAlias = tuple[Number, Number]

_MOST_POINTS = 5000
_OPEN_SIDE = 12
_PLAIN_DIGITS = 6


def draw_plane(
    axes: "Axes", problem: Problem, rows: Sequence[Vector], names: Sequence[str]
) -> None:
    """The region in the coordinates y = `rows` x, where `rows` is unimodular."""
    from matplotlib.ticker import MaxNLocator

    region = _in_coordinates(problem, rows)
    windows = _windows(region)
    # Exact numbers are shifted and shrunk before they become floats.
    origins = [low if max(-low, high) >= 10**_PLAIN_DIGITS else 0 for low, high in windows]
    units = [1 << max(0, (high - low).bit_length() - 60) for low, high in windows]

    def floats(points: Sequence[Sequence[Number]]) -> list[list[float]]:
        return [[float((p[k] - origins[k]) / Fraction(units[k])) for p in points] for k in (0, 1)]

    corners = _polygon(region, windows)
    axes.fill(*floats(corners), facecolor="#9ecae1", edgecolor="tab:blue", label="relaxation")
    if math.prod(high - low + 1 for low, high in windows) <= _MOST_POINTS:
        grid = list(itertools.product(*(range(low, high + 1) for low, high in windows)))
        axes.plot(*floats(grid), ".", color="dimgray", markersize=3)
        if inside := [point for point in grid if not violations(region, point)]:
            axes.plot(*floats(inside), "o", color="tab:green", markersize=5, label="solutions")
    else:
        axes.set_title("too many lattice points to draw", fontsize="small")
    for axis, name, origin, unit in zip(
        (axes.xaxis, axes.yaxis), names, origins, units, strict=True
    ):
        label = ascii(name)[1:-1] if not name.isprintable() else name
        label += f", from {brief(origin)}" * bool(origin) + f", in units of {brief(unit)}" * (
            unit > 1
        )
        axis.set_label_text(label, parse_math=False, usetex=False)
        axis.set_major_locator(MaxNLocator(integer=True))


def _in_coordinates(problem: Problem, rows: Sequence[Vector]) -> Problem:
    (a, b), (c, d) = rows
    sign = a * d - b * c
    columns = [(sign * d, -sign * c), (-sign * b, sign * a)]
    bounds = [Row(v.name, ((j, 1),), v.lower, v.upper) for j, v in enumerate(problem.variables)]
    limits = [*problem.rows, *bounds]
    matrix = [[evaluate(row.terms, column) for column in columns] for row in limits]
    lower, upper = [row.lower for row in limits], [row.upper for row in limits]
    return Problem.from_arrays(matrix, lower, upper, lower=None)


def _windows(region: Problem) -> list[tuple[int, int]]:
    """Integer limits on each coordinate that show the region, or a part if it has no end."""
    point, extents = solve_lp(region).point, widths(region, [(1, 0), (0, 1)])
    assert point is not None
    assert extents is not None
    return [
        (
            math.floor(at - _OPEN_SIDE if extent.min is None else extent.min) - 1,
            math.ceil(at + _OPEN_SIDE if extent.max is None else extent.max) + 1,
        )
        for at, extent in zip(point, extents, strict=True)
    ]


def _polygon(region: Problem, windows: Sequence[tuple[int, int]]) -> list[_Pair]:
    (left, right), (bottom, top) = windows
    corners: list[_Pair] = [(left, bottom), (right, bottom), (right, top), (left, top)]
    for row in region.rows:
        for sign, side in ((1, row.upper), (-1, row.lower)):
            if side is not None:
                corners = _clipped(
                    corners, [sign * (evaluate(row.terms, x) - side) for x in corners]
                )
    return corners


def _clipped(corners: list[_Pair], excesses: list[Number]) -> list[_Pair]:
    """The part of a convex polygon where a linear function, given at its corners, is at most 0."""
    kept: list[_Pair] = []
    for k, (end, excess) in enumerate(zip(corners, excesses, strict=True)):
        start, earlier = corners[k - 1], excesses[k - 1]
        if earlier * excess < 0:
            t = Fraction(earlier) / (earlier - excess)
            kept.append((start[0] + t * (end[0] - start[0]), start[1] + t * (end[1] - start[1])))
        if excess <= 0:
            kept.append(end)
    return kept
