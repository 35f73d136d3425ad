"""Checks on output files, made before the work rather than after it."""

import os
from collections.abc import Mapping

from colred.files.atomic import FilePath, is_stream
from colred.model.errors import InputError


def require_outputs(
    outputs: Mapping[str, FilePath | None], inputs: Mapping[str, FilePath | None] | None = None
) -> None:
    """Refuse outputs that cannot be written, or that would destroy another file. Keys are roles."""
    for path in outputs.values():
        if path is not None:
            require_writable(path)
    require_distinct({**(inputs or {}), **outputs})


def require_writable(path: FilePath) -> None:
    name, folder = os.fspath(path), os.path.dirname(os.path.realpath(path))
    if not name:
        raise InputError("cannot write: the file name is empty")
    if name == "-":
        raise InputError("cannot write: give a file name, or /dev/stdout", name)
    if os.path.isdir(name):
        raise InputError("cannot write: it is a folder", name)
    if name.endswith(os.sep):
        raise InputError("cannot write: give the name of a file, not of a folder", name)
    if is_stream(name):
        return
    if name.lower().endswith((".gz", ".bz2", ".xz", ".zip", ".zst")):
        raise InputError("colred writes no compressed files; compress the plain file", name)
    if not os.path.isdir(folder):
        raise InputError("cannot write: its folder does not exist", name)
    if not os.access(folder, os.W_OK):
        raise InputError("cannot write: its folder is read-only", name)


def require_distinct(paths: Mapping[str, FilePath | None]) -> None:
    """Refuse to give one file two roles, since the second would destroy the first.

    `-` is standard input, which may be redirected from one of the other files.
    """
    roles: dict[str, str] = {}
    for role, given in paths.items():
        path = "/dev/stdin" if given == "-" else given
        if path is None or (os.path.exists(path) and not os.path.isfile(path)):
            continue
        if (first := roles.setdefault(os.path.realpath(path), role)) != role:
            raise InputError(f"{role} would overwrite {first}", os.fspath(path))
