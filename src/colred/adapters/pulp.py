"""A PuLP solver: `problem.solve(COLRED())`."""

import copy
from typing import Any, Self

from colred.adapters._versions import require_library

_HAS_STATS = require_library("pulp") >= (4,)
"""From PuLP 4 on, a solve returns its statistics, and the model no longer holds a status."""

import pulp

from colred.adapters._common import answer, proven_bound, run, to_float
from colred.model import ColredError, InputError, Number, Problem, Result, Row, Status, Variable
from colred.model.conditions import ordered_set
from colred.model.floats import reading_floats
from colred.model.numbers import exact
from colred.model.problem import evaluate

__all__ = ["COLRED"]

_EXACT_ROUTE = "build the model with colred.Model, since PuLP turns integers into floats"
_STATUSES = {
    Status.OPTIMAL: "Optimal",
    Status.FEASIBLE: "Optimal",
    Status.INFEASIBLE: "Infeasible",
    Status.UNBOUNDED: "Unbounded",
    Status.LIMIT: "TimeLimit",
}
# An exact optimum is within any gap, and a start changes no answer.
_HARMLESS_OPTIONS = ("gapRel", "gapAbs", "warmStart", "keepFiles")
_DUMMY = "__dummy"  # PuLP adds it to a constant objective


class COLRED(pulp.LpSolver):  # type: ignore[misc]
    """Solves exactly. Further keywords, such as `threads` or `engine`, go to `colred.solve`."""

    name = "COLRED"

    def __init__(
        self, mip: bool = True, msg: bool = True, timeLimit: float | None = None, **options: Any
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **options)
        self.result: Result | None = None
        """The last solve, with its exact values and its kind of proof."""

    def available(self) -> bool:
        return True

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin.optionsDict = dict(self.optionsDict)
        return twin

    def actualSolve(self, lp: Any, **options: Any) -> Any:
        self.result = None
        start = pulp.apis.core.clocks() if _HAS_STATS else None
        options = {"time_limit": self.timeLimit, **self.optionsDict, **options}
        wanted = {name: value for name, value in options.items() if name not in _HARMLESS_OPTIONS}
        try:
            if self.options:
                raise InputError("give options as keywords, as in COLRED(engine='tree')")
            with reading_floats(wanted.get("floats") or "auto", _EXACT_ROUTE):
                problem = _problem(lp, self.mip)
            self.result = result = run(problem, wanted, verbose=self.msg)
        except ColredError as error:
            raise pulp.PulpSolverError(f"colred: {error}") from error
        point = answer(problem, result)
        _assign(lp, problem, point)
        if not _HAS_STATS:
            return _assign_status(lp, result.status, point is not None)
        status, bound = pulp.LpSolveStatus[_STATUSES[result.status]], proven_bound(result)
        best_bound = None if bound is None else to_float(bound)
        return self.buildStats(lp, status, point is not None, start=start, best_bound=best_bound)


def _assign_status(lp: Any, status: Status, has_point: bool) -> int:
    """PuLP 3 has no status for a limit: its solvers say Optimal, or NotSolved."""
    names = (_STATUSES[status],) * 2
    if status is Status.LIMIT:
        names = ("Optimal", "IntegerFeasible") if has_point else ("NotSolved", "NoSolutionFound")
    lp.assignStatus(getattr(pulp, f"LpStatus{names[0]}"), getattr(pulp, f"LpSolution{names[1]}"))
    return int(lp.status)


def _problem(lp: Any, mip: bool) -> Problem:
    variables = [
        Variable(v.name, v.lowBound, v.upBound, mip and v.cat == pulp.LpInteger)
        for v in _variables(lp)
    ]
    index = {variable.name: j for j, variable in enumerate(variables)}
    rows = []
    for name, constraint in _constraints(lp):
        terms, _ = _linear(constraint, index, f"constraint {name!r}")
        lower = None if constraint.sense == pulp.LpConstraintLE else -constraint.constant
        upper = None if constraint.sense == pulp.LpConstraintGE else -constraint.constant
        rows.append(Row(name, terms, lower, upper))
    terms, offset = (
        ((), 0) if lp.objective is None else _linear(lp.objective, index, "the objective")
    )
    sets = tuple(
        ordered_set(name, order, [(index[v.name], exact(weight)) for v, weight in members.items()])
        for name, order, members in (_sets(lp) if mip else ())
    )
    maximize = lp.sense == pulp.LpMaximize
    return Problem(tuple(variables), tuple(rows), terms, offset, maximize, conditions=sets)


def _sets(lp: Any) -> list[tuple[str, int, dict[Any, Any]]]:
    """The name, the type and the weight of each member, for each SOS."""
    kinds = lp._sos_dicts_for_xpress() if _HAS_STATS else (lp.sos1, lp.sos2)
    return [(str(name), k, sos) for k, kind in enumerate(kinds, 1) for name, sos in kind.items()]


def _variables(lp: Any) -> list[Any]:
    used = lp.exported_variables() if _HAS_STATS else lp.variables()
    named = {variable.name for variable in used}
    loose = {v.name: v for _, _, members in _sets(lp) for v in members if v.name not in named}
    return [variable for variable in (*used, *loose.values()) if variable.name != _DUMMY]


def _constraints(lp: Any) -> list[tuple[str, Any]]:
    if _HAS_STATS:
        return [(constraint.name, constraint) for constraint in lp.constraints()]
    # In PuLP 3.3 the public mapping warns, and its own solvers use this one.
    return list((lp._constraints if hasattr(lp, "_constraints") else lp.constraints).items())


def _linear(form: Any, index: dict[str, int], owner: str) -> tuple[Any, Number]:
    try:
        terms = [(index[v.name], exact(a)) for v, a in form.items() if v.name != _DUMMY]
        return terms, exact(form.constant)
    except InputError as error:
        raise InputError(f"{owner}: {error.cause}") from None


def _assign(lp: Any, problem: Problem, point: list[Number] | None) -> None:
    """Store the values and slacks, or clear those of an earlier solve."""
    values = dict(zip(problem.names, point or [], strict=False))
    for variable in (*lp.variables(), *_variables(lp)):
        value = values.get(
            variable.name, 0 if variable.name == _DUMMY and point is not None else None
        )
        variable.varValue = None if value is None else to_float(value)
    for row, (_, constraint) in zip(problem.rows, _constraints(lp), strict=True):
        side = (row.lower if row.upper is None else row.upper) or 0
        constraint.slack = None if point is None else to_float(side - evaluate(row.terms, point))
