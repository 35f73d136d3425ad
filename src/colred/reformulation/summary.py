"""What a reformulation changed, for the user to see whether it helped."""

from decimal import Decimal
from typing import Any

from colred.model import Number, Problem
from colred.model.decimals import format_decimal
from colred.model.numbers import to_json
from colred.reformulation.for_solver import Extent, Prepared
from colred.reformulation.reformulation import Reformulation

_LONGEST = 10**12


def summary_json(reformulation: Reformulation, prepared: Prepared) -> dict[str, Any]:
    return {
        "before": _exact_json(measure(reformulation.original)),
        "after": _exact_json(measure(reformulation.problem)),
        "integer_widths": {extent.name: extent.integer_width for extent in prepared.extents or ()},
        "objective_shift": to_json(prepared.shift),
        "infeasible": infeasibility(reformulation, prepared) is not None,
        "reason": infeasibility(reformulation, prepared),
    }


def summary_text(reformulation: Reformulation, prepared: Prepared) -> str:
    lines = []
    if not reformulation.infeasible:
        before, after = measure(reformulation.original), measure(reformulation.problem)
        lines.append(f"{'':21}{'before':>16}{'after':>16}")
        for key in before:
            label = key.replace("_", " ")
            lines.append(f"{label:21}{_brief(before[key]):>16}{_brief(after[key]):>16}")
    if prepared.extents is None:
        lines.append("\nThe widths of the last variables took too long to compute.")
    elif prepared.extents:
        lines.append("\ninteger widths, last variable first")
        column = max(len(extent.name) for extent in prepared.extents)
        lines += [f"  {extent.name:{column}}  {_width(extent)}" for extent in prepared.extents]
    if reason := infeasibility(reformulation, prepared):
        lines.append(f"\nThe model is infeasible: {reason}.")
    if prepared.shift:
        lines.append(
            f"\nAdd {format_decimal(prepared.shift)} to the written model's objective for its true "
            "value.\nWith that left in, a solver's default gap could hide the optimum."
        )
    return "\n".join(lines).lstrip("\n")


def infeasibility(reformulation: Reformulation, prepared: Prepared) -> str | None:
    """Why there is no solution, if that is already proven."""
    if reformulation.infeasible:
        return reformulation.reason
    if prepared.empty:
        return "its LP relaxation has no point"
    closed = [extent.name for extent in prepared.extents or () if extent.integer_width == 0]
    return f"{closed[0]} can take no integer value" if closed else None


def measure(problem: Problem) -> dict[str, Number | float]:
    sizes: list[Number] = [max(a, -a) for row in problem.rows for _, a in row.terms]
    ends = [(row.lower, row.upper) for row in problem.rows]
    ends += [(variable.lower, variable.upper) for variable in problem.variables]
    cells = len(problem.rows) * len(problem.variables)
    return {
        "variables": len(problem.variables),
        "integer_variables": sum(variable.integer for variable in problem.variables),
        "rows": len(problem.rows),
        "nonzeros": len(sizes),
        "density": len(sizes) / cells if cells else 0.0,
        "largest_coefficient": max(sizes, default=0),
        "largest_side": max((max(end, -end) for pair in ends for end in pair if end), default=0),
    }


def _exact_json(figures: dict[str, Number | float]) -> dict[str, Any]:
    return {key: v if isinstance(v, float) else to_json(v) for key, v in figures.items()}


def _width(extent: Extent) -> str:
    return "unbounded" if extent.integer_width is None else _brief(extent.integer_width)


def _brief(value: Number | float) -> str:
    if isinstance(value, float):
        return f"{value:.1%}"
    if isinstance(value, int) and value < _LONGEST:
        return f"{value:,}"
    return f"{Decimal(value.numerator) / Decimal(value.denominator):.6g}"
