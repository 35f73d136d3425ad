import random
from fractions import Fraction

import pytest

from colred.lp import complete_point, guide, ranges, solve_lp
from colred.lp.queries import lineality, loosening_ray
from colred.lp.simplex import ExactSimplex
from colred.lp.system import System
from colred.model import Problem, Status, StoppedError, violations
from colred.model.problem import evaluate
from tests.lp.oracle import eliminate, is_recession_direction, random_program


def check(problem):
    result = solve_lp(problem)
    assert (result.status, result.value) == eliminate(problem)
    if result.status is not Status.INFEASIBLE:
        assert not violations(problem, result.point)
    if result.status is Status.UNBOUNDED:
        assert is_recession_direction(problem, result.ray)
        assert (evaluate(problem.objective, result.ray) > 0) == problem.maximize


def test_agrees_with_fourier_motzkin():
    for seed in range(400):
        check(random_program(seed))


def test_large_programs_start_from_the_sparse_solver(monkeypatch):
    monkeypatch.setattr(guide, "_LARGEST_DENSE", -1)
    for seed in range(60):
        check(random_program(seed))


def test_any_starting_basis_leads_to_weights_that_prove_the_answer():
    for seed in range(300):
        problem, rng = random_program(seed), random.Random(seed)
        system = System.of(problem, [problem.objective])
        simplex = ExactSimplex(system)
        forms = rng.sample(range(len(system.forms)), system.size)
        simplex.basis = {form: rng.randint(-1, 1) for form in forms}
        solution = simplex.minimise(system.forms[-1])
        if solution.status is Status.UNBOUNDED:
            continue
        total = [0] * system.size
        for form, weight in solution.weights.items():
            for index, coefficient in system.forms[form]:
                total[index] += weight * coefficient
        side = sum(w * system.bound(form, -w) for form, w in solution.weights.items())
        if solution.status is Status.INFEASIBLE:
            assert side > 0
            assert not any(total)
        else:
            assert side == solution.value
            assert [term for term in enumerate(total) if term[1]] == system.forms[-1]


def test_a_direction_is_found_exactly_when_the_region_is_unbounded():
    for seed in range(150):
        problem = random_program(seed)
        extents = ranges(problem, [((j, 1),) for j in range(len(problem.variables))])
        if extents is not None:
            direction = loosening_ray(problem) or next(iter(lineality(problem)), None)
            assert (direction is not None) == any(None in extent for extent in extents)
            assert direction is None or is_recession_direction(problem, direction)


def test_ranges():
    problem = Problem.from_arrays([[21, 19]], 106, 113, upper=6)
    assert ranges(problem, [((0, 1), (1, 1))]) == [(Fraction(106, 21), Fraction(113, 19))]
    assert ranges(Problem.from_arrays([[1]], 2, 1), []) is None


def test_complete_point():
    problem = Problem.from_arrays([[1, 3]], 2, upper=5, integer=[True, False], objective=[0, 1])
    assert complete_point(problem, [1, 99]) == (1, Fraction(1, 3))
    assert complete_point(problem, [6, 0]) is None


def test_stop():
    with pytest.raises(StoppedError):
        solve_lp(Problem.from_arrays([[1, 3]], 2), stop=lambda: True)
