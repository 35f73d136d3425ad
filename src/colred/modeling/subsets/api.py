"""The `subset_sum` verb."""

import math
import os
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain
from typing import Any, TypeAlias

from colred.engines.subsets.by_size import Subset
from colred.formats.amounts.money import MARKS, read_column, read_target
from colred.formats.amounts.table import Item, Table, read_table
from colred.model import CheckError, ColredWarning, InputError, Number, Status, StoppedError
from colred.model.arguments import seconds
from colred.model.floats import meant_side, printed_double
from colred.model.numbers import exact, normal, primitive_scale
from colred.modeling.subsets.search import SubsetSearch

Match: TypeAlias = tuple[Item, ...]

_SECONDS_FOR_ANOTHER = 10.0
"""How long to look for a second match, unless the caller set a limit."""


@dataclass(frozen=True, slots=True, kw_only=True)
class SubsetSum:
    """Which amounts add up to a target. Each row has a `position`, a `label` and an `amount`."""

    status: Status
    """`feasible`; `optimal` if the fewest or the closest was asked; `infeasible`; or `limit`."""
    target: Number
    rows: Match = ()
    total: Number | None = None
    unique: bool | None = None
    """Whether no other subset is as near to the target; `None` if that is not known."""
    other: Match | None = None
    """Such a subset."""
    matches: tuple[Match, ...] | None = None
    """With `all`, unless `on_match` took them."""
    count: int | None = None
    size: int = 0
    """How many amounts there were to choose from."""
    column: str = ""


def subset_sum(
    amounts: Any,
    target: Any = None,
    *,
    column: str | int | None = None,
    decimal: str | None = None,
    fewest: bool = False,
    closest: bool = False,
    all: bool = False,
    on_match: Callable[[Match], object] | None = None,
    time_limit: float | None = None,
) -> SubsetSum:
    """Find which amounts add up to `target`, exactly. Each is used at most once.

    `amounts` is a list, a mapping from labels to amounts, or the name of a CSV or TSV file, of
    which `column` is a heading or a number from 1. `decimal` is `.` or `,`, for text such as
    `1,234`. `fewest` takes as few rows as can be, and `closest` the nearest total if none matches.
    `all` finds every match; so does `on_match`, which is called with each.
    """
    deadline = math.inf if time_limit is None else time.monotonic() + seconds(time_limit)
    if decimal not in (None, *MARKS):
        raise InputError(f"the decimal mark must be . or , and not {decimal!r}")
    is_file = isinstance(amounts, str | os.PathLike)
    if isinstance(amounts, str | os.PathLike):
        table = read_table(amounts, None if column is None else str(column), decimal)
    elif column is not None:
        raise InputError("a column can be chosen only from a file")
    else:
        table = _given_table(amounts, decimal)
    if target is None and table.target is None:
        raise InputError("there is no target: give the total to look for with --target")
    if isinstance(target, str):
        target = read_target(target, table.mark)
    total = _total(table, table.target if target is None else target)
    # The reader of a file has warned of its own amounts.
    _warn_of_noise([total] if is_file else [total, *(item.amount for item in table.items)])
    question = _Question(table, total, deadline)
    with suppress(StoppedError):
        question.answer(fewest, closest, all or on_match is not None, on_match)
    return question.result


def _total(table: Table, given: Any) -> Number:
    if isinstance(given, float):  # it may have been summed in floats
        return meant_side(exact(given), [item.amount for item in table.items])
    return exact(given)


def _warn_of_noise(values: list[Number]) -> None:
    if double := next(filter(None, map(printed_double, values)), None):
        note = f"{double!r} is taken exactly; round it if its last digits are a float's noise"
        warnings.warn(note, ColredWarning, stacklevel=3)


def _given_table(amounts: Any, mark: str | None) -> Table:
    if not isinstance(amounts, Iterable):
        raise InputError(f"expected amounts or a file name, found {type(amounts).__name__}")
    is_labelled = isinstance(amounts, Mapping) or hasattr(amounts, "items")  # as in pandas
    pairs = list(amounts.items()) if is_labelled else [("", a) for a in amounts]  # type: ignore[attr-defined]
    texts = [(k, value) for k, (_, value) in enumerate(pairs) if isinstance(value, str)]
    try:
        values, mark = read_column(texts, mark)
    except InputError as error:
        raise InputError(f"amount {error.line}: {error.cause}") from None
    read = {k: value for (k, _), value in zip(texts, values, strict=True)}
    items = [Item(k, str(label), exact(read.get(k, a))) for k, (label, a) in enumerate(pairs)]
    return Table(items, mark=mark)


class _Question:
    """Keeps `result` true at each step, as a limit may end the work at any of them."""

    def __init__(self, table: Table, target: Number, deadline: float) -> None:
        self._items = [item for item in table.items if item.amount]
        self._scale = primitive_scale(item.amount for item in self._items)
        self._search = SubsetSearch([int(i.amount * self._scale) for i in self._items], deadline)
        self._target = Fraction(target * self._scale)
        size = len(self._items)
        self.result = SubsetSum(status=Status.LIMIT, target=target, size=size, column=table.column)

    def answer(
        self, fewest: bool, closest: bool, lists: bool, on_match: Callable[[Match], object] | None
    ) -> None:
        search = self._search
        self._update(count=0 if lists else None, matches=() if lists and not on_match else None)
        self._totals = [int(self._target)] * (self._target.denominator == 1)
        found = self._matches()
        first = next(found, None)
        if first is None and closest and self._items:
            self._totals = search.nearest_totals(self._target)
            first = next(found := self._matches())
        if first is None:
            return self._update(status=Status.INFEASIBLE)
        self._choose(first)
        best, listed = first, chain([first], found)
        if fewest:
            for total in self._totals:
                self._choose(best := search.smallest(total, len(best) - 1) or best)
            listed = chain([best], (s for s in self._matches(len(best)) if s != best))
        status = Status.OPTIMAL if fewest or closest else Status.FEASIBLE
        if lists:
            self._list(listed, on_match)
        self._update(status=status)
        if search.deadline == math.inf:
            search.deadline = time.monotonic() + _SECONDS_FOR_ANOTHER
        if self.result.unique is None:
            other = first if first != best else next(found, None)
            self._update(unique=other is None, other=other and self._rows(other))

    def _matches(self, size: int | None = None) -> Iterator[Subset]:
        return (subset for total in self._totals for subset in self._search.matches(total, size))

    def _list(self, subsets: Iterable[Subset], on_match: Callable[[Match], object] | None) -> None:
        kept: list[Match] = []
        count = 0
        try:
            for subset in subsets:
                (on_match or kept.append)(rows := self._rows(subset))
                if (count := count + 1) == 2:
                    self._update(unique=False, other=rows)
        finally:
            self._update(count=count, matches=None if on_match else tuple(kept))

    def _choose(self, subset: Subset) -> None:
        rows = self._rows(subset)
        self._update(rows=rows, total=normal(sum(row.amount for row in rows)))

    def _rows(self, subset: Subset) -> Match:
        rows = tuple(self._items[j] for j in sorted(subset))
        if not rows or sum(row.amount for row in rows) * self._scale not in self._totals:
            raise CheckError("a subset does not have its total: a fault in colred")
        return rows

    def _update(self, **changes: Any) -> None:
        self.result = replace(self.result, **changes)
