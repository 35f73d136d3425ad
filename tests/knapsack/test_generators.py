import random

import pytest

from colred.formats import read
from colred.knapsack import FAMILIES, generate, split_proves
from colred.knapsack.generators import bounded
from colred.model import InputError, Status, violations
from colred.solving import solve
from tests.knapsack.references import is_feasible, knapsack_of, small_pair, sums

KNAPSACKS = [family for family in FAMILIES if family != "market-split"]
STUDIED = ["dkp-infeas", "dkp-opt", "dkp-feas-max", "dkp-infeas-min"]


def check(instance):
    """The stated answer is that of dynamic programming, and the stated split proves it."""
    assert is_feasible(instance.problem) == instance.feasible
    if instance.split:
        a, u, beta1, beta2 = knapsack_of(instance.problem)
        assert split_proves(a, instance.split.direction, instance.split.k, u, beta1, beta2)


@pytest.mark.parametrize("family", [family for family in KNAPSACKS if family != "todd"])
def test_default_instances_have_their_stated_answer(family):
    check(generate(family))


@pytest.mark.parametrize(
    ("family", "sizes"),
    [
        ("jeroslow", range(1, 30, 2)),
        ("todd", range(1, 14, 2)),
        ("avis", range(1, 30, 2)),
        ("reverse-avis", range(4, 40, 4)),
        ("superexponential", range(2, 7)),
    ],
)
def test_classics_at_every_small_size(family, sizes):
    for n in sizes:
        instance = generate(family, n=n)
        assert instance.split
        check(instance)


@pytest.mark.parametrize(
    ("family", "parameters"),
    [
        ("todd", {}),
        ("superexponential", {"n": 12, "t": 6}),
        ("dkp-infeas", {"n": 20, "M": 10**15, "u": 10}),
        ("dkp-infeas-min", {"n": 20, "M": 10**15}),
        ("kp-eq", {"n": 12, "M": 10**12}),
        ("aardal-lenstra", {"n": 5, "M": 10**12}),
    ],
)
def test_instances_too_large_for_a_table_are_infeasible(family, parameters):
    assert solve(generate(family, **parameters).problem, threads=1).status is Status.INFEASIBLE


@pytest.mark.parametrize("sides", ["recipe", "widest"])
@pytest.mark.parametrize("u", [1, 10])
def test_study_families(u, sides):
    for seed in range(4):
        made = {family: generate(family, seed=seed, u=u, sides=sides) for family in STUDIED}
        for instance in made.values():
            check(instance)
            assert instance.parameters["r"] == generate("kp-eq", seed=seed).parameters["r"]
        a, bounds, _, beta2 = knapsack_of(made["dkp-opt"].problem)
        beta_a = sums(a, bounds, beta2).bit_length() - 1
        assert made["dkp-opt"].parameters["beta_a"] == beta_a
        assert knapsack_of(made["dkp-feas-max"].problem)[2:] == (beta_a, beta_a)
        assert knapsack_of(made["dkp-infeas-min"].problem)[2:] == (beta_a + 1, beta_a + 1)


def test_optimum_by_search_is_that_of_the_table(monkeypatch):
    expected = generate("dkp-opt", n=8, u=3, k=40).parameters["beta_a"]
    monkeypatch.setattr(bounded, "_MOST_TABLE_STEPS", 0)
    assert generate("dkp-opt", n=8, u=3, k=40).parameters["beta_a"] == expected


def test_widest_sides_cannot_be_widened():
    instance = generate("dkp-infeas", seed=3)
    (a, u, beta1, beta2), split = knapsack_of(instance.problem), instance.split
    assert not split_proves(a, split.direction, split.k, u, beta1 - 1, beta2)
    assert not split_proves(a, split.direction, split.k, u, beta1, beta2 + 1)
    assert generate("dkp-infeas", seed=3, sides="recipe").parameters["beta2"] < beta2


@pytest.mark.parametrize("family", ["kp-eq-frobenius", "aardal-lenstra"])
def test_right_hand_side_is_the_last_gap(family):
    for seed in range(15):
        instance = generate(family, n=2 + seed % 4, M=100, seed=seed)
        check(instance)
        a, u, beta, _ = knapsack_of(instance.problem)
        assert sums(a, u, beta + min(a)) >> beta + 1 == 2 ** min(a) - 1
        assert family != "aardal-lenstra" or a == sorted(set(a))


