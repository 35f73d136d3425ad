import random
from fractions import Fraction

import numpy as np
import pytest
from fpylll import GSO, LLL, Enumeration, IntegerMatrix
from scipy.sparse import csr_array

from colred.lattice import bkz, is_kz_reduced, is_lll_reduced, is_unimodular, kz, lll, strong
from colred.lattice.basis import ExactBasis
from colred.lattice.matrix import identity, transpose
from colred.model import InputError, StoppedError


def product(left, right):
    return (np.array(left, dtype=object) @ np.array(right, dtype=object)).tolist()


def gram_schmidt(columns):
    """The textbook process in fractions: μ and the squared norms."""
    stars, mu = [], []
    for column in columns:
        star = np.array([Fraction(entry) for entry in column], dtype=object)
        mu.append([star @ other / (other @ other) for other in stars])
        stars.append(star - sum(m * other for m, other in zip(mu[-1], stars, strict=True)))
    return mu, [star @ star for star in stars]


def textbook_lll(matrix):
    mu, norms = gram_schmidt([column for column in transpose(matrix) if any(column)])
    return all(2 * abs(m) <= 1 for row in mu for m in row) and all(
        4 * (norms[i] + mu[i][-1] ** 2 * norms[i - 1]) >= 3 * norms[i - 1]
        for i in range(1, len(norms))
    )


def fpylll_projected_minima(matrix):
    """The squared length of a shortest vector of each projected lattice."""
    gso = GSO.Mat(IntegerMatrix.from_matrix(transpose(matrix)))
    gso.update_gso()
    return [
        Enumeration(gso).enumerate(i, gso.d, 1.01 * gso.get_r(i, i), 0)[0][0] for i in range(gso.d)
    ]


def random_matrix(seed):
    rng = random.Random(seed)
    columns, size = rng.randint(1, 8), rng.choice([1, 3, 100, 10**9, 10**30, 10**400])
    rows = [
        [rng.randint(-size, size) * rng.choice([0, 1, 1]) for _ in range(columns)]
        for _ in range(rng.randint(1, 9 if size < 10**99 else 2))
    ]
    return rows + identity(columns) * rng.randint(0, 1)


def knapsack(n, M, seed):
    rng = random.Random(seed)
    return [[rng.randint(1, 10) * M + rng.randint(-10, 10) for _ in range(n)], *identity(n)]


def dense_lattice(n, seed):
    rng = random.Random(seed)
    return [[rng.getrandbits(5 * n) for _ in range(n)], *identity(n)]


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("reduce", [lll, bkz, kz])
def test_random_matrices_are_reduced_by_a_unimodular_transform(reduce, seed):
    matrix = random_matrix(seed)
    basis, transform = reduce(matrix)
    assert is_unimodular(transform)
    assert basis == product(matrix, transform)
    assert is_lll_reduced(basis)
    assert textbook_lll(basis)
    assert reduce is not kz or is_kz_reduced(basis)


@pytest.mark.parametrize("seed", range(150))
def test_the_lll_predicate_agrees_with_the_textbook(seed):
    rng = random.Random(seed)
    matrix = [
        [rng.randint(-1, 1) + rng.randint(3, 5) * (i == j) for j in range(3)] for i in range(4)
    ]
    assert is_lll_reduced(matrix) == textbook_lll(matrix)


@pytest.mark.parametrize("seed", range(20))
def test_exact_lll_needs_no_help_from_floating_point(seed):
    vectors = transpose(dense_lattice(6, seed))
    basis = ExactBasis(vectors)
    basis.lll()
    assert textbook_lll(transpose(basis.vectors))
    assert basis.vectors == product(basis.transform, vectors)
    fresh = ExactBasis(basis.vectors)
    assert (basis.d, basis.lam) == (fresh.d, fresh.lam)


