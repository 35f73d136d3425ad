"""The lines of an MPS file, for a problem that `writable` has prepared."""

from collections.abc import Iterator
from itertools import groupby

from colred.formats.names import OBJECTIVE
from colred.formats.sections import Sections
from colred.model import Number, Problem, Row, Variable
from colred.model.decimals import format_decimal


def mps_lines(problem: Problem, sections: Sections, title: str) -> Iterator[str]:
    yield f"NAME          {title}".rstrip()
    if problem.maximize:
        yield from ("OBJSENSE", "    MAX")
    yield from ("ROWS", f" N  {OBJECTIVE}")
    yield from (f" {_kind(row)}  {row.name}" for row in problem.rows)
    yield "COLUMNS"
    yield from _columns(problem)
    yield "RHS"
    for row in problem.rows:
        side = row.upper if row.lower is None else row.lower
        if side != 0:
            yield _entry("", "RHS", row.name, "-1e30" if side is None else side)
    yield "BOUNDS"
    semi_continuous = set(sections.semi_continuous)
    for variable in problem.variables:
        yield from (_semi_bounds if variable.name in semi_continuous else _bounds)(variable)
    yield from ["SOS"] * bool(sections.sets)
    for sos in sections.sets:
        yield f" S{sos.order} {sos.name}"
        for weight, j in enumerate(sos.members, 1):
            yield f"    {problem.variables[j].name:8}  {weight}"
    yield from ["INDICATORS"] * bool(sections.switches)
    yield from (_entry("IF", row, *switch) for row, switch in sections.switches.items())
    yield "ENDATA"


def _kind(row: Row) -> str:
    # Readers drop an N row, so a free row is a G row with an infinite side.
    return "E" if row.is_equality else "G" if row.upper is None else "L"


def _columns(problem: Problem) -> Iterator[str]:
    entries: list[list[tuple[str, Number]]] = [[] for _ in problem.variables]
    for name, terms in [(OBJECTIVE, problem.objective), *((r.name, r.terms) for r in problem.rows)]:
        for index, value in terms:
            entries[index].append((name, value))
    columns = zip(problem.variables, entries, strict=True)
    for integer, run in groupby(columns, key=lambda column: column[0].integer):
        if integer:
            yield "    MARKER    'MARKER'                 'INTORG'"
        for variable, column in run:
            yield from (_entry("", variable.name, *entry) for entry in column or [(OBJECTIVE, 0)])
        if integer:
            yield "    MARKER    'MARKER'                 'INTEND'"


def _bounds(variable: Variable) -> Iterator[str]:
    name, lower, upper = variable.name, variable.lower, variable.upper
    if lower == upper:
        yield _entry("FR", "BND", name) if lower is None else _entry("FX", "BND", name, lower)
    else:
        yield _entry("MI", "BND", name) if lower is None else _entry("LO", "BND", name, lower)
        yield _entry("PL", "BND", name) if upper is None else _entry("UP", "BND", name, upper)


def _semi_bounds(variable: Variable) -> Iterator[str]:
    name, lower, upper = variable.name, variable.lower, variable.upper
    yield _entry("MI", "BND", name) if lower is None else _entry("LO", "BND", name, lower)
    yield _entry("SC", "BND", name, "1e30" if upper is None else upper)


def _entry(kind: str, first: str, second: str, value: Number | str = "") -> str:
    """A line in the columns of fixed MPS, as far as the fields fit them."""
    text = value if isinstance(value, str) else format_decimal(value)
    return f" {kind:2} {first:8}  {second:8}  {text}".rstrip()
