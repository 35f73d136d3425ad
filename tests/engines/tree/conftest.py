import pytest

from colred.engines.tree import race, search


@pytest.fixture
def no_warm_up(monkeypatch):
    """Leave the whole search to the units, as the race would settle a small problem."""
    monkeypatch.setattr(race.Race, "is_decided", property(lambda self: bool(self.entrants)))
    monkeypatch.setattr(search, "_RIVAL_SHARE", 0)


@pytest.fixture
def in_passes(monkeypatch):
    """The race is left in its first pass, so the units search under rising ceilings."""

    def is_decided(self):
        if self.entrants and self._problem.objective and self.deepening is None:
            self._deepen()
        return bool(self.entrants)

    monkeypatch.setattr(race.Race, "is_decided", property(is_decided))
