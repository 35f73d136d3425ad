"""A PuLP solver: `problem.solve(COLRED())`."""

import copy
from typing import Any, Self

import pulp

from colred.adapters._common import answer, run, to_float
from colred.model import ColredError, InputError, Number, Problem, Result, Row, Status, Variable
from colred.model.numbers import exact
from colred.model.problem import evaluate

__all__ = ["COLRED"]

_STATUSES = {
    Status.OPTIMAL: (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    Status.FEASIBLE: (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    Status.INFEASIBLE: (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    Status.UNBOUNDED: (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
    Status.LIMIT: (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound),
}
_STOPPED_WITH_SOLUTION = pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible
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

    def actualSolve(self, lp: Any, **options: Any) -> int:
        self.result = None
        options = {"time_limit": self.timeLimit, **self.optionsDict, **options}
        wanted = {name: value for name, value in options.items() if name not in _HARMLESS_OPTIONS}
        try:
            if self.options:
                raise InputError("give options as keywords, as in COLRED(engine='tree')")
            problem = _problem(lp, self.mip)
            self.result = run(problem, wanted, verbose=self.msg)
        except ColredError as error:
            raise pulp.PulpSolverError(f"colred: {error}") from error
        point = answer(problem, self.result)
        _assign(lp, problem, point)
        stopped = self.result.status is Status.LIMIT and point is not None
        lp.assignStatus(*(_STOPPED_WITH_SOLUTION if stopped else _STATUSES[self.result.status]))
        return int(lp.status)


def _problem(lp: Any, mip: bool) -> Problem:
    if lp.sos1 or lp.sos2:
        raise InputError("SOS constraints are not supported")
    variables = [
        Variable(v.name, v.lowBound, v.upBound, mip and v.cat == pulp.LpInteger)
        for v in lp.variables()
        if v.name != _DUMMY
    ]
    index = {variable.name: j for j, variable in enumerate(variables)}
    rows = []
    for name, constraint in _constraints(lp).items():
        terms, constant = _linear(constraint, index, f"constraint {name!r}")
        lower = None if constraint.sense == pulp.LpConstraintLE else -constant
        upper = None if constraint.sense == pulp.LpConstraintGE else -constant
        rows.append(Row(name, terms, lower, upper))
    objective = pulp.LpAffineExpression() if lp.objective is None else lp.objective
    terms, offset = _linear(objective, index, "the objective")
    return Problem(tuple(variables), tuple(rows), terms, offset, lp.sense == pulp.LpMaximize)


def _constraints(lp: Any) -> Any:
    # Since PuLP 3.3 the public mapping warns, and its own solvers use this one.
    return lp._constraints if hasattr(lp, "_constraints") else lp.constraints


def _linear(form: Any, index: dict[str, int], owner: str) -> tuple[Any, Number]:
    try:
        terms = [(index[v.name], exact(a)) for v, a in form.items() if v.name != _DUMMY]
        return terms, exact(form.constant)
    except InputError as error:
        raise InputError(f"{owner}: {error.cause}") from None


def _assign(lp: Any, problem: Problem, point: list[Number] | None) -> None:
    """Store the values and slacks, or clear those of an earlier solve."""
    values = dict(zip(problem.names, point or [], strict=False))
    for variable in lp.variables():
        variable.varValue = None if point is None else to_float(values.get(variable.name, 0))
    for row, constraint in zip(problem.rows, _constraints(lp).values(), strict=True):
        side = -exact(constraint.constant)
        constraint.slack = None if point is None else to_float(side - evaluate(row.terms, point))
