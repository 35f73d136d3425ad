"""Solves a problem with the tree, and writes a VIPR proof of the answer."""

import time
from fractions import Fraction

from colred.engines.search import Goal
from colred.engines.tree.bases import Options
from colred.engines.tree.coordinates import (
    own_coordinates,
)
from colred.engines.tree.plan import Plan, advance, make_plan
from colred.engines.tree.region import Region
from colred.engines.tree.walk import Tree
from colred.files.atomic import FilePath
from colred.model import Point, Problem, Proof, Result, Status, require_solution
from colred.model.problem import evaluate
from colred.model.stop import Stop, never
from colred.proof.writer import CertificateWriter, Line, certificate_writer

_FIRST_WORK = 4000


def certify(
    problem: Problem,
    path: FilePath,
    *,
    method: str = "auto",
    reduction: str = "auto",
    seed: int = 0,
    stop: Stop = never,
    point: Point | None = None,
) -> Result:
    """Prove infeasibility or optimality in a file. `point` is a known solution to start from.

    An unbounded problem has no certificate, so nothing is written. Neither is anything when
    `stop` raises `StoppedError`.
    """
    started, options = time.monotonic(), Options(method, reduction, seed, stop)
    if point is not None:
        require_solution(problem, point)
    with certificate_writer(problem, path) as writer:
        plan = _solve(problem, options, point)
        if plan.point is not None:
            require_solution(problem, plan.point)
        if plan.point is None or plan.ray is None:
            _prove(problem, plan, writer, stop)
            writer.finish(path, plan.point)
    return _result(problem, plan, time.monotonic() - started)


def _solve(problem: Problem, options: Options, point: Point | None) -> Plan:
    """A finished plan. If it has an optimum, its tree was shaped for beating that."""
    if point is not None and not problem.objective:
        return Plan(point=point)
    work, nodes = _FIRST_WORK, 0
    while True:
        plan = make_plan(problem, Goal.BEST, options, point)
        while plan.stack:
            advance(plan, work, options)
            work *= 2
            if _is_outdated(problem, plan):
                break
        nodes = plan.nodes = plan.nodes + nodes
        if not _is_outdated(problem, plan):
            return plan
        point = plan.point


def _is_outdated(problem: Problem, plan: Plan) -> bool:
    if plan.point is None or plan.ray is not None or not problem.objective or not plan.domain:
        return False
    return plan.domain.cutoff != problem.objective_value(plan.point)


def _prove(problem: Problem, plan: Plan, writer: CertificateWriter, stop: Stop) -> None:
    if plan.point is not None and not problem.objective:
        writer.write(Line((), -1 if problem.maximize else 1, 0, "lin"))
        return
    assert plan.domain is not None
    line = plan.domain.region.conflict or _refute(plan, writer, stop)
    if plan.point is not None:
        assert plan.domain.cost_limit is not None
        line = _bound_objective(plan.domain.region, plan.domain.cost_limit, line, plan.point)
    # A checker reads the claim off the last line, and a branch may have been left after this one.
    writer.write(Line(line.terms, line.sense, line.side, "lin", lambda: [(line, 1)]))


def _refute(plan: Plan, writer: CertificateWriter, stop: Stop) -> Line:
    from colred.engines.tree.prover import Prover

    assert plan.domain is not None
    tree, split, region = plan.tree, None, plan.domain.region
    if tree is None:
        split = region.add_form(plan.domain.confinement.unpinned(plan.split))
        tree = Tree(plan.domain, own_coordinates(region.as_problem()), ordered=False)
    tree.relaxation.stop = stop
    return Prover(tree, writer).prove(split)


def _bound_objective(region: Region, limit: Line, refuted: Line, point: Point) -> Line:
    """From a refutation of every cheaper point, bound the objective by its value at `point`."""
    problem, terms = region.problem, limit.terms
    least = evaluate(terms, point)
    bound = refuted
    if region.integral[region.cost]:
        other = Line(terms, 1, least, "asm")
        cases = [(refuted, 1), (limit, 1), (other, 1), (other, 1)]
        bound = Line(terms, 1, least, "uns", lambda: cases)
    sense, value = -1 if problem.maximize else 1, evaluate(problem.objective, point)
    weight = 1 / Fraction(region.cost_scale)
    return Line(problem.objective, sense, value, "lin", lambda: [(bound, weight)])


def _result(problem: Problem, plan: Plan, seconds: float) -> Result:
    def named(values: Point | None) -> dict[str, int | Fraction] | None:
        return None if values is None else dict(zip(problem.names, values, strict=True))

    status = Status.OPTIMAL if problem.objective else Status.FEASIBLE
    if plan.point is None or plan.ray is not None:
        status = Status.INFEASIBLE if plan.point is None else Status.UNBOUNDED
    known = plan.point is not None and plan.ray is None
    value = problem.objective_value(plan.point or ()) if known else None
    return Result(
        status=status,
        objective=value,
        bound=value,
        solution=named(plan.point),
        ray=named(plan.ray) if status is Status.UNBOUNDED else None,
        proof=Proof.EXACT,
        engine="tree",
        nodes=plan.nodes,
        seconds=seconds,
    )
