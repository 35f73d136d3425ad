"""An analysis as text."""

import math
from collections.abc import Iterator, Sequence

from colred.analysis.advice import thinness
from colred.analysis.findings import Analysis
from colred.analysis.widths import Width
from colred.model import Number
from colred.model.decimals import format_decimal, is_decimal
from colred.model.numbers import format_number

_TERMS_SHOWN, _ENTRIES_SHOWN, _THIN_SHOWN = 8, 16, 3
_UNITS = (("years", 365.25 * 86400), ("days", 86400), ("hours", 3600), ("minutes", 60))


def lines(found: Analysis) -> Iterator[str]:
    names = found.problem.names
    if asked := found.direction:
        yield f"Direction: {_form(asked.direction, names)}"
        yield f"  min {_exact(asked.min, '-inf')}, max {_exact(asked.max, 'inf')}"
        yield f"  width {_exact(asked.width, 'inf')}, integer width {_children(asked)}"
    if backbone := found.backbone:
        yield f"Backbone: row {found.backbone_row} is pM + r with M = {format_number(backbone.M)}"
        yield f"  p = {_entries(backbone.p)}"
        yield f"  r = {_entries(backbone.r)}"
    else:
        yield "Backbone: none found"
    yield from _widths(found)
    if split := found.split:
        below, above = format_number(split.k), format_number(split.k + 1)
        yield f"Split: no point of the relaxation has d.x <= {below} or d.x >= {above}, where"
        yield f"  d.x = {_form(split.direction, names)}"
    else:
        yield "Split: none found"
    if (nodes := found.sharper_node_bound or 0) > 1:
        yield f"Branching on single variables needs at least {_count(nodes)} nodes, in any order."
        if found.node_lower_bound and found.node_lower_bound < nodes:
            yield f"  (The paper's theorem gives {_count(found.node_lower_bound)}.)"
    if found.estimated_seconds is not None:
        yield f"Estimated time of a solve by enumeration: {_duration(found.estimated_seconds)}"
    if not found.complete:
        yield "The time limit cut this analysis short."
    yield f"Advice: {found.advice}"


def _widths(found: Analysis) -> Iterator[str]:
    if found.widths_before:
        ordered = sorted(found.widths_before, key=thinness)
        ends = dict.fromkeys([_children(ordered[0]), _children(ordered[-1])])
        yield f"Integer width along the variables: {' to '.join(ends)}"
    if found.thin_directions:
        yield "Thinnest directions:"
    for width in found.thin_directions[:_THIN_SHOWN]:
        span = f"from {_rounded(width.min or 0)} to {_rounded(width.max or 0)}"
        form = _form(width.direction, found.problem.names)
        yield f"  integer width {_children(width)}, {span}: {form}"


def _count(nodes: int) -> str:
    return f"{nodes:,}" if nodes < 10**18 else f"10^{len(format_number(nodes)) - 1}"


def _children(width: Width) -> str:
    return _exact(width.integer_width, "inf")


def _exact(value: Number | None, infinite: str) -> str:
    if value is None:
        return infinite
    return format_decimal(value) + ("" if is_decimal(value) else f" (about {_rounded(value)})")


def _rounded(value: Number) -> str:
    """To four decimals, or to as many more as keep a fraction from looking whole."""
    if value.denominator == 1:
        return format_number(value)
    for places in range(4, 30):
        whole, part = divmod(round(abs(value) * 10**places), 10**places)
        if part:
            break
    return f"{'-' * (value < 0)}{format_number(whole)}.{part:0{places}}"


def _form(direction: Sequence[int], names: Sequence[str]) -> str:
    terms = [(entry, name) for entry, name in zip(direction, names, strict=True) if entry]
    words = [
        f"{'+' if entry > 0 else '-'} {f'{format_number(abs(entry))} ' * (abs(entry) != 1)}{name}"
        for entry, name in terms[:_TERMS_SHOWN]
    ]
    more = f" ... ({len(terms):,} terms)" if len(terms) > _TERMS_SHOWN else ""
    return (" ".join(words).removeprefix("+ ") or "0") + more


def _entries(values: Sequence[int]) -> str:
    more = ", ... (see --json)" if len(values) > _ENTRIES_SHOWN else ""
    return ", ".join(map(format_number, values[:_ENTRIES_SHOWN])) + more


def _duration(seconds: float) -> str:
    if seconds < 1:
        return "under a second"
    if not seconds < 1e15:
        return "millions of years"
    unit, size = next((pair for pair in _UNITS if seconds >= 2 * pair[1]), ("seconds", 1))
    return f"about {math.ceil(float(f'{seconds / size:.2g}')):,} {unit} on one core"
