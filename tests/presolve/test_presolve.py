from dataclasses import replace
from fractions import Fraction

import pytest

from colred.model import Problem, violations
from colred.presolve import presolve
from tests.oracles import brute_force, random_problem
from tests.solving.mixed import minima, random_mixed_problem


@pytest.mark.parametrize("as_box", [False, True])
def test_counting_keeps_the_points_one_to_one(as_box):
    for seed in range(400):
        problem = random_problem(seed)
        form = presolve(problem, counting=True, as_box=as_box)
        points = [] if form is None else map(form.restore, brute_force(form.problem))
        assert sorted(map(tuple, points)) == brute_force(problem), seed


@pytest.mark.parametrize("as_box", [False, True])
def test_the_optimum_is_kept_and_every_point_leads_back(as_box):
    for seed in range(400):
        problem = random_problem(seed, objective=seed % 3)
        sign = -1 if problem.maximize else 1
        values = [sign * problem.objective_value(point) for point in brute_force(problem)]
        form, kept = presolve(problem, as_box=as_box), []
        for point in [] if form is None else brute_force(form.problem):
            kept.append(form.problem.objective_value(point))
            assert not violations(problem, form.restore(point)), seed
            assert sign * problem.objective_value(form.restore(point)) == kept[-1], seed
        assert min(kept, default=None) == min(values, default=None), seed


def _can_brute_force(problem):
    bounds = [(v.lower, v.upper) for v in problem.variables if v.integer]
    return all(None not in pair and pair[1] - pair[0] < 30 for pair in bounds)


@pytest.mark.parametrize("as_box", [False, True])
def test_mixed_problems_keep_their_optimum_and_their_count(as_box):
    compared = 0
    for seed in range(500):
        problem = random_mixed_problem(seed)
        truth = minima(problem)
        form = presolve(problem, as_box=as_box)
        if form is None or _can_brute_force(form.problem):
            kept = minima(form.problem) if form else {}
            assert min(kept.values(), default=None) == min(truth.values(), default=None), seed
            compared += 1
        form = presolve(replace(problem, objective=()), counting=True, as_box=as_box)
        if form is None or _can_brute_force(form.problem):
            assert len(minima(form.problem) if form else {}) == len(truth), seed
    assert compared > 300


def test_rounding_closes_a_strip_written_as_two_rows():
    strip = Problem.from_arrays([[6, -9, 15], [-12, 18, -30]], [1, -4], None, lower=None)
    assert presolve(strip) is None


def test_continuous_slacks_become_a_range():
    problem = Problem.from_arrays(
        [[5, 7, 9, 1]], 12, 12, upper=[1, 1, 1, Fraction(7, 2)], integer=[1, 1, 1, 0]
    )
    form = presolve(problem, counting=True)
    assert [(row.lower, row.upper) for row in form.problem.rows] == [(9, 12)]
    assert form.restore([0, 0, 1]) == [0, 0, 1, 3]


def test_deviations_in_cents_become_integers():
    problem = Problem.from_arrays(
        [[3.17, 5.25, 8.03, 1, -1]],
        9.5,
        9.5,
        upper=[1, 1, 1, None, None],
        integer=[1, 1, 1, 0, 0],
        objective=[0, 0, 0, 1, 1],
    )
    boxed = presolve(problem, as_box=True).problem
    assert all(variable.integer for variable in boxed.variables)
    assert [cost for _, cost in boxed.objective] == [Fraction(1, 100)] * 2


def test_an_odd_cycle_of_continuous_variables_stays_continuous():
    cycle = Problem.from_arrays(
        [[1, 1, 0], [0, 1, 1], [1, 0, 1]], 1, None, integer=False, objective=[1, 1, 1]
    )
    assert not any(v.integer for v in presolve(cycle, as_box=True).problem.variables)


def test_a_big_m_shrinks_to_what_the_bounds_need():
    problem = Problem.from_arrays(
        [[1, 1, -(10**12)]], None, 0, upper=[7, 9, 1], objective=[-1, -1, 5]
    )
    assert [a for _, a in presolve(problem).problem.rows[0].terms] == [1, 1, -16]


def test_bounds_that_chase_each_other_end():
    chase = Problem.from_arrays([[2, -3, 1], [-2, 3, 2]], None, -4, upper=[10**30, 10**30, 1])
    form = presolve(chase, counting=True)
    assert form is None or form.problem.variables[0].lower < 10**6


def test_a_variable_that_escapes_its_rows_gets_a_value_that_fits():
    problem = Problem.from_arrays(
        [[3, -7], [2, 5]], [100, 31], None, lower=[None, 2], upper=[None, 4]
    )
    form = presolve(problem)
    assert not form.problem.variables
    assert not violations(problem, form.restore([]))


def test_a_big_m_shrinks_in_both_halves_of_a_disjunction():
    # x1 - x2 >= 3, or else x2 - x1 >= 4.
    problem = Problem.from_arrays([[1, -1, 10**12]], 3, 10**12 - 4, upper=[6, 6, 1])
    form = presolve(problem, counting=True)
    assert max(a for _, a in form.problem.rows[0].terms) == 10
    assert brute_force(form.problem) == brute_force(problem)
