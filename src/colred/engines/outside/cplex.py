"""CPLEX, through its Python package."""

from typing import Any

import cplex
from cplex.exceptions import CplexSolverError, error_codes

from colred.engines.outside.job import (
    Claim,
    FloatModel,
    Options,
    Report,
    Verdict,
    licence_error,
)

# By the names in `Cplex.solution.status`.
_VERDICTS: dict[str, Verdict] = {
    "MIP_optimal": "optimal",
    "optimal_tolerance": "optimal",
    "MIP_optimal_infeasible": "optimal",  # only after unscaling: the exact check decides
    "MIP_infeasible": "infeasible",
    "MIP_unbounded": "no optimum",
    "MIP_infeasible_or_unbounded": "no optimum",
    "MIP_time_limit_feasible": "limit",
    "MIP_time_limit_infeasible": "limit",
    "node_limit_feasible": "limit",
    "node_limit_infeasible": "limit",
}


def solve(model: FloatModel, options: Options, report: Report) -> Claim:
    solver = cplex.Cplex()
    solver.set_log_stream(None)
    solver.set_results_stream(None)
    solver.set_warning_stream(None)
    solver.set_error_stream(None)
    _set_parameters(solver.parameters, options)
    # Giving types makes the problem a MIP, even if all are continuous.
    solver.variables.add(
        obj=model.costs,
        lb=[max(lower, -cplex.infinity) for lower in model.lower],
        ub=[min(upper, cplex.infinity) for upper in model.upper],
        types="".join("I" if integer else "C" for integer in model.integer),
    )
    rows = list(model.one_sided_rows())
    solver.linear_constraints.add(
        lin_expr=[[row.indices, row.values] for row, _, _ in rows],
        senses="".join(sense for _, sense, _ in rows),
        rhs=[side for _, _, side in rows],
    )
    if model.maximize:
        solver.objective.set_sense(solver.objective.sense.maximize)
    lowest = min(options.priorities or [0])
    order = [
        (index, priority - lowest, solver.order.branch_direction.default)
        for index, priority in enumerate(options.priorities or ())
        if model.integer[index]
    ]
    if order:
        solver.order.set(order)
    if options.start is not None:
        solver.MIP_starts.add([list(range(len(model.costs))), list(options.start)], 0)
    solver.register_callback(_Incumbents).report = report
    try:
        solver.solve()
        return _read_claim(solver.solution)
    except CplexSolverError as error:
        if error.args[2] == error_codes.CPXERR_RESTRICTED_VERSION:
            raise licence_error("CPLEX", "1,000 variables and 1,000 rows") from error
        raise
    finally:
        solver.end()


def _set_parameters(parameters: Any, options: Options) -> None:
    parameters.mip.tolerances.mipgap.set(0.0)
    parameters.mip.tolerances.absmipgap.set(0.0)
    parameters.randomseed.set(options.seed)
    parameters.threads.set(options.threads or 0)
    parameters.timelimit.set(options.seconds)
    if options.node_limit is not None:
        parameters.mip.limits.nodes.set(options.node_limit)
    if options.plain:
        parameters.preprocessing.presolve.set(0)
        parameters.mip.strategy.presolvenode.set(-1)
        parameters.mip.limits.cutpasses.set(-1)
        parameters.mip.limits.cutsfactor.set(0.0)


class _Incumbents(cplex.callbacks.MIPInfoCallback):  # type: ignore[misc]
    report: Report
    _best: float | None = None

    def __call__(self) -> None:
        if self.has_incumbent() and (value := self.get_incumbent_objective_value()) != self._best:
            self._best, bound = value, self.get_best_objective_value()
            self.report(self.get_incumbent_values(), bound, self.get_num_nodes())


def _read_claim(solution: Any) -> Claim:
    verdict = _VERDICTS.get(solution.status[solution.get_status()])
    if verdict is None:
        raise ArithmeticError(solution.get_status_string())
    has_point = solution.get_solution_type() != solution.type.none
    return Claim(
        verdict,
        solution.get_values() if has_point else None,
        solution.MIP.get_best_objective(),
        solution.progress.get_num_nodes_processed(),
    )
