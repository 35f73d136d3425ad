"""Equality knapsacks without upper bounds, at β* and at the Frobenius number."""

import math
from dataclasses import replace
from functools import partial

from colred.knapsack.generators.instance import Decomposition, Instance
from colred.knapsack.generators.pairs import PairSource
from colred.knapsack.theory.large_rhs import (
    beta_star,
    last_level,
    require_aardal_lenstra,
    slopes,
    weights,
)
from colred.model.arguments import Vector, whole
from colred.model.errors import InputError


def kp_eq(source: PairSource, *, M: int = 10_000) -> Instance:
    """ax = β*, the last right-hand side that Theorem 5 rules out."""
    M = whole("M", M, 1)
    p, r = source.pair()
    beta, data = beta_star(p, r, M), Decomposition(p, r, M, (None,) * len(p))
    return data.instance(beta, beta, feasible=False, k=last_level(p, r, M))


def kp_eq_frobenius(source: PairSource, *, M: int = 10_000) -> Instance:
    """ax = Frob(a)."""
    M = whole("M", M, 1)
    return _at_frobenius(*source.pair(suits=partial(_coprime, M)), M)


def aardal_lenstra(source: PairSource, *, M: int = 10_000) -> Instance:
    """ax = Frob(a), with increasing weights that meet Assumption 1."""
    M = whole("M", M, 1)
    p, r = source.pair(10, distinct=True, suits=partial(_coprime, M))
    require_aardal_lenstra(p, r, M)
    _, p, r = zip(*sorted(zip(weights(p, r, M), p, r, strict=True)), strict=True)
    return _at_frobenius(p, r, M)


def _coprime(M: int, p: Vector, r: Vector) -> bool:
    return math.gcd(*weights(p, r, M)) == 1


def _at_frobenius(p: Vector, r: Vector, M: int) -> Instance:
    from colred.knapsack.semigroup.choice import frobenius

    low, high = slopes(p, r, M)
    data = Decomposition(p, r, M, (None,) * len(p))
    beta = frobenius(data.a)
    if beta < 0:
        raise InputError("a weight is 1, so every right-hand side is feasible: choose a larger M")
    k = math.ceil(beta / high) - 1
    made = data.instance(beta, beta, feasible=False, k=k if beta < (k + 1) * low else None)
    return replace(made, parameters={**made.parameters, "frobenius": beta})
