"""The complete enumeration finds exactly the solutions that other methods find."""

import random

import pytest

import colred
from colred._native import lattice as native
from colred._native.widths import WIDTH_VARIABLE
from colred.engines.enumerate import NotEnumerableError, prepare_enumeration
from colred.model import InputError, Problem
from tests.engines.enumerate.support import every_point, solutions_by_halves, system
from tests.oracles import brute_force, expected_answers, random_problem

SYSTEMS = {
    "binary": {"rows": 2, "n": 22, "size": 30},
    "three values": {"rows": 2, "n": 14, "size": 60, "least": -1},
    "wide": {"rows": 2, "n": 6, "size": 50, "least": -7, "most": 9},
    "ranges": {"rows": 2, "n": 18, "size": 100, "slack": 3},
    "far from 0": {"rows": 1, "n": 12, "size": 300, "least": 10**25, "most": 10**25 + 2},
    "past doubles": {"rows": 1, "n": 18, "size": 10**17, "slack": 2},
    "30 digits": {"rows": 2, "n": 18, "size": 10**30},
}


@pytest.mark.parametrize("method", ["auto", "rangespace", "none"])
def test_small_problems_agree_with_brute_force(width, method):
    refused = 0
    for seed in range(150):
        problem = random_problem(seed)
        try:
            search = prepare_enumeration(problem, method=method, seed=seed)
        except NotEnumerableError:
            refused += 1
            continue
        assert every_point(search) == brute_force(problem), seed
    assert refused <= (40 if method == "none" else 0)


@pytest.mark.parametrize("reduction", ["lll", "bkz", "kz"])
@pytest.mark.parametrize("kind", SYSTEMS)
def test_corners_of_the_box_are_never_pruned(width, kind, reduction):
    """A corner lies on the boundary of the norm test and of the Hölder test."""
    for seed, method in enumerate(["nullspace", "rangespace"]):
        problem = system(seed, **SYSTEMS[kind])
        search = prepare_enumeration(problem, method=method, reduction=reduction, effort=0.01)
        assert every_point(search) == solutions_by_halves(problem) != []


@pytest.mark.parametrize("n", [15, 16, 17, 33, 64, 65, 161, 200])
def test_every_length_of_row(width, n):
    """Two ones in n places, of which the first row allows the pairs with one in each half."""
    halves = [int(j < n // 2) for j in range(n)]
    search = prepare_enumeration(Problem.from_arrays([halves, [1] * n], [1, 2], [1, 2], upper=1))
    points = every_point(search)
    assert len(points) == len(set(points)) == (n // 2) * (n - n // 2)


def _lattice_in_cube(vectors, center):
    search = native.BoxSearch(native.Box(vectors, center, [2.0] * len(center)), lambda: False)
    rest, packed, _ = search.run(search.root(), 60, 10**6, 1e18, 0, lambda: False)
    assert not rest
    values, d = memoryview(packed).cast("q").tolist(), len(vectors)
    return search.precision, {tuple(values[at : at + d]) for at in range(0, len(values), d)}


def test_a_skewed_basis_moves_to_doubles_and_then_is_refused(width):
    """The points are the 64 corners in every basis, however long its vectors."""
    precisions = []
    for skew in (0, 3, 30, 10**9):
        rng = random.Random(skew)
        mix = [[rng.randint(0, skew) if j > i else int(i == j) for j in range(6)] for i in range(6)]
        try:
            precision, found = _lattice_in_cube([[2.0 * a for a in row] for row in mix], [1.0] * 6)
        except OverflowError:
            precisions.append(None)
            continue
        points = [tuple(sum(y[i] * mix[i][j] for i in range(6)) for j in range(6)) for y in found]
        assert sum(set(point) <= {0, 1} for point in points) == 64
        precisions.append(precision)
    assert precisions == [32, 32, 64, None]


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (Problem.from_arrays([[3, -5]], 1, 1), "unbounded"),
        (Problem.from_arrays([[1, 1]], 0, 1, integer=[True, False]), "continuous"),
        (Problem.from_arrays([[1, 1]], 5, None, upper=10**40), "floating point"),
    ],
)
def test_what_cannot_be_enumerated_is_refused(problem, reason):
    with pytest.raises(NotEnumerableError, match=reason):
        prepare_enumeration(problem)


def test_an_unknown_width_is_an_error(monkeypatch):
    monkeypatch.setenv(WIDTH_VARIABLE, "avx1024")
    with pytest.raises(InputError, match="portable"):
        prepare_enumeration(system(0, 2, 10, 10))


# The benchmark's suites `count` and `diophantine` check these, which take up to minutes.
LONG = ("ms_08", "KM_PSL", "n8_282", "4-arcs")


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("folder", ["market-split", "diophantine"])
def test_the_expected_counts(instances, width, folder, threads):
    lines = [line for line in expected_answers(instances, folder) if line["solutions"]]
    lines = [line for line in lines if not any(name in line["file"] for name in LONG)]
    assert len(lines) >= 5
    for line in lines:
        path = instances / line["file"]
        result = colred.solve(path, count=True, engine="enumerate", threads=threads)
        assert (result.count, result.proof) == (int(line["solutions"]), "exhaustive"), line
