import itertools
from fractions import Fraction

import pytest

import colred
from colred.model import InputError, Problem, violations
from colred.solving.rays import is_improving_ray
from tests.oracles import brute_force, expected_answers, random_problem
from tests.solving import models
from tests.solving.mixed import UNBOUNDED, minima, random_mixed_problem

pytestmark = pytest.mark.filterwarnings("ignore::colred.ColredWarning")

ENGINES = ["auto", "tree", "enumerate"]
METHODS = ["auto", "rangespace", "nullspace", "none"]
PROOFS = ("exact", "exhaustive")


def solve(problem, **options):
    result = colred.solve(problem, **{"threads": 1} | options)
    if result.solution is not None:
        assert tuple(result.solution) == problem.names
        assert not violations(problem, list(result.solution.values()))
    return result


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("engine", ENGINES)
def test_each_engine_and_method_agrees_with_brute_force(engine, method):
    for seed in range(60):
        problem = random_problem(1000 * METHODS.index(method) + seed, objective=seed % 2)
        points, listed = brute_force(problem), []
        options = {"engine": engine, "method": method}
        result = solve(problem, **options)
        values = [problem.objective_value(point) for point in points]
        assert result.objective == (max if problem.maximize else min)(values, default=None), seed
        found = "optimal" if problem.objective else "feasible"
        assert result.status == (found if points else "infeasible"), seed
        assert result.proof in PROOFS
        assert solve(problem, count=True, **options).count == len(points), seed
        assert solve(problem, on_solution=listed.append, **options).count == len(points), seed
        assert sorted(tuple(solution.values()) for solution in listed) == points, seed


@pytest.mark.parametrize("engine", ENGINES)
def test_mixed_problems_agree_with_elimination(engine):
    statuses = set()
    for seed in range(250):
        problem = random_mixed_problem(seed)
        truth = minima(problem)
        least = min(truth.values(), default=None)
        result = solve(problem, engine=engine)
        statuses.add(result.status)
        assert result.proof in PROOFS, seed
        if least is None:
            assert result.status == "infeasible", seed
        elif least == UNBOUNDED:
            assert result.status == "unbounded", seed
            assert result.solution is not None
            assert is_improving_ray(problem, list(result.ray.values())), seed
        else:
            assert result.objective == (-least if problem.maximize else least), seed
        assert solve(problem, engine=engine, count=True).count == len(truth), seed
    assert statuses == {"optimal", "feasible", "infeasible", "unbounded"}


