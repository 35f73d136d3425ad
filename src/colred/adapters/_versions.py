"""The versions of each library that the adapters are tested with. pyproject.toml has them too."""

import re
from importlib import import_module

from colred.model.errors import ColredError

SUPPORTED = {
    "scipy": ("1.11", "2"),
    "pulp": ("2.7", "5"),
    "pyomo": ("6.7", "7"),
    "cvxpy": ("1.5", "2"),
}
"""The first version, and the first that is not supported."""


class UnsupportedLibraryError(ColredError, ImportError):
    """The library is missing, or has a version that its adapter does not know."""


def require_library(name: str) -> tuple[int, ...]:
    """The version of a library, which must be a supported one."""
    first, past = SUPPORTED[name]
    wanted = f"{name}>={first},<{past}"
    try:
        library = import_module("pyomo.version" if name == "pyomo" else name)
    except ModuleNotFoundError as error:
        if error.name != name:
            raise
        message = f"colred.adapters.{name} needs {name}: run `pip install '{wanted}'`"
        raise ModuleNotFoundError(message, name=name) from None
    version = _numbers(found := str(getattr(library, "__version__", "")))
    if version and not _numbers(first) <= version < _numbers(past):
        raise UnsupportedLibraryError(
            f"colred.adapters.{name} supports {wanted}, but {found} is installed: "
            f"run `pip install '{wanted}'`"
        )
    return version


def _numbers(version: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall("[0-9]+", version)[:3]))
