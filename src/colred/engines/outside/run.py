"""Runs an outside solver on a `Problem`, and puts its claim in our terms."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from importlib import import_module

from colred.engines.outside.floats import FloatModel, to_floats
from colred.engines.outside.session import Claim, Options, watch
from colred.engines.outside.solvers import Solver, require_solver
from colred.model import CheckError, InputError, Problem, Status
from colred.model.stop import Stop, never

# The largest seed that all four solvers take.
_SEEDS = 2_000_000_000


@dataclass(frozen=True, slots=True)
class OutsideAnswer:
    """A solver's claim, unchecked."""

    status: Status
    """As in a `Result`: `FEASIBLE` is a solution of a problem whose objective is constant."""
    point: tuple[float, ...] | None
    """The best point, in variable order. `UNBOUNDED` comes with one too."""
    bound: float | None
    """The bound on the objective, offset included, where it is finite."""
    nodes: int
    seconds: float


def solve_outside(
    problem: Problem,
    solver: str,
    *,
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    priorities: Sequence[int] | None = None,
    plain: bool = False,
    stop: Stop = never,
) -> OutsideAnswer:
    """Solve with `highs`, `scip`, `gurobi` or `cplex`, silently and to a gap of 0.

    `priorities` has one number for each variable, and the highest is branched on first; HiGHS
    takes none. `plain` turns presolve and cuts off, though HiGHS keeps its cuts at the root.
    SCIP uses one thread.

    Raises `InputError` if the solver is missing or cannot hold the model, and `CheckError` if it
    gives up, as it may on numerical trouble.
    """
    started = time.monotonic()
    chosen = require_solver(solver)
    if priorities is not None and len(priorities) != len(problem.variables):
        raise InputError(
            f"there are {len(priorities)} priorities for {len(problem.variables)} variables"
        )
    deadline = math.inf if time_limit is None else started + time_limit
    options = Options(None, threads, seed % _SEEDS, priorities, plain)
    model = to_floats(problem, chosen)
    claim = _claim(chosen, model, options, deadline, stop) if model else Claim("infeasible")
    if model and claim.verdict == "no optimum":
        costless = replace(model, costs=[0.0] * len(model.costs))
        second = _claim(chosen, costless, options, deadline, stop)
        claim = replace(second, bound=None, nodes=claim.nodes + second.nodes)
        found = Status.UNBOUNDED
    else:
        found = Status.OPTIMAL
    if not problem.objective:
        found = Status.FEASIBLE
    # Without costs nothing is unbounded, so a second "no optimum" means infeasible.
    status = {"optimal": found, "limit": Status.LIMIT}.get(claim.verdict, Status.INFEASIBLE)
    if status is Status.INFEASIBLE:
        claim = replace(claim, point=None, bound=None)
    return OutsideAnswer(
        status,
        _finite_point(chosen, claim),
        _bound_with_offset(problem, claim.bound),
        claim.nodes,
        time.monotonic() - started,
    )


def _claim(
    solver: Solver, model: FloatModel, options: Options, deadline: float, stop: Stop
) -> Claim:
    if not model.costs:
        return Claim("optimal", (), 0.0)
    try:
        module = import_module(f"colred.engines.outside.{solver.name}")
    except ImportError as error:
        raise InputError(f"{solver.title} is installed, but does not load: {error}") from error
    seconds = deadline - time.monotonic()
    if seconds <= 0 or stop():
        return Claim("limit")
    session = module.load(model, replace(options, seconds=seconds if seconds < 1e9 else None))
    return watch(session, solver.title, lambda: stop() or time.monotonic() > deadline)


def _finite_point(solver: Solver, claim: Claim) -> tuple[float, ...] | None:
    if claim.point is not None and all(map(math.isfinite, claim.point)):
        return tuple(claim.point)
    if claim.verdict == "optimal":
        raise CheckError(f"{solver.title} claimed an optimum, but gave no finite point")
    return None


def _bound_with_offset(problem: Problem, bound: float | None) -> float | None:
    if bound is None or not abs(bound) < 1e20 or not -1e300 < problem.offset < 1e300:
        return None
    return bound + float(problem.offset)
