"""What marks a file as colred's own, and lets it be read back unchanged."""

from colred.model import Row

SIGNATURE = "Written by colred"
"""The comment on the first line."""

LOWER_HALF, UPPER_HALF = ".lo", ".hi"
"""The endings of the two rows that stand for one two-sided row."""


def is_signed(text: str) -> bool:
    return text.startswith(SIGNATURE, 2)


def join_halves(rows: list[Row]) -> list[Row]:
    """Make one row again of each pair that the writer split."""
    joined: list[Row] = []
    for row in rows:
        if joined and _are_halves(joined[-1], row):
            name = row.name.removesuffix(UPPER_HALF)
            joined[-1] = Row(name, row.terms, joined[-1].lower, row.upper)
        else:
            joined.append(row)
    return joined


def _are_halves(first: Row, second: Row) -> bool:
    return (
        second.name.endswith(UPPER_HALF)
        and first.name == second.name.removesuffix(UPPER_HALF) + LOWER_HALF
        and first.upper is None
        and second.lower is None
        and first.terms == second.terms
    )
