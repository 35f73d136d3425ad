"""The lines of an LP file, for a problem that `writable` has prepared."""

from collections.abc import Iterable, Iterator, Sequence

from colred.formats.names import OBJECTIVE
from colred.formats.sections import Sections
from colred.model import Number, Problem, Row, Variable
from colred.model.decimals import format_decimal
from colred.model.problem import dense

_WIDTH = 100


def lp_lines(problem: Problem, sections: Sections, title: str) -> Iterator[str]:
    names = problem.names
    if title:
        yield f"\\Problem name: {title}"
    yield "Maximize" if problem.maximize else "Minimize"
    # Columns are numbered as they first appear, so the objective lists them all.
    costs = enumerate(dense(problem.objective, len(names)))
    yield from _wrapped([f"{OBJECTIVE}:", *_terms(costs, names)])
    yield "Subject To"
    for row in problem.rows:
        switch = sections.switches.get(row.name)
        label = f"{row.name}: {switch[0]} = {switch[1]} ->" if switch else f"{row.name}:"
        yield from _wrapped([label, *_terms(row.terms or [(0, 0)], names), _side(row)])
    yield "Bounds"
    yield from map(_bounds, problem.variables)
    if integers := [variable.name for variable in problem.variables if variable.integer]:
        yield "Generals"
        yield from _wrapped(integers)
    if sections.semi_continuous:
        yield "Semi-Continuous"
        yield from _wrapped(sections.semi_continuous)
    yield from ["SOS"] * bool(sections.sets)
    for sos in sections.sets:
        members = (f"{names[j]} : {weight}" for weight, j in enumerate(sos.members, 1))
        yield from _wrapped([f"{sos.name}: S{sos.order} ::", *members])
    yield "End"


def _terms(terms: Iterable[tuple[int, Number]], names: Sequence[str]) -> Iterator[str]:
    for index, value in terms:
        sign, size = ("-", -value) if value < 0 else ("+", value)
        yield f"{sign} {format_decimal(size)} {names[index]}"


def _side(row: Row) -> str:
    if row.upper is not None:
        return f"{'=' if row.is_equality else '<='} {format_decimal(row.upper)}"
    return f">= {'-1e30' if row.lower is None else format_decimal(row.lower)}"


def _bounds(variable: Variable) -> str:
    name, lower, upper = variable.name, variable.lower, variable.upper
    if upper is None:
        return f" {name} free" if lower is None else f" {name} >= {format_decimal(lower)}"
    if lower == upper:
        return f" {name} = {format_decimal(upper)}"
    left = "-inf" if lower is None else format_decimal(lower)
    return f" {left} <= {name} <= {format_decimal(upper)}"


def _wrapped(pieces: Iterable[str]) -> Iterator[str]:
    line = ""
    for piece in pieces:
        if line and len(line) + len(piece) >= _WIDTH:
            yield line
            line = "  "
        line += " " + piece
    yield line
