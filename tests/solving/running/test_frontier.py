import math
import random

import pytest

from colred.solving.running import frontier


def rank(unit):
    return int(unit.split()[0])


def test_the_least_rank_comes_first_and_then_the_first_of_the_newest():
    waiting = frontier.Frontier(rank)
    waiting.add(["2 a", "1 b", "1 c"])
    waiting.add(["1 d", "1 e", "3 f"])
    order = ["1 d", "1 e", "1 b", "1 c", "2 a", "3 f"]
    assert list(waiting) == order
    assert [waiting.take() for _ in order] == order


@pytest.mark.parametrize("seed", range(20))
def test_past_its_limit_it_still_loses_nothing_and_knows_its_least_rank(seed, monkeypatch):
    monkeypatch.setattr(frontier, "HEAP_LIMIT", 5)
    rng, waiting, plain, limit = random.Random(seed), frontier.Frontier(rank), set(), 100
    for step in range(200):
        if plain and rng.random() < 0.6:
            expected = next(iter(waiting))
            assert waiting.take() == expected
            plain.remove(expected)
        elif rng.random() < 0.1:
            limit -= 5
            waiting.drop_from(limit)
        else:
            units = [f"{rng.randrange(100)} {step} {i}" for i in range(rng.randrange(6))]
            waiting.add(units)
            plain.update(units)
        plain = {unit for unit in plain if rank(unit) < limit}
        assert sorted(waiting) == sorted(plain)
        assert waiting.least_rank() == min(map(rank, plain), default=math.inf)
