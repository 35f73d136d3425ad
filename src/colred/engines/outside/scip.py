"""SCIP, through PySCIPOpt."""

import math
from typing import Any

import pyscipopt

from colred.engines.outside.job import (
    Claim,
    FloatModel,
    Options,
    Report,
    Verdict,
)

_VERDICTS: dict[str, Verdict] = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "unbounded": "no optimum",
    "inforunbd": "no optimum",
    "timelimit": "limit",
    "totalnodelimit": "limit",
}


def solve(model: FloatModel, options: Options, report: Report) -> Claim:
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.setParams(
        {
            "limits/gap": 0.0,
            "limits/absgap": 0.0,
            "limits/time": options.seconds,
            "limits/totalnodes": -1 if options.node_limit is None else options.node_limit,
            "randomization/randomseedshift": options.seed,
        }
    )
    if options.plain:
        scip.setPresolve(pyscipopt.SCIP_PARAMSETTING.OFF)
        scip.setSeparating(pyscipopt.SCIP_PARAMSETTING.OFF)
    variables = [
        scip.addVar(vtype="I" if integer else "C", lb=_finite(lower), ub=_finite(upper), obj=cost)
        for cost, lower, upper, integer in zip(
            model.costs, model.lower, model.upper, model.integer, strict=True
        )
    ]
    for variable, priority in zip(variables, options.priorities or (), strict=False):
        scip.chgVarBranchPriority(variable, priority)
    for row in model.rows:
        terms = zip(row.indices, row.values, strict=True)
        form = pyscipopt.quicksum(value * variables[index] for index, value in terms)
        scip.addCons(pyscipopt.ExprCons(form, _finite(row.lower), _finite(row.upper)))
    if model.maximize:
        scip.setMaximize()
    if options.cutoff is not None:
        scip.setObjlimit(options.cutoff)
    if options.start is not None:
        start = scip.createSol()
        for variable, value in zip(variables, options.start, strict=True):
            scip.setSolVal(start, variable, value)
        scip.addSol(start)

    def pass_on(_: Any, event: Any) -> None:
        if event.getType() == pyscipopt.SCIP_EVENTTYPE.BESTSOLFOUND:
            report(*_read_claim(scip, variables, "limit")[1:])
        elif report.is_due:
            report(None, scip.getDualbound(), scip.getNTotalNodes())

    events = pyscipopt.SCIP_EVENTTYPE
    scip.attachEventHandlerCallback(pass_on, [events.BESTSOLFOUND, events.NODEFOCUSED])
    scip.optimizeNogil()
    if (status := scip.getStatus()) not in _VERDICTS:
        raise ArithmeticError(f"its status is {status}")
    return _read_claim(scip, variables, _VERDICTS[status])


def _finite(bound: float) -> float | None:
    return bound if math.isfinite(bound) else None


def _read_claim(scip: Any, variables: list[Any], verdict: Verdict) -> Claim:
    point = None
    if scip.getNSols():
        best = scip.getBestSol()
        point = [scip.getSolVal(best, variable) for variable in variables]
    return Claim(verdict, point, scip.getDualbound(), scip.getNTotalNodes())
