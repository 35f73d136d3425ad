"""Solves a problem with the tree, and writes a VIPR proof of the answer."""

import math
import time
from fractions import Fraction

from colred.engines.search import Goal, Turn
from colred.engines.tree.bases import Options, own_tree
from colred.engines.tree.plan import Plan
from colred.engines.tree.preparation import Preparation
from colred.engines.tree.region import Region
from colred.engines.tree.search import TreeSearch
from colred.files.atomic import FilePath
from colred.lattice.matrix import poll
from colred.model import Point, Problem, Proof, Result, Status, require_solution
from colred.model.problem import evaluate
from colred.model.stop import Stop, never
from colred.proof.writer import CertificateWriter, Line, certificate_writer

_TURN_WORK = 0.1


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
    from colred.engines.tree.prover import BetterPointError

    started, nodes = time.monotonic(), 0
    while True:
        if point is not None:
            require_solution(problem, point)
        preparation = Preparation(problem, Goal.BEST, method=method, reduction=reduction, seed=seed)
        if point is not None:
            preparation.offer(point)
        with certificate_writer(problem, path) as writer:
            while (search := preparation.step(never, stop)) is None:
                pass
            plan = preparation.plan
            plan.nodes += nodes
            try:
                # What was handed in is most often the answer, so the proof waits for no search.
                if preparation.point is point:
                    if point is None or plan.ray is None:
                        _prove(problem, plan, writer, Options(method, reduction, seed, stop))
                        writer.finish(path, point, stop)
                    return _result(problem, plan, time.monotonic() - started)
            except BetterPointError as found:
                plan.incumbent.offer(found.point)
        nodes = _finish(search, stop)
        point = preparation.point


def _finish(search: TreeSearch, stop: Stop) -> int:
    """Search to the end, which leaves the best point with the plan. Returns the nodes."""
    units, nodes = list(search.root())[::-1], 0
    while units:
        poll(stop)
        outcome = search.run(units.pop(), Turn(Goal.BEST, math.inf, stop, work=_TURN_WORK))
        units, nodes = units + list(outcome.rest)[::-1], nodes + outcome.nodes
    return nodes


def _prove(problem: Problem, plan: Plan, writer: CertificateWriter, options: Options) -> None:
    point = plan.incumbent.point
    if point is not None and not problem.objective:
        writer.write(Line((), -1 if problem.maximize else 1, 0, "lin"))
        return
    assert plan.domain is not None
    line = plan.domain.region.conflict or _refute(plan, writer, options)
    if point is not None:
        assert plan.domain.cost_limit is not None
        line = _bound_objective(plan.domain.region, plan.domain.cost_limit, line, point)
    # A checker reads the claim off the last line, and a branch may have been left after this one.
    writer.write(Line(line.terms, line.sense, line.side, "lin", lambda: [(line, 1)]))


def _refute(plan: Plan, writer: CertificateWriter, options: Options) -> Line:
    from colred.engines.tree.native_prover import prove_natively
    from colred.engines.tree.prover import Prover

    domain, tree = plan.domain, plan.tree
    assert domain is not None
    split = None if tree else domain.region.add_form(domain.confinement.unpinned(plan.split))
    tree = tree or own_tree(domain, options)
    tree.prepare(tree.formulation.limit_for(None), options.stop)
    prover = Prover(tree, writer)
    line = prove_natively(tree, prover, writer) if split is None else None
    line = line or prover.prove(split)
    plan.nodes += prover.nodes
    return line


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

    point = plan.incumbent.point
    status = Status.OPTIMAL if problem.objective else Status.FEASIBLE
    if point is None or plan.ray is not None:
        status = Status.INFEASIBLE if point is None else Status.UNBOUNDED
    known = point is not None and plan.ray is None
    value = problem.objective_value(point or ()) if known else None
    return Result(
        status=status,
        objective=value,
        bound=value,
        solution=named(point),
        ray=named(plan.ray) if status is Status.UNBOUNDED else None,
        proof=Proof.EXACT,
        engine="tree",
        nodes=plan.nodes,
        seconds=seconds,
    )
