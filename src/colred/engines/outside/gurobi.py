"""Gurobi, through gurobipy."""

from contextlib import ExitStack
from typing import Any

import gurobipy
from gurobipy import GRB

from colred.engines.outside.job import (
    Claim,
    FloatModel,
    Options,
    RefusalError,
    Report,
    Verdict,
    licence_error,
)

_VERDICTS: dict[int, Verdict] = {
    GRB.OPTIMAL: "optimal",
    GRB.INFEASIBLE: "infeasible",
    GRB.UNBOUNDED: "no optimum",
    GRB.INF_OR_UNBD: "no optimum",
    GRB.TIME_LIMIT: "limit",
    GRB.NODE_LIMIT: "limit",
}
_SENSES = {"E": GRB.EQUAL, "G": GRB.GREATER_EQUAL, "L": GRB.LESS_EQUAL}


def solve(model: FloatModel, options: Options, report: Report) -> Claim:
    settings = {
        # Set before the environment starts, this silences the licence banner too.
        "OutputFlag": 0,
        "MIPGap": 0.0,
        "MIPGapAbs": 0.0,
        "Seed": options.seed,
        "Threads": options.threads or 0,
        "TimeLimit": options.seconds,
        "NodeLimit": GRB.INFINITY if options.node_limit is None else options.node_limit,
    }
    if options.plain:
        settings |= {"Presolve": 0, "Cuts": 0}
    with ExitStack() as stack:
        try:
            environment = stack.enter_context(gurobipy.Env(params=settings))
        except gurobipy.GurobiError as error:
            raise RefusalError(f"Gurobi cannot start: {error}") from error
        gurobi = stack.enter_context(gurobipy.Model(env=environment))
        _fill(gurobi, model, options)
        return _optimize(gurobi, report)


def _fill(gurobi: Any, model: FloatModel, options: Options) -> None:
    variables = [
        gurobi.addVar(lower, upper, cost, GRB.INTEGER if integer else GRB.CONTINUOUS)
        for cost, lower, upper, integer in zip(
            model.costs, model.lower, model.upper, model.integer, strict=True
        )
    ]
    for variable, priority in zip(variables, options.priorities or (), strict=False):
        variable.BranchPriority = priority
    for variable, value in zip(variables, options.start or (), strict=False):
        variable.Start = value
    for row, sense, side in model.one_sided_rows():
        form = gurobipy.LinExpr(row.values, [variables[index] for index in row.indices])
        gurobi.addLConstr(form, _SENSES[sense], side)
    gurobi.ModelSense = GRB.MAXIMIZE if model.maximize else GRB.MINIMIZE


def _optimize(gurobi: Any, report: Report) -> Claim:
    def pass_on(_: Any, where: int) -> None:
        if where == GRB.Callback.MIPSOL:
            bound, nodes = map(
                gurobi.cbGet, (GRB.Callback.MIPSOL_OBJBND, GRB.Callback.MIPSOL_NODCNT)
            )
            report(gurobi.cbGetSolution(variables), bound, nodes)

    gurobi.update()
    variables = gurobi.getVars()
    try:
        gurobi.optimize(pass_on)
    except gurobipy.GurobiError as error:
        if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
            raise licence_error("Gurobi", "2,000 variables and 2,000 rows") from error
        raise
    if gurobi.Status not in _VERDICTS:
        raise ArithmeticError(f"its status code is {gurobi.Status}")
    point = gurobi.getAttr("X", variables) if gurobi.SolCount else None
    bound = getattr(gurobi, "ObjBound", None)
    return Claim(_VERDICTS[gurobi.Status], point, bound, int(gurobi.NodeCount))
