"""Tiny models with awkward shapes get the right answer within a cap on work, not on time."""

import itertools
import random
from fractions import Fraction
from pathlib import Path

import pytest

import colred
from colred.model import Problem
from colred.solving.portfolio import params, scheduler
from colred.solving.running import job
from tests.solving import models

z3 = pytest.importorskip("z3")

pytestmark = pytest.mark.filterwarnings("ignore::colred.ColredWarning")

FAULTS = Path(__file__).parents[1] / "faults"
MOST_STEPS, MOST_WORK = 3000, 20.0
ENGINES = ["auto", "tree", "enumerate"]


@pytest.fixture
def solve(monkeypatch):
    """A hang is an endless run of the scheduler's steps, or of an engine's turns."""
    step, accept, used = scheduler.Scheduler._step, job.Job.accept, {}

    def counted_step(*arguments):
        used["steps"] += 1
        assert used["steps"] < MOST_STEPS
        step(*arguments)

    def counted_turn(self, unit, outcome, seconds):
        used["work"] += outcome.work + 1e-3
        assert used["work"] < MOST_WORK
        return accept(self, unit, outcome, seconds)

    def capped(problem, **options):
        used.update(steps=0, work=0)
        return colred.solve(problem, threads=1, **options)

    monkeypatch.setattr(scheduler.Scheduler, "_step", counted_step)
    monkeypatch.setattr(job.Job, "accept", counted_turn)
    monkeypatch.setattr(params, "AUTO_SOLVERS", ())
    return capped


def awkward(seed):
    """Free variables, wide ranges, and rows in a skewed basis. Many have no solution."""
    rng = random.Random(seed)
    n, m = rng.randint(2, 4), rng.randint(2, 4)
    matrix = [[rng.randint(-4, 4) for _ in range(n)] for _ in range(m)]
    for _ in range(rng.choice([0, 0, 3, 6])):
        (i, j), factor = rng.sample(range(n), 2), rng.randint(-30, 30)
        for row in matrix:
            row[i] += factor * row[j]
    sides = [Fraction(rng.randint(-40, 40), rng.choice([1, 1, 2])) for _ in range(m)]
    widths = [rng.choice([0, 1, 5, 10**6, None]) for _ in range(m)]
    ends = [rng.choice([(None, None), (0, None), (0, 1), (-(10**9), 10**9)]) for _ in range(n)]
    return Problem.from_arrays(
        matrix,
        sides,
        [
            None if width is None else side + width
            for side, width in zip(sides, widths, strict=True)
        ],
        lower=[lower for lower, _ in ends],
        upper=[upper for _, upper in ends],
        integer=[rng.random() < 0.85 for _ in range(n)],
        objective=[rng.randint(-5, 5) * (seed % 4 > 0) for _ in range(n)],
    )


def z3_finds(problem, below=None):
    """Whether there is a solution, better than `below`; `None` if Z3 gives up."""
    x = [(z3.Int if v.integer else z3.Real)(v.name) for v in problem.variables]
    solver = z3.Solver()
    solver.set("rlimit", 300_000)

    def value(terms):
        return z3.Sum([z3.RealVal(0), *(z3.RealVal(a) * x[j] for j, a in terms)])

    bounded = [(((j, 1),), v) for j, v in enumerate(problem.variables)]
    for terms, owner in bounded + [(row.terms, row) for row in problem.rows]:
        if owner.lower is not None:
            solver.add(value(terms) >= z3.RealVal(owner.lower))
        if owner.upper is not None:
            solver.add(value(terms) <= z3.RealVal(owner.upper))
    if below is not None:
        solver.add(value(problem.objective) < z3.RealVal(below))
    return {"sat": True, "unsat": False}.get(str(solver.check()))


def test_the_engines_agree_with_each_other_and_with_z3(solve):
    statuses, confirmed = set(), 0
    for seed in range(90):
        problem = awkward(seed)
        first, *others = (solve(problem, engine=engine) for engine in ENGINES)
        for other in others:
            assert (other.status, other.objective) == (first.status, first.objective), seed
        statuses.add((first.status, bool(problem.objective)))
        if first.status in ("infeasible", "optimal"):
            verdict = z3_finds(problem, first.objective)
            assert verdict is not True, seed
            confirmed += verdict is False
    assert confirmed > 45
    assert {("infeasible", True), ("optimal", True), ("unbounded", True)} <= statuses


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("name", "status", "value"),
    [
        ("hang-windows-auto-8var", "infeasible", None),
        ("hang-windows-2var", "infeasible", None),
        ("hang-enumerate-wide", "optimal", Fraction(186019, 6)),
        ("crash-overflow", "optimal", 10**309 - 1),
        ("hang-count-auto", "feasible", 100),
        ("hang-count-tree", "feasible", 961),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_models_that_once_hung(solve, engine, name, status, value):
    result = solve(FAULTS / f"{name}.lp", engine=engine, count="count" in name)
    assert (result.status, result.count or result.objective) == (status, value)


def test_the_cap_fails_an_endless_run(solve, monkeypatch):
    monkeypatch.setitem(globals(), "MOST_WORK", 0.1)
    with pytest.raises(AssertionError):
        solve(models.market_split(7), engine="tree", count=True)


@pytest.mark.parametrize("engine", ["tree", "enumerate"])
@pytest.mark.parametrize(
    "problem",
    [
        models.market_split(4, columns=36),
        models.least_total_deviation(*models.split_rows(4, seed=2, columns=26, off_by=50)),
    ],
    ids=["a point", "an optimum"],
)
def test_one_seed_gives_one_run_whatever_the_clock_says(engine, problem, monkeypatch):
    first = colred.solve(problem, engine=engine, threads=1, seed=3)
    ticks = itertools.count()
    monkeypatch.setattr("time.monotonic", lambda: 0.37 * next(ticks))
    second = colred.solve(problem, engine=engine, threads=1, seed=3, progress=lambda _: None)
    assert (first.solution, first.nodes) == (second.solution, second.nodes)
    assert first.nodes > 0
