import itertools
import random
import subprocess
import sys
import threading
from fractions import Fraction

import pytest

from colred.engines.outside import SOLVERS, installed_solvers, session, solve_outside
from colred.model import ColredWarning, InputError, Problem, Status
from tests.oracles import brute_force


@pytest.fixture(params=list(SOLVERS))
def solver(request):
    pytest.importorskip(SOLVERS[request.param].package)
    return request.param


def tame_problem(seed):
    """Small numbers, on which a floating-point solver has no excuse."""
    rng = random.Random(seed)
    n, m = rng.randint(1, 4), rng.randint(0, 3)
    lower = [rng.randint(-6, 6) for _ in range(m)]
    return Problem.from_arrays(
        [[rng.randint(-4, 4) for _ in range(n)] for _ in range(m)],
        [rng.choice([side, side, None]) for side in lower],
        [rng.choice([side, side + 3, None]) for side in lower],
        lower=[Fraction(rng.randint(-6, 0), 2) for _ in range(n)],
        upper=[Fraction(rng.randint(-1, 6), 2) for _ in range(n)],
        objective=[rng.randint(-5, 5) * (seed % 4 > 0) for _ in range(n)],
        offset=rng.randint(-9, 9),
        maximize=rng.random() < 0.5,
    )


def market_split(rows):
    rng = random.Random(rows)
    matrix = [[rng.randrange(100) for _ in range(10 * rows - 10)] for _ in range(rows)]
    halves = [sum(row) // 2 for row in matrix]
    return Problem.from_arrays(matrix, halves, halves, upper=1)


def test_agrees_with_brute_force_and_prints_nothing(solver, capfd):
    statuses = set()
    for seed in range(40):
        problem = tame_problem(seed)
        points = brute_force(problem)
        priorities = range(-1, len(problem.variables) - 1) if seed % 2 else None
        answer = solve_outside(
            problem, solver, threads=1, seed=-seed, priorities=priorities, plain=seed % 3 == 0
        )
        statuses.add(answer.status)
        if not points:
            assert (answer.status, answer.point, answer.bound) == (Status.INFEASIBLE, None, None)
            continue
        best = (max if problem.maximize else min)(map(problem.objective_value, points))
        point = tuple(map(round, answer.point))
        assert answer.status == (Status.OPTIMAL if problem.objective else Status.FEASIBLE)
        assert point in points
        assert problem.objective_value(point) == best
        assert answer.bound == pytest.approx(best, abs=1e-6)
    assert statuses == {Status.OPTIMAL, Status.FEASIBLE, Status.INFEASIBLE}
    assert capfd.readouterr() == ("", "")


def test_closes_a_gap_that_the_default_tolerance_leaves(solver):
    rng = random.Random(1)
    weights = [rng.randint(10**5, 2 * 10**5) for _ in range(12)]
    capacity = sum(weights) // 2
    problem = Problem.from_arrays(
        [[*weights, 0]], None, capacity, upper=1, objective=[*weights, 10**9], maximize=True
    )
    sums = map(sum, itertools.product(*[(0, weight) for weight in weights]))
    best = 10**9 + max(total for total in sums if total <= capacity)
    point = solve_outside(problem, solver, threads=1).point
    assert problem.objective_value(list(map(round, point))) == best


def test_continuous_variables(solver):
    for integer, value in [(False, 3.5), ([True, False], 3.25)]:
        problem = Problem.from_arrays(
            [[2, 4]], None, 7, integer=integer, objective=[1, 1], maximize=True
        )
        answer = solve_outside(problem, solver, threads=1)
        assert answer.status == Status.OPTIMAL
        assert sum(answer.point) == pytest.approx(value)
        assert answer.bound == pytest.approx(value)


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize(("side", "status"), [(8, Status.UNBOUNDED), (7, Status.INFEASIBLE)])
def test_tells_unbounded_from_infeasible(solver, side, status, plain):
    problem = Problem.from_arrays([[3, 5, 0]], side, side, upper=[9, 9, None], objective=[0, 0, -1])
    answer = solve_outside(problem, solver, threads=1, plain=plain)
    assert (answer.status, answer.bound) == (status, None)
    assert (answer.point is not None) == (status == Status.UNBOUNDED)


def test_models_without_variables_or_with_crossed_bounds(solver):
    assert solve_outside(Problem((), offset=4), solver).bound == 4
    for problem in [
        Problem.from_arrays([[1]], 2, 1),
        Problem.from_arrays([[0]], 1, None),
        Problem.from_arrays([[1]], lower=0.2, upper=0.8),
    ]:
        assert solve_outside(problem, solver).status == Status.INFEASIBLE


def test_counts_nodes(solver):
    assert solve_outside(market_split(3), solver, threads=1, plain=True).nodes > 1


@pytest.mark.parametrize("name", ["scip", "gurobi", "cplex"])
def test_priorities_steer_the_search(name):
    pytest.importorskip(SOLVERS[name].package)
    rising, again, falling = (
        solve_outside(market_split(3), name, threads=1, plain=True, priorities=priorities).nodes
        for priorities in (range(20), range(20), range(20, 0, -1))
    )
    assert rising == again != falling


def test_a_time_limit_or_a_stop_ends_the_run(solver):
    hard = market_split(8)
    polls = itertools.count()
    for limit in [{"time_limit": 0}, {"time_limit": 0.1}, {"stop": lambda: next(polls) > 3}]:
        answer = solve_outside(hard, solver, threads=1, **limit)
        assert (answer.status, answer.point) == (Status.LIMIT, None)


def test_ctrl_c_reaches_the_caller(solver):
    script = f"""
import itertools, os, signal
from colred.engines.outside import solve_outside
from tests.engines.outside.test_outside import market_split
signal.signal(signal.SIGINT, signal.default_int_handler)
polls = itertools.count()
def stop():
    if next(polls) == 10:
        os.kill(os.getpid(), signal.SIGINT)
    return False
try:
    solve_outside(market_split(8), {solver!r}, threads=1, stop=stop)
except KeyboardInterrupt:
    print("interrupted")
"""
    root = __file__.rsplit("/tests/", 1)[0]
    run = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=120, cwd=root
    )
    assert (run.returncode, run.stdout, run.stderr) == (0, "interrupted\n", "")