@pytest.mark.parametrize(
    ("n", "with_bkz"), [(2, True), (12, True), (26, True), (5, False), (12, False), (18, False)]
)
def test_every_kz_vector_is_as_short_as_fpylll_finds(n, with_bkz, monkeypatch):
    if not with_bkz:  # the exact pass must be able to do all the work alone
        monkeypatch.setattr(strong, "native_reduce", lambda vectors, *_: identity(len(vectors)))
    basis = kz(dense_lattice(n, n)).basis
    _, norms = gram_schmidt(transpose(basis))
    assert list(map(float, norms)) == pytest.approx(fpylll_projected_minima(basis), rel=1e-9)
    assert is_kz_reduced(basis)


def test_the_kz_predicate_agrees_with_fpylll():
    verdicts = []
    for seed in range(30):
        vectors = IntegerMatrix.from_matrix(transpose(dense_lattice(9, seed)))
        basis = lll(transpose([list(row) for row in LLL.reduction(vectors)])).basis
        _, norms = gram_schmidt(transpose(basis))
        verdicts.append(list(map(float, norms)) == pytest.approx(fpylll_projected_minima(basis)))
        assert is_kz_reduced(basis) == verdicts[-1]
    assert set(verdicts) == {True, False}


@pytest.mark.parametrize("M", [10**4, 10**30])
def test_kz_on_the_studys_knapsacks(M):
    basis, transform = kz(knapsack(50, M, 1))
    assert is_kz_reduced(basis)
    assert is_unimodular(transform)


def test_kz_with_norms_beyond_the_range_of_doubles():
    assert is_kz_reduced(kz(knapsack(14, 10**400, 2)).basis)


def test_bkz_beats_lll():
    matrix = dense_lattice(44, 1)
    by_lll, by_bkz = (ExactBasis(transpose(f(matrix).basis)) for f in (lll, bkz))
    assert np.prod(by_bkz.d, dtype=object) < np.prod(by_lll.d, dtype=object)


def test_the_predicates_see_differences_that_doubles_cannot():
    big = 10**40
    assert is_lll_reduced([[2 * big, big], [0, 2 * big]])
    assert not is_lll_reduced([[2 * big, big + 1], [0, 2 * big]])
    assert is_kz_reduced([[big, 0], [0, big]])
    assert not is_kz_reduced([[big + 1, 0], [0, big]])
    # These are LLL-reduced with delta = 1. The last column ties with the first, or just beats it.
    for excess, reduced in ((0, True), (-1, False)):
        columns = [[15 * big, 0, 0, 0], [7 * big, 14 * big, 0, 0]]
        columns.append([0, 5 * big, 10 * big, 10 * big + excess])
        assert is_lll_reduced(transpose(columns), 1)
        assert is_kz_reduced(transpose(columns)) == reduced


def test_zero_columns_come_first():
    basis, transform = lll([[6, -9, 15]])
    assert [abs(entry) for entry in basis[0]] == [0, 0, 3]
    assert max(abs(entry) for row in transform for entry in row) <= 3
    assert not is_lll_reduced([[1, 0]])
    assert not is_lll_reduced([[1, 1]])


@pytest.mark.parametrize("reduce", [lll, bkz, kz])
def test_empty_and_numpy_input(reduce):
    assert reduce([]) == ([], [])
    assert reduce([[], []]) == ([[], []], [])
    assert reduce([[0, 0]]) == ([[0, 0]], identity(2))
    assert reduce(np.array([[2.0, 0], [0, 3]])) == ([[2, 0], [0, 3]], identity(2))
    assert reduce(csr_array([[2, 0], [0, 3]])) == ([[2, 0], [0, 3]], identity(2))


def test_is_unimodular():
    assert is_unimodular([[1, -15], [-16, 241]])
    assert not is_unimodular([[2, 0], [0, 1]])
    assert not is_unimodular([[1, 0]])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lll([1, 2]), "list of rows"),
        (lambda: lll([[1, 2], [3]]), r"matrix\[1\] has 1 entries"),
        (lambda: lll([[1, 0.5]]), r"matrix\[0\]\[1\] is not an integer"),
        (lambda: kz([[float("nan")]]), "not a finite number"),
        (lambda: bkz([[1]], 1), "block_size"),
        (lambda: is_lll_reduced([[1]], 2), "delta"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize("M", [10**4, 10**30])
def test_stop(M):
    with pytest.raises(StoppedError):
        kz(knapsack(20, M, 0), stop=lambda: True)
