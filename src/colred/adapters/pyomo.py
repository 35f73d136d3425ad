"""A Pyomo solver. Importing this module makes `SolverFactory("colred")` work."""

import math
import re
from collections.abc import Mapping
from typing import Any

from pyomo.core import SymbolMap, maximize, minimize
from pyomo.core.staleflag import StaleFlagManager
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
from colred.adapters._pyomo_model import translate
from colred.model import InputError, Number, Problem, Result, Status

__all__ = ["Colred"]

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
        problem, variables = translate(model)
        wanted = {name: value for name, value in given.items() if name not in _HARMLESS_OPTIONS}
        self.result = run(problem, wanted, verbose=tee)
        results = _solver_results(problem, self.result)
        if (point := answer(problem, self.result)) is not None:
            if load_solutions:
                _load(variables, point)
            else:
                _attach(results, variables, point, self.result.status is Status.LIMIT)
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


def _load(variables: list[Any], point: list[Number]) -> None:
    StaleFlagManager.mark_all_as_stale()
    for variable, value in zip(variables, point, strict=True):
        variable.set_value(to_float(value), skip_validation=True)
    StaleFlagManager.mark_all_as_stale(delayed=True)


def _attach(results: Any, variables: list[Any], point: list[Number], stopped: bool) -> None:
    """Leave the point in `results`, for `model.solutions.load_from`."""
    solution, symbols = Solution(), SymbolMap()
    solution.status = SolutionStatus.stoppedByLimit if stopped else SolutionStatus.optimal
    for variable, value in zip(variables, point, strict=True):
        symbols.addSymbol(variable, variable.name)
        solution.variable[variable.name] = {"Value": to_float(value)}
    results.solution.insert(solution)
    results._smap = symbols
