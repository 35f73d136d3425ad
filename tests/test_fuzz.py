"""The fuzz targets still fit the code, and survive a fixed set of damaged inputs."""

import random

import pytest

from fuzz.targets import TARGETS, feed


@pytest.mark.filterwarnings("ignore::colred.ColredWarning")
@pytest.mark.parametrize("name", TARGETS)
def test_seeds_are_read_and_damage_raises_only_our_errors(name, tmp_path):
    target, rng = TARGETS[name](tmp_path), random.Random(0)
    for seed in target.seeds:
        target.path.write_bytes(seed)
        target.read(target.path)
    for _ in range(60):
        seed = rng.choice(target.seeds)
        start, source = rng.randrange(len(seed)), rng.randrange(len(seed))
        feed(target, seed[:start] + seed[source : source + 3] + seed[start + rng.randint(0, 4) :])
