"""Gurobi, through gurobipy."""

from contextlib import ExitStack
from typing import Any

import gurobipy
from gurobipy import GRB

from colred.engines.outside.floats import FloatModel
from colred.engines.outside.session import Claim, Options, Session, Verdict, licence_error
from colred.model import CheckError, InputError

_VERDICTS: dict[int, Verdict] = {
    GRB.OPTIMAL: "optimal",
    GRB.INFEASIBLE: "infeasible",
    GRB.UNBOUNDED: "no optimum",
    GRB.INF_OR_UNBD: "no optimum",
    GRB.TIME_LIMIT: "limit",
    GRB.INTERRUPTED: "limit",
}
_SENSES = {"E": GRB.EQUAL, "G": GRB.GREATER_EQUAL, "L": GRB.LESS_EQUAL}


def load(model: FloatModel, options: Options) -> Session:
    settings = {
        # Set before the environment starts, this silences the licence banner too.
        "OutputFlag": 0,
        "MIPGap": 0.0,
        "MIPGapAbs": 0.0,
        "Seed": options.seed,
        "Threads": options.threads or 0,
        "TimeLimit": options.seconds or GRB.INFINITY,
    }
    if options.plain:
        settings |= {"Presolve": 0, "Cuts": 0}
    with ExitStack() as stack:
        try:
            environment = stack.enter_context(gurobipy.Env(params=settings))
        except gurobipy.GurobiError as error:
            raise InputError(f"Gurobi cannot start: {error}") from error
        gurobi = stack.enter_context(gurobipy.Model(env=environment))
        _fill(gurobi, model, options)
        return _Session(gurobi, stack.pop_all())


def _fill(gurobi: Any, model: FloatModel, options: Options) -> None:
    variables = [
        gurobi.addVar(lower, upper, cost, GRB.INTEGER if integer else GRB.CONTINUOUS)
        for cost, lower, upper, integer in zip(
            model.costs, model.lower, model.upper, model.integer, strict=True
        )
    ]
    for variable, priority in zip(variables, options.priorities or (), strict=False):
        variable.BranchPriority = priority
    for row, sense, side in model.one_sided_rows():
        form = gurobipy.LinExpr(row.values, [variables[index] for index in row.indices])
        gurobi.addLConstr(form, _SENSES[sense], side)
    gurobi.ModelSense = GRB.MAXIMIZE if model.maximize else GRB.MINIMIZE


class _Session:
    def __init__(self, gurobi: Any, resources: ExitStack) -> None:
        self._gurobi, self._resources = gurobi, resources

    def solve(self) -> Claim:
        gurobi = self._gurobi
        try:
            gurobi.optimize()
        except gurobipy.GurobiError as error:
            if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
                raise licence_error("Gurobi", "2,000 variables and 2,000 rows") from error
            raise CheckError(f"Gurobi gave no answer: {error}") from error
        if gurobi.Status not in _VERDICTS:
            raise CheckError(f"Gurobi gave no answer: its status code is {gurobi.Status}")
        point = gurobi.getAttr("X", gurobi.getVars()) if gurobi.SolCount else None
        bound = getattr(gurobi, "ObjBound", None)
        return Claim(_VERDICTS[gurobi.Status], point, bound, int(gurobi.NodeCount))

    def interrupt(self) -> None:
        self._gurobi.terminate()

    def close(self) -> None:
        self._resources.close()
