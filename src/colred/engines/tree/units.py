"""A unit of a tree search is a stack of open nodes, as JSON text.

Nodes share most of their bounds, so each bound is listed once and the nodes refer to it.
"""

import json
import math
from collections.abc import Sequence
from typing import Any, TypeAlias

from colred.engines.search import Unit
from colred.engines.tree.branching import Node
from colred.engines.tree.floating import Level, Sides
from colred.engines.tree.relaxation import Bounds
from colred.model import InputError
from colred.model.record import number_from_record, number_to_record

_Bound: TypeAlias = tuple[int, Sides]


def write_unit(stack: Sequence[Node], opening: bool = False) -> Unit:
    """The `opening` unit also reports what was found while the search was prepared."""
    places: dict[_Bound, int] = {}
    nodes = [
        [
            _write(node.dual_bound),
            [places.setdefault(item, len(places)) for item in node.bounds.items()],
        ]
        for node in stack
    ]
    bounds = [[form, _write(low), _write(high)] for form, (low, high) in places]
    return json.dumps({"opening": opening, "bounds": bounds, "nodes": nodes}, separators=(",", ":"))


def read_unit(unit: Unit, widest: Bounds | None) -> tuple[list[Node], bool]:
    """`widest` holds the range of each direction; `None` if the search has no nodes."""
    try:
        record = json.loads(unit)
        bounds = {
            place: _read_bound(item, widest or {}) for place, item in enumerate(record["bounds"])
        }
        stack = [
            Node(dict(map(bounds.__getitem__, places)), _read(dual_bound, -math.inf))
            for dual_bound, places in record["nodes"]
        ]
        if stack and widest is None:
            raise ValueError("this search has no nodes")
        return stack, record["opening"] is True
    except (KeyError, TypeError, ValueError, RecursionError) as error:
        raise InputError(f"a unit of the tree search is malformed: {error}") from None


def _write(level: Level) -> float | str | None:
    if isinstance(level, float):
        return level if math.isfinite(level) else None
    return number_to_record(level)


def _read(record: object, absent: float) -> Level:
    if isinstance(record, float) and math.isfinite(record):
        return record
    return absent if record is None else number_from_record(record)


def _read_bound(record: Any, widest: Bounds) -> _Bound:
    form, first, last = record
    low, high = _read(first, -math.inf), _read(last, math.inf)
    if type(form) is not int or form not in widest:
        raise ValueError("it bounds no direction of this search")
    if not widest[form][0] <= low <= high <= widest[form][1]:
        raise ValueError("it holds a range outside the region")
    if not all(type(side) is int or abs(side) == math.inf for side in (low, high)):
        raise ValueError("it holds a range that is not whole")
    return form, (low, high)