def test_every_certificate_verifies(tmp_path):
    for seed in range(60):
        problem = random_mixed_problem(seed) if seed % 2 else random_problem(seed, objective=True)
        path = tmp_path / f"{seed}.vipr"
        result = solve(problem, certificate=path, engine=[*ENGINES, "highs"][seed // 2 % 4])
        assert path.exists() == (result.status != "unbounded")
        if path.exists():
            assert result.proof == "exact"
            assert colred.verify(problem, path), seed


def _total(gaps):
    return sum(map(abs, gaps))


def _shortfall(gaps):
    return sum(gaps) if min(gaps) >= 0 else float("inf")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("unit", [1, Fraction(1, 100), 10**17 + 3])
@pytest.mark.parametrize(
    ("build", "measure"),
    [
        (models.least_shortfall, _shortfall),
        (models.fullest_knapsacks, _shortfall),
        (models.least_total_deviation, _total),
        (models.least_largest_deviation, lambda gaps: max(map(abs, gaps))),
    ],
)
def test_deviations_from_a_target(build, measure, unit, engine):
    matrix, sides = models.split_rows(3, seed=5, columns=10, off_by=37)
    best = min(
        measure([b - sum(itertools.compress(row, x)) for row, b in zip(matrix, sides, strict=True)])
        for x in itertools.product((0, 1), repeat=10)
    )
    scaled = [[a * unit for a in row] for row in matrix]
    result = solve(build(scaled, [b * unit for b in sides]), engine=engine)
    assert (result.status, result.objective, result.bound) == ("optimal", best * unit, best * unit)
    assert result.proof in PROOFS


@pytest.mark.parametrize(
    "build",
    [
        models.least_shortfall,
        models.fullest_knapsacks,
        models.least_total_deviation,
        models.least_largest_deviation,
    ],
)
def test_a_market_split_with_an_objective_reaches_enumeration(build):
    result = solve(build(*models.split_rows(6, seed=1)))
    assert (result.status, result.objective, result.engine) == ("optimal", 0, "enumerate")


@pytest.mark.parametrize("u", [1, 10])
def test_the_studys_knapsacks(u):
    best = colred.generate("dkp-opt", n=50, M=10**4, u=u, seed=1).problem
    ((row,), reachable) = best.rows, 1
    for _, weight in row.terms:
        for _ in range(u):
            reachable |= reachable << weight
    optimum = (reachable & ((2 << row.upper) - 1)).bit_length() - 1
    result = solve(best)
    assert (result.status, result.objective) == ("optimal", optimum)
    assert result.proof in PROOFS
    for family, size in itertools.product(("dkp-infeas", "dkp-infeas-min"), (10**4, 10**30)):
        problem = colred.generate(family, n=50, M=size, u=u, seed=2).problem
        assert solve(problem).status == "infeasible"
        assert solve(problem, engine="tree").nodes <= 10


def test_a_limit_keeps_the_best_solution_and_a_valid_bound():
    problem = models.least_total_deviation(*models.split_rows(14, seed=1))
    result = solve(problem, progress=lambda progress: progress.best is not None)
    assert (result.status, result.proof) == ("limit", None)
    assert result.bound == 0 < result.objective


@pytest.mark.parametrize("engine", [*ENGINES, "highs"])
def test_no_time_at_all_is_a_limit(engine):
    result = solve(models.market_split(6), engine=engine, time_limit=0)
    assert (result.status, result.solution, result.proof) == ("limit", None, None)


def test_an_optimisation_resumes_from_its_checkpoint(tmp_path):
    problem = models.least_total_deviation(*models.split_rows(5, seed=2, columns=24, off_by=50))
    limit, path = 0.02, tmp_path / "run.ckpt"
    while (result := solve(problem, checkpoint=path, time_limit=limit)).status == "limit":
        limit *= 1.5
    assert result.objective == solve(problem).objective > 0
    assert solve(problem, checkpoint=path).objective == result.objective


@pytest.mark.parametrize(
    "options",
    [
        {"engine": "simplex"},
        {"method": None},
        {"reduction": "LLL"},
        {"threads": 0},
        {"threads": 1.5},
        {"seed": -1},
        {"time_limit": -1},
        {"time_limit": float("nan")},
        {"time_limit": "3"},
        {"checkpoint": ""},
        {"on_solution": []},
        {"progress": True},
        {"engine": "highs", "count": True},
        {"certificate": "proof", "count": True},
        {"certificate": "no/such/folder/proof"},
    ],
)
def test_bad_settings_are_refused(options):
    with pytest.raises(InputError):
        solve(models.market_split(2), **options)


def test_a_problem_with_no_variables():
    assert solve(Problem((), offset=3)).objective == 3
    assert solve(Problem(()), count=True).count == 1


def _is_quick(line):
    name = line["file"].rpartition("/")[2]
    return name != "markshare2.mps.gz" and (not name.startswith("ms_") or name < "ms_08")


@pytest.mark.parametrize(
    "folder", ["paper", "frobenius", "pitfalls", "market-split", "market-split-lp", "miplib3"]
)
def test_the_expected_answers(instances, folder):
    lines = list(filter(_is_quick, expected_answers(instances, folder)))
    assert lines
    for line in lines:
        result = solve(colred.read(instances / line["file"]))
        assert result.status == line["status"], line
        if line["objective"].startswith("~"):
            assert float(result.objective) == pytest.approx(float(line["objective"][1:]), rel=1e-6)
        elif line["objective"]:
            assert result.objective == int(line["objective"]), line
        if folder != "miplib3" or "markshare" in line["file"]:
            assert result.proof in PROOFS, line


@pytest.mark.parametrize("engine", ["auto", "tree"])
def test_a_schedule_with_a_huge_m_follows_smiths_rule(engine):
    durations, weights = [7, 19, 4, 11, 13], [3, 8, 5, 2, 9]
    order = sorted(range(5), key=lambda j: Fraction(durations[j], weights[j]))
    best = sum(weights[j] * sum(durations[i] for i in order[:k]) for k, j in enumerate(order))
    result = solve(models.one_machine(durations, weights, 10**12), engine=engine)
    assert (result.status, result.objective) == ("optimal", best)
    assert result.proof in PROOFS