@pytest.mark.parametrize("family", ["recipe1", "recipe2"])
def test_recipes_choose_the_least_multiplier(family):
    rng = random.Random(0)
    for _ in range(100):
        p, r = small_pair(rng, rng.randint(2, 5))
        given = {"p": p, "r": r, "k": rng.randrange(sum(p))}
        instance = generate(family, **given)
        check(instance)
        with pytest.raises(InputError):
            generate(family, **given, M=instance.parameters["M"] - 1)
        larger = generate(family, **given, M=instance.parameters["M"] + 50).parameters
        check(generate(family, **given, beta=larger["beta2"]))


def test_recipe2_finds_k_for_a_given_multiplier():
    given = {"p": [1, 1], "r": [-11, 5], "M": 29}
    assert generate("recipe2", **given).split.k == 1
    assert generate("recipe2", **given, beta=17).split.k == 0


def test_market_split():
    problem = generate("market-split", rows=4, bound=50, seed=1).problem
    assert (len(problem.rows), len(problem.variables)) == (4, 30)
    for row in problem.rows:
        assert row.lower == row.upper == sum(a for _, a in row.terms) // 2
        assert 40 <= max(a for _, a in row.terms) < 50
    planted = generate("market-split", n=40, plant=True)
    assert len(planted.problem.rows) == 5
    assert violations(planted.problem, planted.parameters["planted"]) == []


def test_seeds_keep_their_meaning():
    assert generate("dkp-infeas").parameters["p"][:6] == (9, 8, 5, 3, 6, 5)
    assert generate("market-split", seed=1) == generate("Market_Split", seed=1)
    assert generate("market-split", seed=1).problem != generate("market-split", seed=2).problem


@pytest.mark.parametrize(
    ("family", "name"),
    [
        ("jeroslow", "jeroslow-101"),
        ("todd", "todd-41"),
        ("avis", "avis-61"),
        ("reverse-avis", "reverse-avis-60"),
        ("superexponential", "superexponential-10-3"),
    ],
)
def test_classics_match_the_outside_files(instances, family, name):
    outside = read(instances / "paper" / f"{name}.lp")
    assert knapsack_of(generate(family).problem) == knapsack_of(outside)


EXAMPLE = {"p": [1, 1], "r": [1, -1], "u": 6, "k": 5}


@pytest.mark.parametrize(
    ("family", "parameters", "message"),
    [
        ("recipe1", EXAMPLE | {"k": 12}, "0 <= k < pu"),
        ("recipe1", EXAMPLE | {"M": 1}, r"pM \+ r > 0"),
        ("recipe1", EXAMPLE | {"M": 12}, "M must be at least 13"),
        ("recipe1", EXAMPLE | {"M": 20, "beta1": 105}, r"max\(r,p,k,u\) \+ kM < beta1"),
        ("recipe1", EXAMPLE | {"M": 20, "beta2": 114}, r"beta2 < min\(r,p,k\+1,u\)"),
        ("recipe1", EXAMPLE | {"M": 20, "beta1": 110, "beta2": 109}, "beta1 <= beta2"),
        ("recipe1", EXAMPLE | {"beta": 110, "beta2": 110}, "not both"),
        ("recipe1", EXAMPLE | {"u": None}, "is finite"),
        ("recipe1", EXAMPLE | {"p": [1, 0]}, "entry 2 of p must be at least 1"),
        ("recipe1", EXAMPLE | {"r": [1]}, "r has 1 entries"),
        ("recipe1", EXAMPLE | {"n": 3}, "n disagrees with p"),
        ("recipe1", {"p": [1, 1]}, "both p and r"),
        ("recipe2", {"p": [1, 2], "r": [2, 4]}, "not a multiple of p"),
        ("recipe2", {"p": [1, 1], "r": [-11, 5], "k": 1, "M": 29, "beta": 36}, r"\(k\+1\)\(M"),
        ("kp-eq-frobenius", {"p": [1, 1], "r": [-11, 5], "M": 29}, "gcd of the weights is 2"),
        ("aardal-lenstra", {"p": [1, 2, 3], "r": [9, 9, 8], "M": 13}, "sum"),
        ("jeroslow", {"n": 10}, "n is odd"),
        ("reverse-avis", {"n": 10}, "divisible by 4"),
        ("superexponential", {"t": 1}, "t must be at least 2"),
        ("todd", {"M": 5}, "no parameter 'M': it takes n"),
        ("avis", {"n": 10**30}, "at most"),
        ("knapsack", {}, "unknown family"),
    ],
)
def test_broken_conditions_are_named(family, parameters, message):
    with pytest.raises(InputError, match=message):
        generate(family, **parameters)
