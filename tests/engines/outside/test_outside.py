import itertools
import random
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

from colred.engines.outside.job import Options
from colred.engines.outside.process import SolverProcess
from colred.engines.outside.run import OutsideRun, start_outside
from colred.engines.outside.solvers import SOLVERS, installed_solvers, require_solver
from colred.model import CheckError, ColredWarning, InputError, Problem, Status
from colred.model.stop import never
from colred.reformulation.repair import exact_point
from tests.oracles import brute_force
from tests.solving.models import least_total_deviation, split_rows


@pytest.fixture(scope="module", params=list(SOLVERS))
def solver(request):
    if request.param not in installed_solvers():
        pytest.skip(f"{request.param} is not installed")
    with SolverProcess(SOLVERS[request.param]) as process:
        yield process


@pytest.fixture
def floating(solver):
    if solver.solver.is_integral:
        pytest.skip("it takes only bounded integers")
    return solver


def solve_outside(problem, solver, stop=never, **options):
    if not isinstance(solver, str):
        return start_outside(problem, solver, Options(**options)).finish(stop)
    with SolverProcess(require_solver(solver)) as process:
        return solve_outside(problem, process, stop, **options)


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


def test_continuous_variables(floating):
    for integer, value in [(False, 3.5), ([True, False], 3.25)]:
        problem = Problem.from_arrays(
            [[2, 4]], None, 7, integer=integer, objective=[1, 1], maximize=True
        )
        answer = solve_outside(problem, floating, threads=1)
        assert answer.status == Status.OPTIMAL
        assert sum(answer.point) == pytest.approx(value)
        assert answer.bound == pytest.approx(value)


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize(("side", "status"), [(8, Status.UNBOUNDED), (7, Status.INFEASIBLE)])
def test_tells_unbounded_from_infeasible(floating, side, status, plain):
    problem = Problem.from_arrays([[3, 5, 0]], side, side, upper=[9, 9, None], objective=[0, 0, -1])
    answer = solve_outside(problem, floating, threads=1, plain=plain)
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
    for limit in [{"seconds": 0}, {"seconds": 0.1}, {"stop": lambda: next(polls) > 3}]:
        answer = solve_outside(hard, solver, threads=1, **limit)
        assert (answer.status, answer.point) == (Status.LIMIT, None)


def test_points_are_reported_as_they_are_found(solver):
    problem = least_total_deviation(*split_rows(8, seed=1))
    if solver.solver.is_integral:
        variables = [replace(v, integer=True, upper=v.upper or 9999) for v in problem.variables]
        problem = replace(problem, variables=tuple(variables))
    run = start_outside(problem, solver, Options(threads=1))
    answer = run.finish(lambda: run.answer.point is not None)
    assert (answer.status, run.is_over) == (Status.LIMIT, False)
    assert exact_point(problem, answer.point)


def test_a_start_and_a_node_limit_reach_the_solver(solver):
    matrix, _ = split_rows(7, seed=2, columns=60)
    planted = [j % 2 for j in range(60)]
    sides = [sum(itertools.compress(row, planted)) for row in matrix]
    problem = Problem.from_arrays(matrix, sides, sides, upper=1, objective=range(60))
    run = OutsideRun(problem, solver.solver)
    run.start(solver, Options(threads=1, node_limit=5), planted)
    answer = run.finish(never)
    assert answer.status == Status.LIMIT
    assert [round(value) for value in answer.point] == planted


def test_a_process_that_dies_is_an_error():
    with SolverProcess(SOLVERS["highs"]) as process:
        run = start_outside(market_split(8), process, Options(threads=1))
        process._child.kill()
        with pytest.raises(CheckError, match="HiGHS gave no answer: its process ended"):
            run.finish(never)


@pytest.mark.parametrize(
    ("arguments", "place"),
    [
        ({"matrix": [[10**400]], "row_upper": 1}, "a coefficient in row 'c1'"),
        ({"matrix": [[1e-14]], "row_upper": 1}, "a coefficient in row 'c1'"),
        ({"matrix": [[1]], "row_lower": 10**20 - 1}, "a side of row 'c1'"),
        ({"matrix": [[1]], "lower": -(10**20)}, "a bound of 'x1'"),
        ({"matrix": [[1, 1]], "objective": [10**25, 1]}, "the cost of 'x1'"),
    ],
)
def test_refuses_numbers_that_the_solver_would_change(floating, arguments, place):
    with pytest.raises(InputError, match=f"cannot hold {place}"):
        solve_outside(Problem.from_arrays(**arguments), floating)


def test_warns_of_an_integer_that_a_double_rounds():
    with pytest.warns(ColredWarning, match="round the cost of 'x1'"):
        solve_outside(Problem.from_arrays([[1, 1]], objective=[2**53 + 1, 1]), "highs", threads=1)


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
