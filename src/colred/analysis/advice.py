"""Turns findings into a judgement, in plain words."""

import math
from collections import Counter
from dataclasses import replace

from colred.analysis.findings import Analysis
from colred.analysis.widths import Width
from colred.model import Number, Problem, Row
from colred.model.numbers import primitive_scale

_USE = "Use `colred solve`, or `colred reformulate` to hand the model to another solver."
_MUCH_THINNER = 4
_FEW_POINTS_BITS = 10
_TIGHT_BITS = 12
_LEAST_DISTINCT_SIZES = 3


def advise(found: Analysis) -> tuple[bool | None, str]:
    """Whether reformulation is likely to help, and why."""
    if reason := _why_it_is_easy(found):
        return False, f"{reason}, so reformulation is unlikely to help."
    if reason := _why_it_helps(found):
        return True, f"{reason}, so reformulation is likely to help. {_USE}"
    if not found.complete:
        return None, "The time limit came before any sign that reformulation helps: raise it."
    if not found.widths_after:
        return False, (
            "The model is too large to reduce whole and shows no backbone, so reformulation is "
            "unlikely to help. `colred reformulate --rows` can treat a hard part alone."
        )
    return False, (
        "No direction is much thinner than the variables, and no tight row has large "
        "coefficients, so reformulation is unlikely to help. Use an ordinary MIP solver."
    )


def thinness(width: Width) -> tuple[float, Number | float]:
    """Sorts the thinnest first."""
    if width.integer_width is None or width.width is None:
        return math.inf, math.inf
    return width.integer_width, width.width


def _why_it_is_easy(found: Analysis) -> str | None:
    if found.relaxation_is_empty:
        return "The linear relaxation is empty: the model is infeasible without any branching"
    if not any(variable.integer for variable in found.problem.variables):
        return "The model has no integer variables"
    if any(width.integer_width == 0 for width in found.widths_before):
        return "The model is infeasible, and branching on one variable shows it"
    if found.split or len(found.widths_before) < sum(v.integer for v in found.problem.variables):
        return None
    if sum(math.log2(thinness(width)[0]) for width in found.widths_before) <= _FEW_POINTS_BITS:
        return "The variables can take so few values that any solver tries them all at once"
    return None


def _why_it_helps(found: Analysis) -> str | None:
    if found.split:
        return "The model is infeasible. A split on several variables at once proves it"
    if found.backbone and any(found.backbone.r) and _backbone_binds(found):
        return "A row hides a backbone p, which branching on single variables does not see"
    before, after = map(_narrowest_choice, (found.widths_before, found.widths_after))
    if before and after and after < math.inf and _MUCH_THINNER * after <= before:
        return "Some direction is much thinner than every variable"
    if found.widths_after and _tight_bits(found.problem) >= _TIGHT_BITS:
        return (
            "Tight rows with large coefficients rule out nearly all integer points, which the "
            "linear relaxation does not see"
        )
    return None


def _narrowest_choice(widths: tuple[Width, ...]) -> float | None:
    """The fewest children of a branching, leaving out what is fixed already."""
    return min((thinness(width)[0] for width in widths if width.width != 0), default=None)


def _backbone_binds(found: Analysis) -> bool:
    """Whether the row is limited on both sides, if need be by the objective."""
    problem = found.problem
    terms = next(row.terms for row in problem.rows if row.name == found.backbone_row)
    rows = [row for row in problem.rows if row.terms == terms]
    below, above = (any(getattr(row, s) is not None for row in rows) for s in ("lower", "upper"))
    return (below and above) or [j for j, _ in problem.objective] == [j for j, _ in terms]


def _tight_bits(problem: Problem) -> float:
    """About -log2 of the share of integer points that the narrow rows let through."""
    uses = Counter(j for row in problem.rows for j, _ in row.terms)
    # A slack that the objective drives to 0 leaves its row as tight as it was.
    slacks = {j for j, _ in problem.objective if uses[j] == 1 and not problem.variables[j].integer}
    rows = [
        replace(row, terms=tuple(t for t in row.terms if t[0] not in slacks))
        for row in problem.rows
    ]
    return sum(
        _row_bits(row) for row in rows if all(problem.variables[j].integer for j, _ in row.terms)
    )


def _row_bits(row: Row) -> float:
    scale = primitive_scale(value for _, value in row.terms)
    sizes = sorted(abs(int(value * scale)) for _, value in row.terms)
    if row.lower is None or row.upper is None or len(set(sizes)) < _LEAST_DISTINCT_SIZES:
        return 0
    # The median ignores a lone big-M.
    values = max(0, math.floor((row.upper - row.lower) * scale)) + 1
    return max(0, math.log2(sizes[len(sizes) // 2]) - math.log2(values))
