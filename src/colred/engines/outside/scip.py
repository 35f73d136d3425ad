"""SCIP, through PySCIPOpt."""

import math
from typing import Any

import pyscipopt

from colred.engines.outside.floats import FloatModel
from colred.engines.outside.session import Claim, Options, Session, Verdict
from colred.model import CheckError

_VERDICTS: dict[str, Verdict] = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "unbounded": "no optimum",
    "inforunbd": "no optimum",
    "timelimit": "limit",
    "userinterrupt": "limit",
}


def load(model: FloatModel, options: Options) -> Session:
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.setParams(
        {
            "limits/gap": 0.0,
            "limits/absgap": 0.0,
            "limits/time": options.seconds or scip.infinity(),
            "misc/catchctrlc": False,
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
    return _Session(scip, variables)


def _finite(bound: float) -> float | None:
    return bound if math.isfinite(bound) else None


class _Session:
    def __init__(self, scip: Any, variables: list[Any]) -> None:
        self._scip, self._variables = scip, variables

    def solve(self) -> Claim:
        scip = self._scip
        try:
            scip.optimizeNogil()
        except Exception as error:  # PySCIPOpt raises nothing more specific
            raise CheckError(f"SCIP gave no answer: {error}") from error
        if (status := scip.getStatus()) not in _VERDICTS:
            raise CheckError(f"SCIP gave no answer: its status is {status}")
        point = None
        if scip.getNSols():
            best = scip.getBestSol()
            point = [scip.getSolVal(best, variable) for variable in self._variables]
        return Claim(_VERDICTS[status], point, scip.getDualbound(), scip.getNTotalNodes())

    def interrupt(self) -> None:
        self._scip.interruptSolve()

    def close(self) -> None:
        self._scip.freeProb()
