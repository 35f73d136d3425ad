"""Cuts a data line of a fixed MPS file into its fields."""

from colred.model import InputError

_FIELDS = (slice(1, 3), slice(4, 12), slice(14, 22), slice(24, 36), slice(39, 47), slice(49, 61))
_GAPS = (slice(0, 1), slice(3, 4), slice(12, 14), slice(22, 24), slice(36, 39), slice(47, 49))


def fixed_fields(line: str) -> list[str]:
    """The fields that are not blank. Names may hold spaces; columns 73 on are a card number."""
    for start in (14, 39):
        if line.startswith("$", start):
            line = line[:start]
    if any(line[gap].strip() for gap in (*_GAPS, slice(61, 72))):
        raise InputError("the line does not keep to the columns of fixed MPS")
    return [text for field in _FIELDS if (text := line[field].strip())]
