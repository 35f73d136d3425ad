from dataclasses import replace

import pytest

from colred.adapters import _common
from colred.model import Status


@pytest.fixture
def stopped_with_solution(monkeypatch):
    """Make each solve end as if its limit had come after it found its best point."""
    solve = _common.solve

    def stopped(problem, **options):
        result = solve(problem, **options)
        bound = result.objective + (8 if problem.maximize else -8)
        return replace(result, status=Status.LIMIT, bound=bound, proof=None)

    monkeypatch.setattr(_common, "solve", stopped)
