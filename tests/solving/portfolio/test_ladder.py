"""How far the enumerate engine reduces before it searches."""

import pytest

import colred
from colred.engines.enumerate import EnumerationSearch
from colred.model import Problem
from tests.solving import models


@pytest.fixture
def efforts(monkeypatch):
    """The seconds allowed to each further reduction."""
    seen, improved = [], EnumerationSearch.improved

    def spy(search, effort, *arguments):
        seen.append(effort)
        return improved(search, effort, *arguments)

    monkeypatch.setattr(EnumerationSearch, "improved", spy)
    return seen


def test_reduction_ends_when_the_solutions_are_the_cost(efforts):
    problem = Problem.from_arrays([[3, 5, 7, 11, 13]], 0, 200_000, upper=10_000)
    result = colred.solve(problem, count=True, engine="enumerate", progress=lambda now: now.count)
    assert result.status == "limit"
    assert result.count > 0
    assert sum(efforts) < 1


def test_more_workers_leave_less_time_for_reduction(efforts):
    spent = []
    for threads in (1, 64):
        efforts.clear()
        options = {"engine": "enumerate", "threads": threads, "progress": lambda now: now.nodes}
        colred.solve(models.market_split(8), count=True, **options)
        spent.append(sum(efforts))
    assert spent[1] < spent[0] / 2
