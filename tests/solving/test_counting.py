import pytest

import colred
from colred.model import ColredWarning, InputError, Problem
from tests.oracles import expected_answers
from tests.solving import models

ENGINES = ["auto", "tree", "enumerate"]
quietly = pytest.mark.filterwarnings("ignore::colred.ColredWarning")


@quietly
@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "endless",
    [
        Problem.from_arrays([[3, -5]], 1, 1),
        Problem.from_arrays([[1, 0]], 0, 1),
        Problem.from_arrays([[2, -3]], 0, 0, lower=None, integer=[True, False]),
    ],
)
def test_an_infinite_set_is_an_error(endless, engine):
    listed = []
    for options in ({"count": True}, {"on_solution": listed.append}):
        with pytest.raises(InputError, match="infinitely many"):
            colred.solve(endless, engine=engine, **options)
    assert not listed


@pytest.mark.parametrize("engine", ["auto", "tree"])
def test_an_unbounded_region_without_a_point_counts_none(engine):
    # The cross-section is a triangle that holds no integer point.
    rows = [[5, -2, -3], [-2, 5, -3], [-4, -3, 7]]
    result = colred.solve(
        Problem.from_arrays(rows, [1, 1, -5], lower=None), count=True, engine=engine
    )
    assert (result.status, result.count) == ("infeasible", 0)


def test_free_variables_that_the_rows_bound_are_counted():
    diamond = Problem.from_arrays([[1, 1], [1, -1]], -3, 3, lower=None)
    assert colred.solve(diamond, count=True).count == 25


def test_variables_in_no_row_multiply_the_count():
    problem = Problem.from_arrays([[2, 3, 5] + [0] * 200], 5, 5, upper=1)
    assert colred.solve(problem, count=True).count == 2 * 2**200


def test_the_objective_is_ignored_with_a_warning():
    problem = Problem.from_arrays([[1, 1]], 0, 2, objective=[1, 2])
    with pytest.warns(ColredWarning, match="objective is ignored"):
        result = colred.solve(problem, count=True)
    assert (result.status, result.count, result.objective) == ("feasible", 6, None)


def test_continuous_variables_do_not_add_to_the_count():
    problem = Problem.from_arrays([[1, 1]], 0, 2, integer=[True, False])
    with pytest.warns(ColredWarning, match="continuous"):
        assert colred.solve(problem, count=True).count == 3


@pytest.mark.parametrize("engine", ENGINES)
def test_a_count_that_is_cut_short_is_a_limit(engine):
    problem = models.market_split(1, columns=38)
    # With only LLL, the search starts at once.
    options = {"engine": engine, "reduction": "lll", "progress": lambda now: now.count}
    result = colred.solve(problem, count=True, **options)
    assert (result.status, result.proof) == ("limit", None)
    assert result.count > 0


@pytest.mark.parametrize("threads", [1, 2])
def test_the_expected_counts(instances, threads):
    lines = expected_answers(instances, "market-split")
    lines = [line for line in lines if line["solutions"] and line["file"] < "market-split/ms_07"]
    assert lines
    for line in lines:
        result = colred.solve(instances / line["file"], count=True, threads=threads)
        assert result.count == int(line["solutions"]), line
