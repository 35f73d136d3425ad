"""Disjunctions as linear rows, with a binary switch for each case but the first.

For a form f that case k holds below u_k, the row is f <= u_0 + sum (u_k - u_0) z_k. Where a case
sets no limit, u_k is a proven bound on f. No bound is ever invented: a disjunction that lacks one
stays open, and the search branches on it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from colred.model import InputError, Number, Problem, Row, Terms, Variable
from colred.model.constructs import Disjunction, Indicator, Strict
from colred.model.helpers import helper_names, quotients_as_columns
from colred.model.intervals import Interval
from colred.model.stop import Stop, never
from colred.presolve.cases import Case, case_rows, cases_of
from colred.presolve.proven_bounds import form_range, intersection, propagated, relaxation_ranges


def as_linear(problem: Problem, purpose: str) -> Problem:
    """A plain problem with the same solutions, in the user's variables and then helpers."""
    problem = quotients_as_columns(problem)
    for condition in problem.conditions:
        if isinstance(condition, Strict):
            raise InputError(
                f"{purpose} cannot take the strict inequality {condition.name} over real variables"
            )
    linear = with_switches(problem, stop=never)
    if linear.conditions:
        raise missing_bound(linear, purpose)
    return linear


def with_switches(
    problem: Problem, within: Sequence[Row] = (), stop: Stop | None = None
) -> Problem:
    """State every disjunction that can be stated as rows, and keep the others as conditions.

    Solutions outside the rows `within` may be lost. With a `stop`, linear programs look for the
    bounds that propagation does not find.
    """
    if not problem.conditions:
        return problem
    box = propagated(replace(problem, rows=(*problem.rows, *within), conditions=()))
    listed = [(d, cases_of(d, problem.variables)) for d in disjunctions(problem)]
    ranges = {terms: form_range(box, terms) for _, cases in listed for terms in cases[0]}
    lacking = [terms for _, cases in listed for terms in _unbounded(cases, ranges)]
    if lacking and stop is not None:
        for terms, found in zip(lacking, relaxation_ranges(box, lacking, stop), strict=True):
            ranges[terms] = form_range(box, terms, found)
    variables, rows, left = list(problem.variables), list(problem.rows), []
    names = helper_names("z", set(problem.names))
    for disjunction, cases in listed:
        if (only := _only_case(cases, ranges)) is not None:
            rows += case_rows(disjunction.name, only)
        elif any(_unbounded(cases, ranges)):
            left.append(disjunction)
        elif isinstance(disjunction, Indicator):
            rows += _switched_rows(disjunction.name, cases, [disjunction.switch], ranges)
        else:
            switches = range(len(variables), len(variables) + len(cases) - 1)
            variables += [Variable(next(names), 0, 1) for _ in switches]
            rows += _switched_rows(disjunction.name, cases, switches, ranges)
            if len(switches) > 1:
                rows.append(Row(disjunction.name, tuple((z, 1) for z in switches), None, 1))
    if len(rows) > len(problem.rows):
        rows[len(problem.rows) :] = _numbered(rows[len(problem.rows) :])
    return replace(problem, variables=tuple(variables), rows=tuple(rows), conditions=tuple(left))


def disjunctions(problem: Problem) -> list[Disjunction]:
    return [condition for condition in problem.conditions if not isinstance(condition, Strict)]


def missing_bound(problem: Problem, purpose: str) -> InputError:
    """The error for a verb that cannot branch, on a problem that `with_switches` left open."""
    first, box = disjunctions(problem)[0], propagated(problem)
    cases = cases_of(first, problem.variables)
    forms = [*_unbounded(cases, {terms: form_range(box, terms) for terms in cases[0]}), *cases[0]]
    used = (box.variables[j] for terms in forms for j, _ in terms)
    name = next((v.name for v in used if None in (v.lower, v.upper)), first.name)
    return InputError(
        f"{purpose} needs bounds on {name!r} to state {first.name!r} as linear rows, and the "
        "model implies none; give it bounds, or use a plain solve, which needs none"
    )


def _only_case(cases: list[Case], ranges: Mapping[Terms, Interval]) -> Case | None:
    """Of one or two cases, the one that is left once the ranges rule out the other."""
    if len(cases) > 2:
        return None
    whole = [cases[0] | case for case in cases]
    possible = [
        case
        for case in whole
        if not any(_is_empty(intersection(ranges[f], limits)) for f, limits in case.items())
    ]
    return None if len(possible) == 2 else (possible or whole)[0]


def _is_empty(interval: Interval) -> bool:
    low, high = interval
    return low is not None and high is not None and low > high


def _sides(cases: list[Case]) -> Iterator[tuple[Terms, int, dict[int, Interval]]]:
    """Each form and side (0 is the lower) that some case limits, with the limits by case."""
    mentions: dict[Terms, dict[int, Interval]] = {terms: {} for terms in cases[0]}
    for k, case in enumerate(cases):
        for terms, limits in case.items():
            mentions[terms][k] = limits
    for terms, by_case in mentions.items():
        for side in (0, 1):
            if any(limits[side] is not None for limits in by_case.values()):
                yield terms, side, by_case


def _unbounded(cases: list[Case], ranges: Mapping[Terms, Interval]) -> Iterator[Terms]:
    for terms, side, by_case in _sides(cases):
        if ranges[terms][side] is None and any(v[side] is None for v in by_case.values()):
            yield terms


def _switched_rows(
    name: str, cases: list[Case], switches: Sequence[int], ranges: Mapping[Terms, Interval]
) -> Iterator[Row]:
    for terms, side, by_case in _sides(cases):
        ends: dict[int, Number] = {
            k: intersection(limits, ranges[terms])[side] or 0 for k, limits in by_case.items()
        }
        steps = [(switches[k - 1], ends[0] - end) for k, end in ends.items() if k]
        sides = (None, ends[0]) if side else (ends[0], None)
        row = Row(name, (*terms, *steps), *sides)
        if row.terms or _is_empty(intersection((0, 0), sides)):
            yield row


def _numbered(rows: list[Row]) -> list[Row]:
    """Distinct names, which a certificate and a written file need."""
    return [replace(row, name=f"{row.name}.{k}") for k, row in enumerate(rows, 1)]
