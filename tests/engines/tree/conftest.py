import pytest

from colred.engines.tree import plan


@pytest.fixture
def no_warm_up(monkeypatch):
    """Leave the whole search to the units, as preparing would settle a small problem."""
    monkeypatch.setattr(plan, "_TRIAL_WORK", 0)
    monkeypatch.setattr(plan, "_ESTIMATE_WORK", 10)
