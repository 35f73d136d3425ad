"""Every disjunction in one shape: a list of cases, each of which confines some linear forms."""

from collections.abc import Sequence
from typing import TypeAlias

from colred.model import Problem, Row, Terms, Variable
from colred.model.constructs import Disjunction, Gap, Indicator, Sos
from colred.model.intervals import Interval

Case: TypeAlias = dict[Terms, Interval]

FREE: Interval = None, None


def cases_of(disjunction: Disjunction, variables: Sequence[Variable]) -> list[Case]:
    """The first case names every form; each other case lists where it differs from the first.

    Unless `overlaps`, the values of the integer variables fit only one case.
    """
    match disjunction:
        case Indicator(_, switch, value, terms, lower, upper):
            cases: list[Case] = [{((switch, 1),): (k, k)} for k in (0, 1)]
            if terms not in cases[0]:
                cases[value][terms], cases[1 - value][terms] = (lower, upper), FREE
            elif (lower is not None and value < lower) or (upper is not None and value > upper):
                del cases[value]
            return cases
        case Gap(_, terms, below, above):
            return [{terms: (None, below)}, {terms: (above, None)}]
    return _sos_cases(disjunction, variables)


def overlaps(disjunction: Disjunction, variables: Sequence[Variable]) -> bool:
    """Whether a continuous variable has a say in which case holds."""
    if isinstance(disjunction, Indicator):
        return False
    used = disjunction.members if isinstance(disjunction, Sos) else dict(disjunction.terms)
    return not all(variables[j].integer for j in used)


def branches(disjunction: Disjunction, problem: Problem) -> list[tuple[Row, ...]]:
    """The rows of each case."""
    cases = cases_of(disjunction, problem.variables)
    return [case_rows(disjunction.name, cases[0] | case) for case in cases]


def case_rows(name: str, case: Case) -> tuple[Row, ...]:
    return tuple(Row(name, terms, *limits) for terms, limits in case.items() if limits != FREE)


def _sos_cases(sos: Sos, variables: Sequence[Variable]) -> list[Case]:
    """All are 0, or one member is the first that is not. An integer has a case for each sign."""
    forms: list[Terms] = [((j, 1),) for j in sos.members]
    cases: list[Case] = [dict.fromkeys(forms, (0, 0))]
    for k, j in enumerate(sos.members):
        v = variables[j]
        signs: list[Interval] = [] if v.integer else [FREE]
        if v.integer and (v.upper is None or v.upper >= 1):
            signs.append((1, None))
        if v.integer and (v.lower is None or v.lower <= -1):
            signs.append((None, -1))
        window = dict.fromkeys(forms[k : k + sos.order], FREE)
        cases += [window | {forms[k]: sign} for sign in signs]
    return cases