def test_a_solver_that_ignores_the_interrupt_is_left_behind(monkeypatch):
    release = threading.Event()

    class Stuck:
        def solve(self):
            release.wait()

        def interrupt(self):
            pass

    monkeypatch.setattr(session, "_GRACE_SECONDS", 0.05)
    with pytest.warns(ColredWarning, match="did not stop"):
        assert session.watch(Stuck(), "Stuck", lambda: True).verdict == "limit"
    release.set()


@pytest.mark.parametrize(
    ("arguments", "place"),
    [
        ({"matrix": [[10**400]], "row_upper": 1}, "a coefficient in row 'c1'"),
        ({"matrix": [[1e-14]], "row_upper": 1}, "a coefficient in row 'c1'"),
        ({"matrix": [[1]], "row_lower": 10**20 - 1}, "a side of row 'c1'"),
        ({"matrix": [[1]], "lower": -(10**20)}, "a bound of 'x1'"),
        ({"matrix": [[1]], "objective": [10**25]}, "the cost of 'x1'"),
    ],
)
def test_refuses_numbers_that_the_solver_would_change(solver, arguments, place):
    with pytest.raises(InputError, match=f"cannot hold {place}"):
        solve_outside(Problem.from_arrays(**arguments), solver)


def test_warns_of_an_integer_that_a_double_rounds():
    with pytest.warns(ColredWarning, match="round the cost of 'x1'"):
        solve_outside(Problem.from_arrays([[1]], objective=[2**53 + 1]), "highs", threads=1)


@pytest.mark.parametrize("name", ["gurobi", "cplex"])
def test_explains_a_size_limited_licence(name):
    pytest.importorskip(SOLVERS[name].package)
    with pytest.raises(InputError, match="size-limited"):  # noqa: PT012
        solve_outside(Problem.from_arrays([[1] * 2500], 1, 1), name, threads=1)
        pytest.skip("this licence has no size limit")


def test_a_missing_solver_is_answered_with_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyscipopt", None)
    assert "highs" in installed_solvers()
    assert "scip" not in installed_solvers()
    with pytest.raises(InputError, match=r'pip install "\.\[scip\]"'):
        solve_outside(Problem(()), "scip")
    with pytest.raises(InputError, match="unknown solver 'glpk'"):
        solve_outside(Problem(()), "glpk")
