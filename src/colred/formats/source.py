"""Lets a function take a model as a `Problem` or as the name of its file."""

import os

from colred.files.atomic import FilePath
from colred.model import InputError, Problem
from colred.model.floats import Floats


def as_problem(source: Problem | FilePath, floats: Floats = "auto") -> Problem:
    if isinstance(source, Problem):
        return source
    if isinstance(problem := getattr(source, "__colred_problem__", None), Problem):  # a `Model`
        return problem
    if not isinstance(source, str | os.PathLike):
        hint = "; pass its .problem" * isinstance(getattr(source, "problem", None), Problem)
        raise InputError(f"expected a Problem or a file name, found {type(source).__name__}{hint}")
    from colred.formats.reading import read

    return read(source, floats=floats)
