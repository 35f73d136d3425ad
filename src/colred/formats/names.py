"""The names under which variables and rows go into a file that every solver reads."""

import re
from collections.abc import Sequence

from colred.formats.headings import LP_HEADING, MPS_HEADINGS
from colred.formats.stand_ins import CONSTANT_COLUMNS

OBJECTIVE = "obj"
_LONGEST = 240  # solvers stop near 255 characters, and a row may get an ending
_LP_WORDS = rf"{LP_HEADING}|(?i:free|inf|infinity|nan|subject|such|lazy|user)"
_LP_NAME = r"""[A-Za-z_][A-Za-z0-9_!"#$%&(),.;?@`'{}~]*"""
_FITS = {
    # CPLEX takes e, e1 or ee for an exponent.
    "lp": rf"(?![eE](?:[0-9eE]|\Z)|(?:{_LP_WORDS})\Z){_LP_NAME}",
    "mps": r"""(?![$*#'"])[!-~]+""",
}
_MPS_WORDS = {*MPS_HEADINGS, "BND", "MARKER"}


def written_names(names: Sequence[str], kind: str, reserved: Sequence[str] = ()) -> list[str]:
    """Distinct names that an `lp` or `mps` file can hold.

    A replacement ends in the position of the name that it replaces and equals no given name, so
    a solution can be matched to its model without knowing which format the solver read.
    """
    fits = re.compile(_FITS[kind]).fullmatch
    given, taken, written = set(names), {*CONSTANT_COLUMNS, *reserved}, []
    for position, name in enumerate(names, 1):
        keyword = name.upper() in _MPS_WORDS if kind == "mps" else name in ("NAME", "ENDATA")
        if keyword or name in taken or len(name) > _LONGEST or not fits(name):
            name = _replacement(name, position, given)
        taken.add(name)
        written.append(name)
    return written


def _replacement(name: str, position: int, given: set[str]) -> str:
    stem = re.sub("[^A-Za-z0-9]+", "_", name[:40]).strip("_")
    name = f"{stem}_{position}"
    if re.match("[0-9]|[eE][0-9eE]", name):
        name = "_" + name
    while name in given:
        name = "_" + name
    return name
