"""Matplotlib figures, made without a display or global state and saved atomically."""

import os
from importlib.util import find_spec
from typing import TYPE_CHECKING

from colred.files.atomic import FilePath, atomic_writer
from colred.model.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MISSING_MATPLOTLIB = "plots need matplotlib: run `pip install matplotlib`"


def can_plot() -> bool:
    return find_spec("matplotlib") is not None


def plot_format(path: FilePath) -> str:
    """The format that `path` asks for; raises `InputError` if it cannot be written."""
    suffix = os.path.splitext(path)[1].lower()
    if suffix not in (".png", ".svg", ".pdf"):
        raise InputError("the name of a plot must end in .png, .svg or .pdf", os.fspath(path))
    if not can_plot():
        raise InputError(MISSING_MATPLOTLIB)
    return suffix[1:]


def new_figure(width: float, height: float) -> "Figure":
    from matplotlib.figure import Figure

    return Figure((width, height), layout="constrained")


def save_figure(figure: "Figure", path: FilePath) -> None:
    with atomic_writer(path) as stream:
        figure.savefig(stream.buffer, format=plot_format(path), dpi=110)
