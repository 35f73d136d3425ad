"""Draws the widths along a dive, before and after reformulation."""

import math
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

from colred.analysis.dive import Dive, dive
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
_UNIT_WIDTH = "width 1: a thinner range may hold no integer"


def draw(
    problem: Problem,
    before: Sequence[Width],
    after: Sequence[Width],
    advice: str,
    path: FilePath,
) -> None:
    plot_format(path)
    is_plane = len(problem.variables) == len(after) == 2
    figure = new_figure(10, 9 if is_plane else 5)
    rows = figure.subplots(1 + is_plane, 2, squeeze=False, height_ratios=[2, 3][: 1 + is_plane])
    dives = dive(problem, before), dive(problem, after)
    every = (*dives[0].widths, *dives[1].widths)
    levels = [level for level in map(_level, every) if level is not None and math.isfinite(level)]
    limits = math.floor(min([*levels, 0]) - 0.5), math.ceil(max([*levels, 0]) + 0.3)
    depth = max(1, *(len(each.widths) for each in dives))
    _bars(rows[0][0], dives[0], limits, depth, "Before: the model's variables")
    _bars(rows[0][1], dives[1], limits, depth, "After: the new variables")
    if is_plane:
        draw_plane(rows[1][0], problem, [(1, 0), (0, 1)], problem.names)
        directions = [width.direction for width in after]
        draw_plane(rows[1][1], problem, directions, [_label(k, directions[k]) for k in (0, 1)])
    keys = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(keys.values(), keys, loc="outside lower center", ncols=3, fontsize="small")
    figure.suptitle(textwrap.fill(advice.partition(" Use `")[0], 115), fontsize="medium")
    save_figure(figure, path)


def _label(index: int, direction: Sequence[int]) -> str:
    return f"y{index + 1} = ({', '.join(map(brief, direction))}) · x"


def _level(width: Width) -> float | None:
    """log10 of the width, which may be far outside the range of a float."""
    if (size := width.width) is None:
        return None
    return math.log10(size.numerator) - math.log10(size.denominator) if size else -math.inf


def _bars(axes: "Axes", path: Dive, limits: tuple[int, int], depth: int, title: str) -> None:
    from matplotlib.ticker import MaxNLocator

    (bottom, top), widths = limits, path.widths
    for kind, color in _COLORS.items():
        own = [(k, _level(width)) for k, width in enumerate(widths, 1) if _kind(width) == kind]
        # A width of 0 gets a stub, so that its colour shows.
        stub = (top - bottom) / 50
        heights = [top - bottom if level is None else max(level - bottom, stub) for _, level in own]
        if own:
            axes.bar([k for k, _ in own], heights, bottom=bottom, color=color, label=kind)
    axes.axhline(0, color="black", linewidth=0.8, linestyle="--", label=_UNIT_WIDTH)
    axes.set(title=f"{title}\n{_tree_size(path)}", ylim=limits, xlim=(0.4, depth + 0.6))
    axes.set(xlabel="depth of branching", ylabel="width, with the variables above fixed")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_formatter(lambda level, _: f"$10^{{{level:.0f}}}$")


def _tree_size(path: Dive) -> str:
    if not path.widths:
        return "no widths"
    if path.leaves is None:
        return "a tree without end"
    if path.widths[0].integer_width == 0:
        return "one branching proves it infeasible"
    size = f"{path.leaves:,}" if path.leaves < 1000 else f"$10^{{{math.log10(path.leaves):.0f}}}$"
    lower = "about" if path.is_whole else "more than"
    return f"a tree of {lower} {size} {'leaf' if path.leaves == 1 else 'leaves'}"


def _kind(width: Width) -> str:
    if width.integer_width is None:
        return "unbounded"
    return "holds integers" if width.integer_width else "no integer in range"
