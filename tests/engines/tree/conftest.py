import pytest

from colred.engines.tree import race
from tests.engines.tree.support import skip_the_race


@pytest.fixture
def no_warm_up(monkeypatch):
    skip_the_race(monkeypatch)


@pytest.fixture
def in_passes(monkeypatch):
    """The race is left in its first pass, so the units search under rising ceilings."""

    def is_decided(self):
        if self.entrants and self._problem.objective and self.deepening is None:
            self._deepen()
        return bool(self.entrants)

    monkeypatch.setattr(race.Race, "is_decided", property(is_decided))
