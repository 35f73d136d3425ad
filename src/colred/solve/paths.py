"""Checks on output files, made before a long solve rather than after it."""

import os
from collections.abc import Mapping

from colred.model import InputError
from colred.model.files import FilePath


def require_writable(path: FilePath) -> None:
    name, folder = os.fspath(path), os.path.dirname(os.path.realpath(path))
    if not name or os.path.isdir(name):
        raise InputError("cannot write: it is a folder", name or ".")
    if os.path.exists(name) and not os.path.isfile(name):
        return  # a pipe or a device
    if not os.path.isdir(folder):
        raise InputError("cannot write: its folder does not exist", name)
    if not os.access(folder, os.W_OK):
        raise InputError("cannot write: its folder is read-only", name)


def require_distinct(paths: Mapping[str, FilePath | None]) -> None:
    """Refuse to give one file two roles, since the second would destroy the first."""
    roles: dict[str, str] = {}
    for role, path in paths.items():
        if path is None or (os.path.exists(path) and not os.path.isfile(path)):
            continue
        if (first := roles.setdefault(os.path.realpath(path), role)) != role:
            raise InputError(f"{role} would overwrite {first}", os.fspath(path))
