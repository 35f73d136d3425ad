import pytest

from colred.solving.strategy import race
from colred.solving.strategy.race import Entrant, Race


@pytest.mark.parametrize("needs", [(1e9, 50.0), (50.0, 1e9), (0.01, 1e9)])
@pytest.mark.parametrize("shares", [(1, 1), (30, 1), (0.2, 1)])
def test_a_race_costs_a_bounded_multiple_of_its_winner(monkeypatch, shares, needs):
    spent, turns = [0.0, 0.0], []
    monkeypatch.setattr(race.time, "monotonic", lambda: sum(spent))

    def entrant(k):
        def step(seconds):
            turns.append(k)
            spent[k] = min(needs[k], spent[k] + seconds)

        return Entrant(lambda: shares[k], step)

    Race([entrant(0), entrant(1)], lambda: spent[0] == needs[0] or spent[1] == needs[1]).step(None)
    winner = needs.index(min(needs))
    assert spent[1 - winner] <= 1.5 * (needs[winner] + 0.1) * shares[1 - winner] / shares[winner]
    assert len(turns) < 40
