"""Checks of the whole numbers and vectors that callers pass in."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from numbers import Real
from typing import Any, TypeAlias

from colred.model.errors import InputError
from colred.model.numbers import Number, exact, format_number

Vector: TypeAlias = tuple[int, ...]
Bounds: TypeAlias = tuple[int | None, ...]
"""Upper bounds, with `None` for infinity."""

BoundsLike: TypeAlias = int | Sequence[int | None] | None
"""One upper bound for all variables, or one for each; `None` is infinite."""

_UNITS = {
    "ms": 0.001,
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600),
    **dict.fromkeys(("d", "day", "days"), 86400),
}


def brief(value: Number) -> str:
    """A number for a message, with the middle of a very long one left out."""
    text = format_number(value)
    return text if len(text) <= 60 else f"{text[:20]}...{text[-20:]}"


def require(holds: bool, condition: str, **found: Number) -> None:
    """Raise an `InputError` that names `condition` and the values in it, unless it holds."""
    if not holds:
        values = ", ".join(f"{name} = {brief(value)}" for name, value in found.items())
        raise InputError(f"the condition {condition} fails" + (f": {values}" if values else ""))


def whole(name: str, value: Any, least: int | None = None, most: int | None = None) -> int:
    """`value` as an integer within the given limits."""
    try:
        number = exact(value)
    except InputError as error:
        raise InputError(f"{name}: {error.cause}") from None
    if not isinstance(number, int):
        raise InputError(f"{name} must be an integer, not {brief(number)}")
    if least is not None and number < least:
        raise InputError(f"{name} must be at least {brief(least)}, not {brief(number)}")
    if most is not None and number > most:
        raise InputError(f"{name} must be at most {brief(most)}, not {brief(number)}")
    return number


def seconds(time_limit: Any) -> float:
    """A time limit, which must be positive."""
    if not isinstance(time_limit, Real) or not float(time_limit) > 0:
        raise InputError(f"the time limit must be a positive number of seconds, not {time_limit!r}")
    return float(time_limit)


def duration(text: str) -> float:
    """The seconds in `90`, `1.5s`, `5m`, `2 hours` or `1h30m`."""
    with suppress(ValueError):
        return float(text)
    part = r"\s*([0-9]+\.?[0-9]*|\.[0-9]+)\s*([a-z]+)\s*"
    parts = re.findall(part, text.lower())
    if re.sub(part, "", text.lower()) or not parts or any(u not in _UNITS for _, u in parts):
        raise InputError(f"{text!r} is not a time; give seconds, or a time such as 30s, 5m or 2h")
    return sum(float(amount) * _UNITS[unit] for amount, unit in parts)


def vector(name: str, values: Any, size: int | None = None, least: int | None = None) -> Vector:
    """`values` as a nonempty vector of integers, of the given size."""
    listed = _listed(name, values, size)
    return tuple(whole(f"entry {i} of {name}", v, least) for i, v in enumerate(listed, 1))


def upper_bounds(u: Any, size: int) -> Bounds:
    """`u` as one positive or infinite bound for each variable."""
    single = isinstance(u, str) or not isinstance(u, Iterable)
    listed = [u] * size if single else _listed("u", u, size)
    return tuple(None if v in (None, "inf", float("inf")) else whole("u", v, 1) for v in listed)


def backbone_vectors(p: Any, r: Any) -> tuple[Vector, Vector]:
    """A positive `p`, and an `r` of the same length."""
    positive = vector("p", p, least=1)
    return positive, vector("r", r, len(positive))


def _listed(name: str, values: Any, size: int | None) -> list[Any]:
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a list of integers")
    listed = list(values)
    if size is not None and len(listed) != size:
        raise InputError(f"{name} has {len(listed)} entries, but there are {size} variables")
    if not listed:
        raise InputError(f"{name} must not be empty")
    return listed
