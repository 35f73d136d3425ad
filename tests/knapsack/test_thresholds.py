import random
from decimal import Decimal, localcontext

import pytest

from colred import lattice
from colred.knapsack import (
    binary_guarantee,
    ell,
    generate,
    split_proves,
    sufficient_M,
    unbounded_guarantee,
    width,
)
from colred.lattice.equalities import solve_equalities
from colred.lattice.matrix import transpose
from colred.model import InputError, Problem
from tests.knapsack.references import dot, knapsack_of, small_pair


def new_basis(a, method, reduction):
    """The paper's U or V, with no scaling."""
    reduce, n = getattr(lattice, reduction), len(a)
    if method == "nullspace":
        return reduce(transpose(solve_equalities([a], [0], n).basis)).basis
    return reduce([a, *([int(i == j) for j in range(n)] for i in range(n))]).transform


@pytest.mark.parametrize("reduction", ["lll", "kz"])
@pytest.mark.parametrize("method", ["rangespace", "nullspace"])
def test_backbone_lies_in_the_last_variables(method, reduction):
    rng = random.Random(0)
    for _ in range(10):
        p, r = small_pair(rng, 6, p_most=30)
        sizes = [sufficient_M(p, r, s, method=method, reduction=reduction) for s in (1, 2, 3)]
        assert sizes == sorted(sizes, reverse=True)
        assert sizes[2] < sizes[0]
        for s, M in enumerate(sizes, 1):
            basis = new_basis([x * M + y for x, y in zip(p, r, strict=True)], method, reduction)
            assert not any(dot(p, column) for column in list(zip(*basis, strict=True))[:-s])


def test_thresholds_are_the_least_integers_past_the_formulas():
    rng = random.Random(1)
    with localcontext(prec=80):
        for p, r in [([3, 4], [4, -3]), *(small_pair(rng, rng.randint(2, 9)) for _ in range(60))]:
            n, pp, rr = Decimal(len(p)), Decimal(dot(p, p)), Decimal(dot(r, r))
            outer = rr + 2 * rr.sqrt() + 1
            for reduction, c2 in (("lll", 2 ** (n - 1)), ("kz", n)):
                assert sufficient_M(p, r, reduction=reduction) == int((c2 * pp).sqrt() * outer) + 1
                null = sufficient_M(p, r, method="nullspace", reduction=reduction)
                assert null == int(2 * c2.sqrt() * rr * pp) + 1
            assert int(2 * (n * pp).sqrt() * outer + 1) + 1 == binary_guarantee(p, r, 1).M


def test_summary_theorem_for_binary_knapsacks():
    rng = random.Random(2)
    for _ in range(10):
        p, r = small_pair(rng, 7)
        k = sum(p) // 2
        promise = binary_guarantee(p, r, k)
        sides = {"beta1": promise.beta1, "beta2": promise.beta2}
        a, u, beta1, beta2 = knapsack_of(
            generate("recipe1", p=p, r=r, k=k, M=promise.M, **sides).problem
        )
        assert split_proves(a, p, k, u, beta1, beta2)
        assert promise.nodes == 2 ** ell(p, k)
        U = new_basis(a, "rangespace", "kz")
        rows = [[dot(a, column) for column in zip(*U, strict=True)], *U]
        changed = Problem.from_arrays(rows, [beta1] + [0] * 7, [beta2, *u], lower=None)
        assert width(changed, [0] * 6 + [1]).integer_width == 0


def test_summary_theorem_for_unbounded_knapsacks():
    rng = random.Random(3)
    for _ in range(10):
        p, r = small_pair(rng, 5)
        p[0] = 1
        promise = unbounded_guarantee(p, r, 40)
        assert promise.nodes >= 1001
        for beta in (promise.beta1, promise.beta2):
            instance = generate("recipe2", p=p, r=r, k=40, M=promise.M, beta=beta)
            a = knapsack_of(instance.problem)[0]
            x0, V = solve_equalities([a], [beta], 5).x0, new_basis(a, "nullspace", "kz")
            changed = Problem.from_arrays(V, [-x for x in x0], None, lower=None)
            assert width(changed, [0, 0, 0, 1]).integer_width == 0


@pytest.mark.parametrize("theorem", [binary_guarantee, unbounded_guarantee])
def test_summary_theorems_refuse_a_smaller_multiplier(theorem):
    least = theorem([1, 2, 3], [1, -1, 0], 2).M
    with pytest.raises(InputError, match="the condition M > "):
        theorem([1, 2, 3], [1, -1, 0], 2, least - 1)
