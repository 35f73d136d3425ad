"""A caller's values, in order or by name, as an exact point."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from colred.model.errors import InputError
from colred.model.numbers import Number, exact


def as_point(names: Sequence[str], values: Iterable[Any] | Mapping[str, Any]) -> list[Number]:
    """One exact value for each name. A variable that a mapping leaves out is 0."""
    if isinstance(values, Mapping):
        known = set(names)
        for name in values:
            if name not in known:
                raise InputError(f"the model has no variable named {name!r}")
        listed = [values.get(name, 0) for name in names]
    elif isinstance(values, Iterable) and not isinstance(values, str | bytes | set):
        listed = list(values)
    else:
        found = type(values).__name__ + "; pass its .solution" * hasattr(values, "solution")
        raise InputError(f"expected values in order or by name, found {found}")
    if len(listed) != len(names):
        raise InputError(f"{len(listed)} values were given for {len(names)} variables")
    return list(map(_exact_value, names, listed))


def _exact_value(name: str, value: Any) -> Number:
    try:
        return exact(value)
    except InputError as error:
        raise InputError(f"the value of {name!r}: {error.cause}") from None
