"""A `Result` in plain words."""

from collections.abc import Mapping
from decimal import Context, Decimal

from colred.cli.output import counted
from colred.formats.reading import Reading
from colred.model import Number, Problem, Proof, Result, Status
from colred.model.decimals import format_decimal, is_decimal
from colred.model.numbers import format_number

_STATUSES = {
    Status.OPTIMAL: "no solution is better",
    Status.FEASIBLE: "the model has a solution",
    Status.INFEASIBLE: "the model has no solution",
    Status.UNBOUNDED: "the objective improves without end, from the solution along the ray",
    Status.LIMIT: "the run ended before it had the whole answer",
}
_PROOFS = {
    Proof.EXACT: "confirmed in exact arithmetic",
    Proof.EXHAUSTIVE: "a complete search, with proven margins for rounding",
}


def describe(
    result: Result,
    model: Reading | None = None,
    *,
    solution_file: str | None = None,
    certificate: str | None = None,
) -> list[str]:
    is_certified = certificate and result.status not in (Status.LIMIT, Status.UNBOUNDED)
    facts = {
        "status": f"{result.status} ({_STATUSES[result.status]})",
        "objective": _objective(result),
        "bound": _bound(result),
        "count": _count(result),
        "proof": _proof(result),
        "tolerance": _tolerance(result),
        "model": model and _model(model, result),
        "engine": f"{result.engine}, {counted(result.nodes, 'node')}, {result.seconds:.2f} s",
        "solution": solution_file and f"written to {solution_file}",
        "certificate": f"written to {certificate}" if is_certified else None,
    }
    return [f"{name}: {text}" for name, text in facts.items() if text]


def to_json(result: Result, model: Reading) -> dict[str, object]:
    return result.to_json() | {"model": _sizes(model.problem)}


def describe_values(title: str, values: Mapping[str, Number] | None) -> list[str]:
    """The nonzero values, one a line."""
    if values is None:
        return []
    lines = [f"  {one_line(name)} = {_number(value)}" for name, value in values.items() if value]
    if not lines:
        return [f"{title}: every variable is 0"]
    return [f"{title}:" if len(lines) == len(values) else f"{title} (the rest are 0):", *lines]


def one_line(name: str) -> str:
    return name.replace("\n", "\\n")


def _number(value: Number) -> str:
    if is_decimal(value):
        return format_decimal(value)
    near = Context(prec=12).divide(Decimal(value.numerator), Decimal(value.denominator))
    return f"{format_number(value)} (about {near:g})"


def _sizes(problem: Problem) -> dict[str, int]:
    """`integer` leaves out the binary variables."""
    integers = [variable for variable in problem.variables if variable.integer]
    binary = sum((variable.lower, variable.upper) == (0, 1) for variable in integers)
    return {
        "rows": len(problem.rows),
        "binary": binary,
        "integer": len(integers) - binary,
        "continuous": len(problem.variables) - len(integers),
        "conditions": len(problem.conditions),
    }


def _model(model: Reading, result: Result) -> str:
    """What was read, so that a missing General or a misspelt name shows."""
    sizes = _sizes(model.problem)
    text = counted(sizes["rows"], "row")
    if sizes["conditions"]:
        text += f" and {counted(sizes['conditions'], 'condition')}"
    kinds = [f"{sizes[kind]:,} {kind}" for kind in ("binary", "integer", "continuous")]
    text += f"; {kinds[0]}, {kinds[1]} and {kinds[2]} variables"
    if sizes["continuous"] and not sizes["binary"] + sizes["integer"]:
        return f"{text} (it has no integer variables)"
    is_surprising = model.remark and result.status is Status.INFEASIBLE
    return f"{text} ({model.remark})" if is_surprising else text


def _tolerance(result: Result) -> str | None:
    if result.tolerance is None:
        return None
    return f"{float(result.tolerance):g} (the answer is for rows with noisy floats widened by this)"


def _objective(result: Result) -> str | None:
    if result.objective is None or result.status is Status.FEASIBLE or result.count is not None:
        return None
    return _number(result.objective) + (", the best so far" * (result.status is Status.LIMIT))


def _bound(result: Result) -> str | None:
    if result.bound is None or result.status is not Status.LIMIT:
        return None
    return f"{_number(result.bound)}, which no solution beats"


def _count(result: Result) -> str | None:
    if result.count is None:
        return None
    return format_number(result.count) + (" so far" * (result.status is Status.LIMIT))


def _proof(result: Result) -> str | None:
    if result.proof is None:
        return None
    if result.proof is not Proof.FLOATING_POINT:
        return f"{result.proof} ({_PROOFS[result.proof]})"
    checked = "the solution was checked exactly, but " * (result.solution is not None)
    claim = "the bound" if result.status is Status.LIMIT else f'"{result.status}"'
    return (
        f"{result.proof} ({checked}{claim} is the outside solver's claim,\n"
        "  which rounding errors can make wrong; add --require-proof for a proof)"
    )
