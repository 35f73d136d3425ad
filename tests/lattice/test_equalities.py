import random
from fractions import Fraction

import pytest
from flint import fmpz_mat

from colred.lattice import is_lll_reduced, lll
from colred.lattice.basis import ExactBasis
from colred.lattice.embedding import solve_by_embedding
from colred.lattice.equalities import Obstruction, solve_equalities
from colred.lattice.inverse import left_inverse
from colred.lattice.matrix import dot, identity, multiply, subtract, transpose
from colred.lattice.nearest import nearest_plane
from colred.model.stop import never


def random_system(seed):
    rng = random.Random(seed)
    n, size = rng.randint(1, 7), rng.choice([1, 2, 9, 10**6, 10**30])
    A = [[rng.randint(-size, size) for _ in range(n)] for _ in range(rng.randint(1, n + 1))]
    A[-1] = rng.choice([A[-1], A[-1], [0] * n, subtract(A[0], 3, A[-1]), [2 * a for a in A[0]]])
    x = [rng.randint(-size, size) for _ in range(n)]
    return A, [dot(row, x) + (rng.random() < 0.2) for row in A], n


@pytest.mark.parametrize("seed", range(120))
@pytest.mark.parametrize("solve", [solve_equalities, solve_by_embedding])
def test_the_answer_is_all_solutions_or_a_proof_that_there_is_none(solve, seed):
    A, b, n = random_system(seed)
    answer = solve(A, b, n)
    if isinstance(answer, Obstruction):
        assert all(dot(answer.multipliers, column) % 1 == 0 for column in transpose(A))
        assert dot(answer.multipliers, b) % 1 != 0
        return
    assert [dot(row, answer.x0) for row in A] == b
    dimension = n - fmpz_mat(A).rank()
    assert [len(row) for row in transpose(answer.basis, len(answer.x0))] == [dimension] * n
    assert not any(map(any, multiply(A, transpose(answer.basis, len(answer.x0)))))
    # An integer left inverse exists only if the columns miss no integer point of their span.
    assert multiply(
        left_inverse(transpose(answer.basis, len(answer.x0))),
        transpose(answer.basis, len(answer.x0)),
    ) == identity(dimension)


def test_no_rows_and_no_variables():
    assert solve_equalities([], [], 2).basis == identity(2)
    assert solve_equalities([[]], [0], 0).x0 == ()
    assert solve_equalities([[]], [3], 0) == Obstruction([Fraction(1, 6)])


def test_the_embedding_gives_a_reduced_kernel_and_a_short_solution():
    a = [12223, 12224, 36674, 61119, 85569]
    answer = solve_by_embedding([a], [89643481], 5)
    assert is_lll_reduced(transpose(answer.basis, len(answer.x0)))
    assert max(map(abs, answer.x0)) < 10**4


@pytest.mark.parametrize("seed", range(40))
def test_babai_leaves_at_most_half_of_each_gram_schmidt_vector(seed):
    rng = random.Random(seed)
    n, M = rng.randint(1, 8), rng.choice([10, 10**4, 10**30, 10**400])
    a = [rng.randint(1, 10) * M + rng.randint(-10, 10) for _ in range(n)]
    vectors = transpose(lll([a, *identity(n)]).basis)
    reach = rng.choice([10, 10**20, 10**1000])
    target = [rng.randint(-reach, reach) for _ in range(n + 1)]
    rest = subtract(target, 1, multiply([nearest_plane(vectors, target, never)], vectors)[0])
    exact = ExactBasis([[*vector, 0] for vector in vectors] + [[*rest, 1]])
    assert all(abs(Fraction(v, exact.d[j + 1])) < 0.501 for j, v in enumerate(exact.lam[-1]))
