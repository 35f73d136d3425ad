"""CPLEX, through its Python package."""

import signal
from typing import Any

import cplex
from cplex.exceptions import CplexError, CplexSolverError, error_codes

from colred.engines.outside.floats import FloatModel
from colred.engines.outside.session import Claim, Options, Session, Verdict, licence_error
from colred.model import CheckError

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
    "MIP_abort_feasible": "limit",
    "MIP_abort_infeasible": "limit",
}


def load(model: FloatModel, options: Options) -> Session:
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
    return _Session(solver)


def _set_parameters(parameters: Any, options: Options) -> None:
    parameters.mip.tolerances.mipgap.set(0.0)
    parameters.mip.tolerances.absmipgap.set(0.0)
    parameters.randomseed.set(options.seed)
    parameters.threads.set(options.threads or 0)
    if options.seconds:
        parameters.timelimit.set(options.seconds)
    if options.plain:
        parameters.preprocessing.presolve.set(0)
        parameters.mip.strategy.presolvenode.set(-1)
        parameters.mip.limits.cutpasses.set(-1)
        parameters.mip.limits.cutsfactor.set(0.0)


class _Session:
    def __init__(self, solver: Any) -> None:
        self._solver = solver
        self._aborter = solver.use_aborter(cplex.Aborter())
        self._interrupted = False

    def solve(self) -> Claim:
        try:
            self._solver.solve()
            solution = self._solver.solution
            if "abort" in solution.status[solution.get_status()] and not self._interrupted:
                # CPLEX takes over Ctrl-C while it solves. Pass it on to its rightful handler.
                signal.raise_signal(signal.SIGINT)
            return _read_claim(solution)
        except CplexError as error:
            code = error.args[2] if isinstance(error, CplexSolverError) else None
            if code == error_codes.CPXERR_RESTRICTED_VERSION:
                raise licence_error("CPLEX", "1,000 variables and 1,000 rows") from error
            raise CheckError(f"CPLEX gave no answer: {error}") from error

    def interrupt(self) -> None:
        self._interrupted = True
        self._aborter.abort()

    def close(self) -> None:
        self._solver.end()
        self._aborter.end()


def _read_claim(solution: Any) -> Claim:
    verdict = _VERDICTS.get(solution.status[solution.get_status()])
    if verdict is None:
        raise CheckError(f"CPLEX gave no answer: {solution.get_status_string()}")
    has_point = solution.get_solution_type() != solution.type.none
    return Claim(
        verdict,
        solution.get_values() if has_point else None,
        solution.MIP.get_best_objective(),
        solution.progress.get_num_nodes_processed(),
    )
