"""`milp`, with the signature and the result of `scipy.optimize.milp`."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from numbers import Rational
from typing import Any

from colred.adapters._versions import require_library

require_library("scipy")

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult
from scipy.sparse import issparse

from colred.adapters._common import OPTIONS, answer, proven_bound, run, summary, to_float
from colred.model import InputError, Number, Problem, Result, Row, Status
from colred.model.conditions import with_semi_continuous
from colred.model.floats import reading_floats

__all__ = ["milp"]

_EXACT_ROUTE = (
    "give Python integers in a tuple (A, lb, ub), not in a LinearConstraint or Bounds, "
    "or use colred.Model"
)
_STATUSES = {
    Status.OPTIMAL: (0, "Optimization terminated successfully."),
    Status.FEASIBLE: (0, "Optimization terminated successfully."),
    Status.LIMIT: (1, "Time limit reached."),
    Status.INFEASIBLE: (2, "The problem is infeasible."),
    Status.UNBOUNDED: (3, "The problem is unbounded."),
}
# An exact optimum is within any gap, and presolve never changes the answer.
_SCIPY_OPTIONS = ("disp", "node_limit", "presolve", "mip_rel_gap")


def milp(
    c: Any,
    *,
    integrality: Any = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
) -> Any:
    """Minimise `c @ x` exactly. See `scipy.optimize.milp` for the arguments.

    `options` also takes the keywords of `colred.solve`, such as `threads`. Besides SciPy's
    fields, the result has `x_exact` and `fun_exact`, as integers and fractions, and `proof`.
    """
    options = options or {}
    with reading_floats(options.get("floats") or "auto", _EXACT_ROUTE):
        problem = _problem(c, integrality, bounds, constraints)
    if unknown := set(options).difference(OPTIONS, _SCIPY_OPTIONS):
        message = f"Unrecognized options detected: {unknown}. These are ignored."
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    own = {name: value for name, value in options.items() if name in OPTIONS}
    node_limit = options.get("node_limit")
    result = run(problem, own, verbose=bool(options.get("disp")), node_limit=node_limit)
    return _optimize_result(problem, result, node_limit)


def _problem(c: Any, integrality: Any, bounds: Any, constraints: Any) -> Problem:
    costs = np.atleast_1d(_dense(c, "c"))
    if costs.ndim != 1 or costs.size == 0:
        raise InputError("`c` must be a one-dimensional array with at least one element")
    size = costs.size
    kinds = set(flags := _spread(0 if integrality is None else integrality, size, "integrality"))
    if kinds - {0, 1, 2, 3}:
        raise InputError("`integrality` must contain integers from 0 to 3")
    lower, upper = _bounds(bounds)
    problem = Problem.from_arrays(
        np.empty((0, size)),
        lower=_spread(lower, size, "bounds.lb"),
        upper=_spread(upper, size, "bounds.ub"),
        integer=[flag in (1, 3) for flag in flags],
        objective=costs,
    )
    rows = [row for parts in _constraints(constraints) for row in _rows(size, *parts)]
    problem = replace(problem, rows=tuple(replace(r, name=f"c{i}") for i, r in enumerate(rows, 1)))
    return with_semi_continuous(problem, [j for j, flag in enumerate(flags) if flag in (2, 3)])


def _bounds(bounds: Any) -> tuple[Any, Any]:
    if bounds is None:
        return 0, np.inf
    if isinstance(bounds, Bounds):
        return bounds.lb, bounds.ub
    if not np.iterable(bounds) or len(parts := list(bounds)) > 3:
        raise InputError("`bounds` must be convertible into an instance of `scipy.optimize.Bounds`")
    return _padded(parts)


def _constraints(constraints: Any) -> list[tuple[Any, Any, Any]]:
    """Each constraint's matrix and sides. A tuple's numbers do not pass through floats."""
    if constraints is None:
        return []
    alone = isinstance(constraints, LinearConstraint) or not np.iterable(constraints)
    items = [constraints] if alone else list(constraints)
    if len(items) == 3 and _is_constraint(items):
        items = [items]
    parts = []
    for item in items:
        if isinstance(item, LinearConstraint):
            parts.append((item.A, item.lb, item.ub))
        elif _is_constraint(item):
            parts.append((item[0], *_padded(list(item[1:]))))
        else:
            raise InputError(
                "`constraints` (or each element within `constraints`) must be convertible "
                "into an instance of `scipy.optimize.LinearConstraint`"
            )
    return parts


def _is_constraint(parts: Any) -> bool:
    try:
        LinearConstraint(*map(_stand_in, parts))
    except (TypeError, ValueError):
        return False
    return True


def _stand_in(part: Any) -> Any:
    """Zeros in the place of numbers, since SciPy would fail on an integer that no float holds."""
    if issparse(part) or getattr(part, "dtype", np.dtype(object)).kind != "O":
        return part
    entries = np.asarray(part, dtype=object)
    return np.reshape([0 if isinstance(e, Rational) else e for e in entries.flat], entries.shape)


def _padded(sides: list[Any]) -> tuple[Any, Any]:
    return sides[0] if sides else -np.inf, sides[1] if len(sides) > 1 else np.inf


def _rows(size: int, matrix: Any, lower: Any, upper: Any) -> tuple[Row, ...]:
    matrix = matrix if issparse(matrix) else np.atleast_2d(_dense(matrix, "A"))
    if matrix.ndim != 2 or matrix.shape[1] != size:
        raise InputError(f"the shape of `A` must be (len(b_l), {size}), but it is {matrix.shape}")
    height = matrix.shape[0]
    sides = _spread(lower, height, "lb"), _spread(upper, height, "ub")
    return Problem.from_arrays(matrix, *sides).rows


def _dense(value: Any, label: str) -> Any:
    if issparse(value):
        raise InputError(f"`{label}` must be a dense array")
    # As objects, large Python integers and fractions keep their digits.
    return np.asarray(value, dtype=None if hasattr(value, "dtype") else object)


def _spread(value: Any, size: int, label: str) -> list[Any]:
    array = _dense(value, label)
    try:
        return list(np.broadcast_to(array, (size,)))
    except ValueError:
        raise InputError(f"`{label}` has the shape {array.shape}, but needs ({size},)") from None


def _optimize_result(problem: Problem, result: Result, node_limit: int | None) -> Any:
    status, message = _STATUSES[result.status]
    if result.status is Status.LIMIT and node_limit is not None and result.nodes >= node_limit:
        message = "Iteration limit reached."
    point, bound = answer(problem, result), proven_bound(result)
    value = None if point is None else problem.objective_value(point)
    return OptimizeResult(
        status=status,
        message=f"{message} (colred: {summary(result)})",
        success=status == 0,
        x=None if point is None else np.array([to_float(entry) for entry in point]),
        fun=None if value is None else to_float(value),
        mip_node_count=None if point is None else result.nodes,
        mip_dual_bound=None if bound is None else to_float(bound),
        mip_gap=None if value is None else _gap(value, bound),
        x_exact=point,
        fun_exact=value,
        proof=result.proof,
    )


def _gap(value: Number, bound: Number | None) -> float:
    if value == bound:
        return 0.0
    return np.inf if bound is None or not value else abs(to_float(Fraction(value - bound, value)))
