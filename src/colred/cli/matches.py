"""What `colred subset-sum` does: it writes text, JSON and CSV as the matches arrive."""

import csv
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from colred.cli.output import ExitCode, counted, say
from colred.files.atomic import atomic_writer
from colred.files.json_text import dumps
from colred.files.paths import require_distinct
from colred.model import InputError, Number, Status
from colred.model.arguments import duration
from colred.model.decimals import format_decimal
from colred.modeling.subsets.api import Match, SubsetSum, subset_sum
from colred.solving.settings import Flag

SUBSET_SUM_FLAGS = {
    "target": Flag(("--target",), str, "The total to look for.  [default: a row labelled so]", "T"),
    "column": Flag(("--column",), str, "The heading of the amounts, or its number from 1.", "NAME"),
    "decimal": Flag(("--decimal",), str, "The decimal mark, . or , if 1,234 is ambiguous.", "MARK"),
    "fewest": Flag(("--fewest",), bool, "Use as few rows as can be.", default=False),
    "closest": Flag(("--closest",), bool, "Failing a match, the nearest total.", default=False),
    "list_all": Flag(("--all",), bool, "List every match.", default=False),
    "json": Flag(("--json",), bool, "Print the result as JSON.", default=False),
    "output": Flag(("-o", "--output"), str, "Write the chosen rows to FILE, as CSV.", "FILE"),
    "time_limit": Flag(("--time-limit",), duration, "Stop after 90, 5m or the like.", "TIME"),
}


def run_subset_sum(
    table: str,
    *,
    list_all: bool = False,
    json: bool = False,
    output: str | None = None,
    **options: Any,
) -> ExitCode:
    """`options` are those of `colred.subset_sum`."""
    if output is not None:
        from colred.formats.overwriting import require_no_model

        require_distinct({"the table": table, "-o": output})
        require_no_model(output, "-o")
    report = MatchReport(json, output)
    with report.opened():
        found = subset_sum(table, on_match=report.add if list_all else None, **options)
        report.conclude(found)
    return ExitCode.LIMIT if found.status is Status.LIMIT else ExitCode.ANSWER


class MatchReport:
    def __init__(self, json: bool, path: str | None) -> None:
        if path == "-":
            raise InputError("-o needs the name of a file")
        self._json, self._path, self._count = json, path, 0
        self._table: Any = None

    @contextmanager
    def opened(self) -> Iterator[None]:
        if self._path is None:
            yield
            return
        with atomic_writer(self._path) as stream:
            stream.write("\ufeff")  # without it, Excel does not read UTF-8
            self._table = csv.writer(stream, lineterminator="\n")
            self._table.writerow(["match", "line", "label", "amount"])
            yield

    def add(self, match: Match) -> None:
        """One of the matches of `--all`."""
        self._record(match)
        if self._json:
            say(('{"matches": [\n ' if self._count == 1 else ",") + dumps(_rows_to_json(match)))
        else:
            say("\n".join([f"match {self._count}:", *_lines(match)]))

    def conclude(self, found: SubsetSum) -> None:
        if found.count is None:
            self._record(found.rows)
        if not self._json:
            return say("\n".join(_describe(found)))
        summary = dumps(_to_json(found))
        if found.count is not None:
            summary = '{"matches": [' * (not self._count) + "], " + summary.removeprefix("{")
        say(summary)

    def _record(self, match: Match) -> None:
        self._count += 1
        for row in match if self._table else ():
            # A spreadsheet would run such a label as a formula.
            label = "'" * row.label.startswith(tuple("=+-@＝＋－＠")) + row.label
            self._table.writerow([self._count, row.position, label, format_decimal(row.amount)])


def _describe(found: SubsetSum) -> Iterator[str]:
    source = counted(found.size, "amount") + (f" in {found.column!r}" if found.column else "")
    (target,) = _amounts([found.target])
    if found.status is Status.INFEASIBLE:
        yield f"No subset of the {source} adds up to {target}. --closest finds the nearest total."
        return
    if found.total is None:
        yield "The time limit came before a match was found. There may still be one."
        return
    if found.count is None:
        yield from _lines(found.rows)
    if found.total != found.target:
        total, gap = _amounts(
            [found.total, max(found.total - found.target, found.target - found.total)]
        )
        side = "over" if found.total > found.target else "under"
        yield f"No subset of the {source} adds up to {target}."
        yield f"The nearest total, {total}, is {gap} {side}."
    elif found.count is None:
        verb = "adds" if len(found.rows) == 1 else "add"
        yield f"{len(found.rows):,} of the {source} {verb} up to {target}."
    if found.count is not None:
        yield f"{counted(found.count, 'subset')} listed, from the {source}."
    if found.status is Status.LIMIT:
        yield "The time limit came first: there may be other matches, or one with fewer rows."
    elif found.unique is None:
        yield "Whether another subset matches too is not known; a long --time-limit may settle it."
    elif found.unique:
        yield "No other subset matches."
    elif found.other is not None and (found.count or 0) < 2:
        places = [str(row.position) for row in found.other]
        shown = ", ".join(places[:12] + ["..."] * (len(places) > 12))
        lines = "line" + "s" * (len(places) > 1)
        yield f"Another subset matches too ({lines} {shown}), so this match alone proves little."


def _lines(match: Match) -> list[str]:
    amounts = _amounts([*(row.amount for row in match), sum(row.amount for row in match)])
    places = [*(f"line {row.position}" for row in match), "total"]
    labels = [*(row.label for row in match), ""]
    left, right = max(map(len, places)), max(map(len, amounts))
    cells = zip(places, amounts, labels, strict=True)
    return [
        f"  {place:{left}}  {amount:>{right}}  {label}".rstrip() for place, amount, label in cells
    ]


def _amounts(values: list[Number]) -> list[str]:
    """With the same number of decimals, and at least two if any has some."""
    parts = [format_decimal(value).partition(".") for value in values]
    if not (places := max(len(decimals) for _, _, decimals in parts)):
        return [whole for whole, _, _ in parts]
    return [f"{whole}.{decimals:0<{max(places, 2)}}" for whole, _, decimals in parts]


def _to_json(found: SubsetSum) -> dict[str, object]:
    return {
        "status": found.status.value,
        "target": _number(found.target),
        "total": None if found.total is None else _number(found.total),
        "rows": _rows_to_json(found.rows),
        "unique": found.unique,
        "other": None if found.other is None else _rows_to_json(found.other),
        "count": found.count,
        "column": found.column,
    }


def _rows_to_json(match: Match) -> list[dict[str, object]]:
    return [{"line": r.position, "label": r.label, "amount": _number(r.amount)} for r in match]


def _number(value: Number) -> int | str:
    return value if isinstance(value, int) else format_decimal(value)
