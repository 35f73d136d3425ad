"""Lattices with huge entries or many columns, against fpylll, FLINT and brute force."""

import itertools
import random

import pytest
from flint import fmpz_mat

import colred
from benchmarks.big_entries import holds, knapsack, q_ary
from colred.engines.enumerate import prepare_enumeration
from colred.engines.enumerate.box import Box
from colred.lattice import is_unimodular, lll
from colred.lattice.affine import AffineMap
from colred.lattice.congruences import systematic_form
from colred.lattice.equalities import require_all_solutions, solve_equalities
from colred.lattice.matrix import multiply, transpose
from colred.model import CheckError, Problem
from colred.model.stop import never
from tests.engines.enumerate.support import every_point, system


@pytest.mark.parametrize(
    ("build", "dimension", "bits"), [(knapsack, 20, 2048), (knapsack, 40, 256), (q_ary, 12, 512)]
)
def test_lll_is_as_good_as_fpylll(build, dimension, bits):
    fpylll = pytest.importorskip("fpylll")
    given = build(dimension, bits)
    reduced = lll(transpose(given))
    basis = transpose(reduced.basis)
    assert is_unimodular(reduced.transform)
    assert all(holds(given, vector) for vector in basis)
    assert fpylll.LLL.is_reduced(fpylll.IntegerMatrix.from_matrix(basis), delta=0.98, eta=0.51)


def test_a_wide_kernel_with_dependent_rows_is_whole():
    rng = random.Random(0)
    A = [[rng.randint(0, 3) for _ in range(130)] for _ in range(8)]
    A += multiply([[rng.randint(-2, 2) for _ in A] for _ in range(20)], A)
    b = [sum(row[::2]) for row in A]
    solved = solve_equalities(A, b, 130)
    assert multiply([*solved.basis, solved.x0], transpose(A)) == [[0] * 28] * 122 + [b]
    # A basis spans every integer point of its span just if its columns span every integer point.
    assert fmpz_mat(transpose(solved.basis)).hnf().tolist()[:122] == [
        [int(i == j) for j in range(122)] for i in range(122)
    ]


@pytest.mark.parametrize("modulus", [7, 12, 2**70 + 1])
@pytest.mark.parametrize("seed", range(4))
def test_the_systematic_form_is_a_basis(seed, modulus):
    rng, m, n = random.Random(seed), 14, 4
    G = [[rng.randint(-modulus, modulus) for _ in range(n)] + [0] * m for _ in range(m)]
    for i, row in enumerate(G):
        row[n + i] = rng.choice([-modulus, modulus])
    trivial, others = systematic_form(G, {i: n + i for i in range(m)}, [0, 1, 3], never)
    assert abs(fmpz_mat(trivial + others).det()) == 1
    assert multiply(trivial, transpose(G)) == [[0] * m] * 3


@pytest.mark.parametrize("modulus", [5, 6])
def test_congruences_have_the_solutions_that_brute_force_finds(modulus):
    rng, m, n = random.Random(modulus), 2, 5
    A = [[rng.randrange(modulus) for _ in range(n)] for _ in range(m)]
    rows = [[*row, *(-modulus * (i == k) for k in range(m))] for i, row in enumerate(A)]
    problem = Problem.from_arrays(rows, [1] * m, [1] * m, upper=[2] * n + [20] * m)
    assert [point[:n] for point in every_point(prepare_enumeration(problem))] == [
        x
        for x in itertools.product(range(3), repeat=n)
        if all(sum(map(int.__mul__, row, x)) % modulus == 1 for row in A)
    ]


def test_the_secret_of_lwe_is_the_only_solution():
    rng, q, m, n = random.Random(0), 65537, 30, 10
    secret = [rng.randrange(q) for _ in range(n)]
    A = [[rng.randrange(q) for _ in range(n)] for _ in range(m)]
    b = [sum(map(int.__mul__, row, secret)) % q + rng.randint(-1, 1) for row in A]
    rows = [[*row, *(-q * (i == k) for k in range(m))] for i, row in enumerate(A)]
    sides = [v - 1 for v in b], [v + 1 for v in b]
    problem = Problem.from_arrays(
        rows, *sides, lower=[0] * n + [None] * m, upper=[q - 1] * n + [None] * m
    )
    search = prepare_enumeration(problem, any_point=True)
    assert [list(point[:n]) for point in every_point(search)] == [secret]
    assert list(search.nearest_point[:n]) == secret
    assert colred.solve(problem, engine="enumerate").status == "feasible"


def test_a_sublattice_is_refused():
    A, b = [[3, 5, 7, 11]], [26]
    solved = solve_equalities(A, b, 4)
    require_all_solutions(A, b, solved, never)
    for basis in [solved.basis[1:], [[2 * a for a in solved.basis[0]], *solved.basis[1:]]]:
        with pytest.raises(CheckError):
            require_all_solutions(A, b, AffineMap.of_basis(basis, solved.x0), never)


def test_a_faulty_transform_proves_nothing(monkeypatch):
    moved = Box._moved

    def faulty(box, transform, shift, stop):
        return moved(box, [[2 * a for a in transform[0]], *transform[1:]], shift, stop)

    monkeypatch.setattr(Box, "_moved", faulty)
    with pytest.raises(CheckError):
        every_point(prepare_enumeration(system(0, rows=2, n=14, size=60)))
