"""CP-SAT, through OR-Tools. Its conflicts count as nodes."""

import math
import sys
from importlib import import_module
from types import ModuleType
from typing import Any

from colred.engines.outside.job import Claim, FloatModel, Options, RefusalError, Report, Verdict


def _load_cp_model() -> Any:
    """Without pandas, which takes half of the time and serves only calls that we never make.

    This runs in the solver's own process, so no other code meets the stand-in.
    """
    stand_in = ModuleType("pandas")
    vars(stand_in).update({name: type(name, (), {}) for name in ("Index", "Series", "DataFrame")})
    sys.modules.setdefault("pandas", stand_in)
    try:
        return import_module("ortools.sat.python.cp_model")
    except (AttributeError, ImportError, TypeError):  # a version that needs more of it
        del sys.modules["pandas"]
        return import_module("ortools.sat.python.cp_model")


cp_model = _load_cp_model()

_VERDICTS: dict[Any, Verdict] = {
    cp_model.OPTIMAL: "optimal",
    cp_model.INFEASIBLE: "infeasible",
    cp_model.FEASIBLE: "limit",
    cp_model.UNKNOWN: "limit",
}


def solve(model: FloatModel, options: Options, report: Report) -> Claim:
    sat = cp_model.CpModel()
    variables = [sat.new_int_var(*ends, "") for ends in zip(model.lower, model.upper, strict=True)]
    for row in model.rows:
        form = cp_model.LinearExpr.weighted_sum([variables[j] for j in row.indices], row.values)
        lower = cp_model.INT_MIN if row.lower == -math.inf else row.lower
        upper = cp_model.INT_MAX if row.upper == math.inf else row.upper
        sat.add_linear_constraint(form, lower, upper)
    if any(model.costs):
        objective = cp_model.LinearExpr.weighted_sum(variables, model.costs)
        (sat.maximize if model.maximize else sat.minimize)(objective)
    for variable, value in zip(variables, options.start or (), strict=False):
        sat.add_hint(variable, value)
    if fault := sat.validate():
        raise RefusalError(f"CP-SAT cannot hold the model: {fault.partition(':')[0]}")
    solver = cp_model.CpSolver()
    _set_parameters(solver.parameters, options)

    def read_claim(source: Any, verdict: Verdict, has_point: bool) -> Claim:
        point = [source.value(variable) for variable in variables] if has_point else None
        bound = source.best_objective_bound if has_point else None
        return Claim(verdict, point, bound, source.num_conflicts)

    class Incumbents(cp_model.CpSolverSolutionCallback):  # type: ignore[misc, name-defined]
        def on_solution_callback(self) -> None:
            report(*read_claim(self, "limit", True)[1:])

    solver.best_bound_callback = lambda bound: report(None, bound, 0)

    if (status := solver.solve(sat, Incumbents())) not in _VERDICTS:
        raise ArithmeticError(f"its status is {solver.status_name(status)}")
    return read_claim(solver, _VERDICTS[status], status in (cp_model.OPTIMAL, cp_model.FEASIBLE))


def _set_parameters(parameters: Any, options: Options) -> None:
    parameters.absolute_gap_limit = 0
    parameters.random_seed = options.seed
    parameters.num_workers = options.threads or 0
    parameters.max_time_in_seconds = options.seconds
    if options.node_limit is not None:
        parameters.max_number_of_conflicts = options.node_limit
    if options.plain:
        parameters.cp_model_presolve = False
        parameters.cut_level = 0
