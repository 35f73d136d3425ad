"""A CVXPY solver: `problem.solve(solver=COLRED())`."""

import math
from dataclasses import replace
from typing import Any

from colred.adapters._versions import require_library

require_library("cvxpy")

import cvxpy.settings as keys
import numpy as np
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from colred.adapters._common import answer, run, to_float
from colred.model import CheckError, Number, Problem, Result, Status
from colred.model.floats import reading_floats

__all__ = ["COLRED"]

_EXACT_ROUTE = "build the model with colred.Model, since CVXPY holds only floats"
_STATUSES = {
    Status.OPTIMAL: keys.OPTIMAL,
    Status.FEASIBLE: keys.OPTIMAL,
    Status.INFEASIBLE: keys.INFEASIBLE,
    Status.UNBOUNDED: keys.UNBOUNDED,
    Status.LIMIT: keys.USER_LIMIT,
}
# CVXPY hands its own `use_quad_obj` on, and an exact optimum is within any gap.
_HARMLESS_OPTIONS = ("use_quad_obj", "mip_rel_gap")


class COLRED(ConicSolver):  # type: ignore[misc]
    """Solves exactly. Keywords of `solve`, such as `time_limit`, go to `colred.solve`.

    `problem.solver_stats.extra_stats` is then colred's `Result`, with the exact values and the
    kind of proof. It is for the minimisation that CVXPY made: a maximum has its sign turned.
    """

    MIP_CAPABLE = True
    BOUNDED_VARIABLES = True
    MI_SUPPORTED_CONSTRAINTS = ConicSolver.SUPPORTED_CONSTRAINTS

    def name(self) -> str:
        return "COLRED"

    def import_solver(self) -> None:
        """There is nothing more to import."""

    def cite(self, data: Any) -> str:
        return "@software{colred, title = {colred}}"

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, inverse = super().apply(problem)
        data[keys.BOOL_IDX] = {int(place[0]) for place in problem.x.boolean_idx}
        data[keys.INT_IDX] = {int(place[0]) for place in problem.x.integer_idx}
        data[keys.OFFSET] = inverse[keys.OFFSET]
        # Older versions of CVXPY leave it to the solver to fetch the bounds.
        data.setdefault(keys.LOWER_BOUNDS, problem.lower_bounds)
        data.setdefault(keys.UPPER_BOUNDS, problem.upper_bounds)
        return data, inverse

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: Any = None,
    ) -> tuple[Result, list[Number] | None]:
        with reading_floats(solver_opts.get("floats") or "auto", _EXACT_ROUTE):
            problem = _problem(data, data[self.DIMS].zero)
        wanted = {key: value for key, value in solver_opts.items() if key not in _HARMLESS_OPTIONS}
        try:
            result = run(problem, wanted, verbose=verbose)
        except CheckError as error:
            raise SolverError(f"colred: {error}") from error
        return result, answer(problem, result)

    def invert(self, solution: tuple[Result, list[Number] | None], inverse_data: Any) -> Any:
        result, point = solution
        status = _STATUSES[result.status]
        stats = {
            keys.SOLVE_TIME: result.seconds,
            keys.NUM_ITERS: result.nodes,
            keys.EXTRA_STATS: result,
        }
        if point is None or result.objective is None:
            if status == keys.USER_LIMIT:  # which would promise a point
                raise SolverError("colred reached its time limit before it found a solution")
            return failure_solution(status, stats)
        values = {inverse_data[self.VAR_ID]: np.array([to_float(value) for value in point])}
        return Solution(status, to_float(result.objective), values, None, stats)


def _problem(data: dict[str, Any], equalities: int) -> Problem:
    """CVXPY's form is A x = b in the first rows, and A x <= b in the rest."""
    sides, binary = list(data[keys.B]), data[keys.BOOL_IDX]
    problem = Problem.from_arrays(
        data[keys.A],
        sides[:equalities] + [None] * (len(sides) - equalities),
        sides,
        lower=data.get(keys.LOWER_BOUNDS),
        upper=data.get(keys.UPPER_BOUNDS),
        integer=[j in binary or j in data[keys.INT_IDX] for j in range(len(data[keys.C]))],
        objective=data[keys.C],
        offset=data[keys.OFFSET],
        names=_names(data[keys.PARAM_PROB]),
    )
    variables = list(problem.variables)
    for j in binary:
        lower, upper = variables[j].lower, variables[j].upper
        upper = 1 if upper is None else min(upper, 1)
        variables[j] = replace(variables[j], lower=max(lower or 0, 0), upper=upper)
    return replace(problem, variables=tuple(variables))


def _names(program: Any) -> list[str]:
    """`x`, `x[3]` or `x[1,2]` for each column."""
    names, seen = [""] * program.x.size, set()
    for variable in program.variables:
        stem = (
            variable.name() if variable.name() not in seen else f"{variable.name()}#{variable.id}"
        )
        seen.add(stem)
        start = program.var_id_to_col[variable.id]
        for offset in range(math.prod(variable.shape)):
            place = np.unravel_index(offset, variable.shape, order="F") if variable.shape else ()
            names[start + offset] = f"{stem}[{','.join(map(str, place))}]" if place else stem
    return names
