"""A unit of a tree search is a stack of open nodes, as JSON text.

Nodes share most of their bounds, so each bound is listed once and the nodes refer to it.
"""

import json
import math
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from colred.engines.search import Unit
from colred.engines.tree.levels import Bounds, Level, Node, Sides
from colred.model import InputError, Number
from colred.model.record import number_from_record, number_to_record

_Bound: TypeAlias = tuple[int, Sides]


@dataclass(slots=True)
class Piece:
    """What a unit holds: the points of its nodes that cost at most the ceiling."""

    stack: list[Node]
    opening: bool = False
    """Whether it also reports what was done while the search was prepared."""
    ceiling: Number | None = None
    deepens: bool = False
    """Whether it is all that the passes so far have left, and is to be searched in passes too."""

    def halves(self) -> "list[Piece]":
        stack = self.stack
        if len(stack) < 2:
            return [self]
        return [
            replace(self, stack=stack[-1::-2][::-1]),
            Piece(stack[-2::-2][::-1], False, self.ceiling),
        ]


def write_unit(piece: Piece) -> Unit:
    places: dict[_Bound, int] = {}
    nodes = [
        [
            _write(node.dual_bound),
            [places.setdefault(item, len(places)) for item in node.bounds.items()],
        ]
        for node in piece.stack
    ]
    bounds = [[form, _write(low), _write(high)] for form, (low, high) in places]
    record: dict[str, Any] = {"opening": piece.opening, "bounds": bounds, "nodes": nodes}
    if piece.ceiling is not None:
        record["ceiling"] = number_to_record(piece.ceiling)
    if piece.deepens:
        record["deepens"] = True
    return json.dumps(record, separators=(",", ":"))


def read_unit(unit: Unit, widest: Bounds | None) -> Piece:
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
        ceiling = number_from_record(record["ceiling"]) if "ceiling" in record else None
        deepens = (
            record.get("deepens") is True
            and ceiling is None
            and len(stack) == 1
            and not stack[0].bounds
        )
        return Piece(stack, record["opening"] is True, ceiling, deepens)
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
    if not all(type(side) is int or side in (-math.inf, math.inf) for side in (low, high)):
        raise ValueError("it holds a range that is not whole")
    return form, (low, high)
