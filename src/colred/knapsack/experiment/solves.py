"""Builds the study's instances, solves them, and judges each answer exactly."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from time import monotonic

from colred.engines.outside.job import Options
from colred.engines.outside.process import SolverProcess
from colred.engines.outside.run import start_outside
from colred.knapsack.experiment.plan import TABLES, Cell, Design
from colred.knapsack.experiment.record import Outcome, StudyRun
from colred.knapsack.generators.families import generate
from colred.knapsack.generators.instance import Instance
from colred.model import (
    CheckError,
    ColredWarning,
    Point,
    Problem,
    Row,
    Status,
    Variable,
    violations,
)
from colred.model.stop import never
from colred.reformulation import Reformulation, reformulate
from colred.reformulation.settings import Method
from colred.solving import solve


@lru_cache(maxsize=128)
def instance_of(design: Design, table: int, pair: int, family: str) -> Instance:
    bounds = {} if TABLES[table].u is None else {"u": TABLES[table].u}
    return generate(family, seed=design.seed_of(pair), n=design.n, M=design.M, **bounds)


def run_cell(design: Design, cell: Cell, process: SolverProcess) -> StudyRun:
    instance = instance_of(design, cell.table, cell.pair, cell.family)
    if cell.column == "colred":
        # Only the tree engine's nodes are those of branch-and-bound.
        result = solve(
            instance.problem,
            engine="tree",
            time_limit=design.time_limit,
            threads=1,
            seed=design.seed,
        )
        point = None if result.solution is None else list(result.solution.values())
        outcome = judge(instance, result.status, point)
        return StudyRun(*cell, outcome, result.nodes, round(result.seconds, 3))
    problem, priorities, to_original = _formulation(instance, cell.column.removesuffix("-plain"))
    started = monotonic()
    try:
        plain = cell.column.endswith("-plain")
        options = Options(
            design.time_limit, threads=1, seed=design.seed, priorities=priorities, plain=plain
        )
        answer = start_outside(problem, process, options).finish(never)
    except CheckError as error:
        warnings.warn(f"{cell.family}, {cell.column}: {error}", ColredWarning, stacklevel=2)
        return StudyRun(*cell, "failed", 0, round(monotonic() - started, 3))
    claimed = None if answer.point is None else to_original([round(x) for x in answer.point])
    outcome = judge(instance, answer.status, claimed)
    return StudyRun(*cell, outcome, answer.nodes, round(answer.seconds, 3))


def judge(instance: Instance, status: Status, point: Point | None) -> Outcome:
    """Compare a claim with the answer that the instance has by construction."""
    if status is Status.LIMIT:
        return "limit"
    if not instance.feasible:
        return "solved" if status is Status.INFEASIBLE else "wrong"
    problem = instance.problem
    if status is Status.UNBOUNDED or point is None or violations(problem, point):
        return "wrong"
    short = problem.objective and problem.objective_value(point) != instance.parameters["beta_a"]
    return "wrong" if short else "solved"


def _formulation(
    instance: Instance, name: str
) -> tuple[Problem, list[int] | None, Callable[[Point], Point]]:
    """The problem to solve, its branching priorities, and the way back from its points."""
    problem, n = instance.problem, len(instance.problem.variables)
    if name == "original":
        return problem, None, lambda x: x
    if name == "px":
        link = Row("backbone", (*enumerate(instance.parameters["p"]), (n, -1)), 0, 0)
        variables = (*problem.variables, Variable("z"))
        extended = replace(problem, variables=variables, rows=(*problem.rows, link))
        return extended, [0] * n + [1], lambda x: x[:n]
    changed = _reformulated(problem, "nullspace" if name == "nullspace" else "rangespace")
    return changed.problem, None, changed.to_original


@lru_cache(maxsize=2)
def _reformulated(problem: Problem, method: Method) -> Reformulation:
    return reformulate(problem, method=method, reduction="kz", metric="plain")
