"""What the adapters share: options, the log line, and the way back to floats."""

import math
from collections.abc import Mapping
from typing import Any

from colred.model import InputError, Number, Problem, Result, Status
from colred.model.decimals import format_decimal
from colred.solving import solve
from colred.solving.settings import FLAGS

OPTIONS = tuple(name for name in FLAGS if name not in ("count", "verbose"))
"""The libraries ask for one solution, and each has its own word for a log."""


def run(
    problem: Problem, options: Mapping[str, Any], *, verbose: bool, node_limit: int | None = None
) -> Result:
    """Solve with the given options of `colred.solve`; one that is `None` keeps its default."""
    if unknown := [name for name in options if name not in OPTIONS]:
        raise InputError(f"colred has no option {unknown[0]!r}; it has {', '.join(OPTIONS)}")
    given = {name: value for name, value in options.items() if value is not None}
    if node_limit is not None:
        given["node_limit"] = node_limit
    result = solve(problem, **given)
    if verbose:
        print(f"colred: {summary(result)}")
    return result


def summary(result: Result) -> str:
    facts = [result.status.value]
    if result.objective is not None:
        facts.append(f"objective {format_decimal(result.objective)}")
    if result.proof is not None:
        facts.append(f"proof {result.proof.value}")
    if result.tolerance is not None:
        facts.append(f"within a tolerance of {float(result.tolerance):g}")
    return ", ".join([*facts, f"{result.nodes} nodes", f"{result.seconds:.2f} s"])


def answer(problem: Problem, result: Result) -> list[Number] | None:
    """The point to hand back. The libraries give none for an unbounded model."""
    if result.solution is None or result.status is Status.UNBOUNDED:
        return None
    return [result.solution[name] for name in problem.names]


def proven_bound(result: Result) -> Number | None:
    """The bound on the objective, which a finished solve has met."""
    return result.objective if result.status in (Status.OPTIMAL, Status.FEASIBLE) else result.bound


def to_float(value: Number) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
