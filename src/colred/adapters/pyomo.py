"""A Pyomo solver. Importing this module makes `SolverFactory("colred")` work."""

import math
import re
from collections.abc import Mapping
from typing import Any

from colred.adapters._versions import require_library

require_library("pyomo")

from pyomo.core import SymbolMap, maximize, minimize
from pyomo.core.base.PyomoModel import ModelSolutions
from pyomo.opt import (
    OptSolver,
    Solution,
    SolutionStatus,
    SolverFactory,
    SolverResults,
    SolverStatus,
    TerminationCondition,
)

from colred._version import __version__
from colred.adapters._common import answer, proven_bound, run, summary, to_float
from colred.adapters._pyomo_model import active_objectives, is_kernel, translate
from colred.model import InputError, Number, Problem, Result, Status
from colred.model.floats import reading_floats

__all__ = ["Colred"]

_EXACT_ROUTE = "keep floats and divisions out of the expression, or use colred.Model"
_STATUSES = {
    Status.OPTIMAL: (SolverStatus.ok, TerminationCondition.optimal),
    Status.FEASIBLE: (SolverStatus.ok, TerminationCondition.optimal),
    Status.INFEASIBLE: (SolverStatus.warning, TerminationCondition.infeasible),
    Status.UNBOUNDED: (SolverStatus.warning, TerminationCondition.unbounded),
    Status.LIMIT: (SolverStatus.aborted, TerminationCondition.maxTimeLimit),
}
# These concern files that colred never writes, or change no answer.
_HARMLESS_KEYWORDS = ("keepfiles", "symbolic_solver_labels", "warmstart", "report_timing")
_HARMLESS_OPTIONS = ("mipgap", "mip_rel_gap")


class Colred(OptSolver):  # type: ignore[misc]
    """Solves exactly. `options` holds keywords of `colred.solve`, such as `threads`."""

    def __init__(self, **keywords: Any) -> None:
        super().__init__(**{"type": "colred", **keywords})
        self._capabilities.linear = self._capabilities.integer = True
        self._capabilities.sos1 = self._capabilities.sos2 = True
        self.result: Result | None = None
        """The last solve, with its exact values and its kind of proof."""

    def available(self, exception_flag: bool = True) -> bool:
        return True

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, re.findall("[0-9]+", __version__)[:3]))

    def solve(
        self,
        model: Any,
        *,
        tee: bool = False,
        timelimit: float | None = None,
        load_solutions: bool = True,
        options: Mapping[str, Any] | None = None,
        **keywords: Any,
    ) -> Any:
        """Solve `model`, load a solution into it if there is one, and return `SolverResults`."""
        self.result = None
        for name, value in keywords.items():
            if value and name not in _HARMLESS_KEYWORDS:
                raise InputError(f"colred does not support the keyword {name!r}")
        given = {**self.options, **(options or {})}
        if timelimit is not None:
            given["time_limit"] = timelimit
        with reading_floats(given.get("floats") or "auto", _EXACT_ROUTE):
            problem, variables = translate(model)
        wanted = {name: value for name, value in given.items() if name not in _HARMLESS_OPTIONS}
        self.result = run(problem, wanted, verbose=tee)
        results = _solver_results(problem, self.result)
        if (point := answer(problem, self.result)) is not None:
            _attach(results, model, variables, point, self.result)
            if load_solutions:
                _load(results, model)
        return results


SolverFactory.register("colred", doc="Exact integer programming by lattice basis reduction")(Colred)


def _solver_results(problem: Problem, result: Result) -> Any:
    results = SolverResults()
    results.solver.name = "colred"
    results.solver.status, results.solver.termination_condition = _STATUSES[result.status]
    results.solver.termination_message = summary(result)
    results.solver.wallclock_time = result.seconds
    results.solver.statistics.branch_and_bound.number_of_bounded_subproblems = result.nodes
    results.problem.sense = maximize if problem.maximize else minimize
    results.problem.number_of_variables = len(problem.variables)
    results.problem.number_of_constraints = len(problem.rows)
    best = None if result.status is Status.UNBOUNDED else result.objective
    lower, upper = (best, proven_bound(result))[:: 1 if problem.maximize else -1]
    results.problem.lower_bound = -math.inf if lower is None else to_float(lower)
    results.problem.upper_bound = math.inf if upper is None else to_float(upper)
    return results


def _attach(
    results: Any, model: Any, variables: list[Any], point: list[Number], result: Result
) -> None:
    """Leave the point in `results`, for `model.solutions.load_from`."""
    solution, symbols = Solution(), SymbolMap()
    is_stopped = result.status is Status.LIMIT
    solution.status = SolutionStatus.stoppedByLimit if is_stopped else SolutionStatus.optimal
    for variable, value in zip(variables, point, strict=True):
        symbols.addSymbol(variable, variable.name)
        solution.variable[variable.name] = {"Value": to_float(value)}
    for objective in active_objectives(model):
        symbols.addSymbol(objective, objective.name)
        solution.objective[objective.name] = {"Value": to_float(result.objective or 0)}
    results.solution.insert(solution)
    if is_kernel(model):
        solution.symbol_map, solution.default_variable_value = symbols, None
    else:
        results._smap = symbols


def _load(results: Any, model: Any) -> None:
    """As with Pyomo's own solvers, the solution moves from `results` into the model."""
    if is_kernel(model):
        model.load_solution(results.solution(0))
    else:
        # Loading would refuse, or log a warning on, the status of a run that a limit ended.
        status, results.solver.status = results.solver.status, SolverStatus.ok
        # A block that is solved alone has no store of its own.
        store = model.solutions if hasattr(model, "solutions") else ModelSolutions(model)
        store.load_from(results)
        results.solver.status, results._smap = status, None
    results.solution.clear()
