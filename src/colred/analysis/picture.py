"""Draws the widths before and after reformulation."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from colred.analysis.plane import draw_plane
from colred.analysis.widths import Width
from colred.files.atomic import FilePath
from colred.files.figures import new_figure, plot_format, save_figure
from colred.model import Problem
from colred.model.arguments import brief

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COLORS = {
    "no integer in range": "tab:red",
    "holds integers": "tab:blue",
    "unbounded": "lightgray",
}


def draw(
    problem: Problem,
    before: Sequence[Width],
    after: Sequence[Width],
    is_empty: bool,
    path: FilePath,
) -> None:
    plot_format(path)
    is_plane = len(problem.variables) == len(after) == 2
    figure = new_figure(10, 8 if is_plane else 4)
    rows = figure.subplots(1 + is_plane, 2, squeeze=False, height_ratios=[2, 3][: 1 + is_plane])
    every = (*before, *after)
    levels = [level for level in map(_level, every) if level is not None and math.isfinite(level)]
    limits = math.floor(min([*levels, 0]) - 0.5), math.ceil(max([*levels, 0]) + 0.3)
    _bars(rows[0][0], before, limits, "Before: the model's variables")
    _bars(rows[0][1], after, limits, "After: the new variables")
    if is_plane:
        draw_plane(rows[1][0], problem, [(1, 0), (0, 1)], problem.names)
        directions = [width.direction for width in after]
        draw_plane(rows[1][1], problem, directions, [_label(k, directions[k]) for k in (0, 1)])
    if is_empty:
        figure.suptitle("The linear relaxation is empty, so it has no widths")
    save_figure(figure, path)


def _label(index: int, direction: Sequence[int]) -> str:
    return f"y{index + 1} = ({', '.join(map(brief, direction))}) · x"


def _level(width: Width) -> float | None:
    """log10 of the width, which may be far outside the range of a float."""
    if (size := width.width) is None:
        return None
    return math.log10(size.numerator) - math.log10(size.denominator) if size else -math.inf


def _bars(axes: "Axes", widths: Sequence[Width], limits: tuple[int, int], title: str) -> None:
    from matplotlib.ticker import MaxNLocator

    bottom, top = limits
    for kind, color in _COLORS.items():
        own = [(k, _level(width)) for k, width in enumerate(widths, 1) if _kind(width) == kind]
        # A width of 0 gets a stub, so that its colour shows.
        stub = (top - bottom) / 50
        heights = [top - bottom if level is None else max(level - bottom, stub) for _, level in own]
        if own:
            axes.bar([k for k, _ in own], heights, bottom=bottom, color=color, label=kind)
    axes.axhline(0, color="black", linewidth=0.8, linestyle="--")
    axes.set(title=title, ylim=limits, xlabel="variable", ylabel="width of the relaxation")
    axes.set_xlim(0.4, len(widths) + 0.6)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_formatter(lambda level, _: f"$10^{{{level:.0f}}}$")
    if widths:
        axes.legend(loc="lower left", fontsize="small")


def _kind(width: Width) -> str:
    if width.integer_width is None:
        return "unbounded"
    return "holds integers" if width.integer_width else "no integer in range"
