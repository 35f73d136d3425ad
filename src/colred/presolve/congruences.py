"""Elimination modulo a prime.

An integer variable with the coefficient m in one equation alone is a quotient: it makes the rest of
the equation a congruence. Modulo a prime factor of m the quotients vanish, and what is left is a
linear system over a field.
"""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from colred.model import Number
from colred.presolve.draft import ContradictionError, Draft

Equation: TypeAlias = tuple[Mapping[int, int], int]

_MOST_PRIMES = 3
_LARGEST_FACTOR = 1000
"""Trial division up to this finds every prime modulus below its square."""
_MOST_ENTRIES = 2_500_000
"""FLINT cannot be interrupted, and takes under a quarter of a second on this many."""


class Echelon(NamedTuple):
    """The solutions modulo a prime: each pivot is its side less its terms in the free variables."""

    pivots: dict[int, Equation]
    free: list[int]


def fix_by_congruences(draft: Draft) -> None:
    """Move the bounds of each variable whose residue is determined into its class."""
    equations = [
        equation
        for row in draft.rows.values()
        if draft.is_integral(row) and (equation := as_equation(row.terms, row.lower, row.upper))
    ]
    for prime in prime_moduli(equations):
        used = sorted({j for terms, _ in equations for j, a in terms.items() if a % prime})
        if not is_small(equations, used):
            continue
        if (echelon := eliminate(equations, used, prime)) is None:
            raise ContradictionError
        for j, (terms, residue) in echelon.pivots.items():
            if not terms:
                lower, upper = draft.lower[j], draft.upper[j]
                draft.restrict(
                    j,
                    None if lower is None else lower + (residue - lower) % prime,
                    None if upper is None else upper - (upper - residue) % prime,
                )


def as_equation(
    terms: Mapping[int, Number], lower: Number | None, upper: Number | None
) -> Equation | None:
    """A row, if it is an equation in whole numbers."""
    if isinstance(lower, int) and lower == upper and all(type(a) is int for a in terms.values()):
        return {j: int(a) for j, a in terms.items()}, lower
    return None


def quotients(equations: Sequence[Equation]) -> list[dict[int, int]]:
    """For each equation, the coefficients of the variables that are in no other."""
    uses = Counter(j for terms, _ in equations for j in terms)
    return [{j: a for j, a in terms.items() if uses[j] == 1} for terms, _ in equations]


def prime_moduli(equations: Sequence[Equation]) -> list[int]:
    """The primes that divide a quotient's coefficient in the most equations, two at least."""
    if len(equations) < 2:
        return []
    sizes = [{abs(a) for a in own.values()} for own in quotients(equations)]
    factors = {size: _prime_factors(size) for size in set().union(*sizes)}
    votes = Counter(p for own in sizes for p in sorted(set().union(*map(factors.__getitem__, own))))
    return [prime for prime, count in votes.most_common(_MOST_PRIMES) if count > 1]


def _prime_factors(number: int) -> set[int]:
    found = set()
    for divisor in range(2, min(math.isqrt(number), _LARGEST_FACTOR) + 1):
        if number % divisor == 0:
            found.add(divisor)
            while number % divisor == 0:
                number //= divisor
    return found | ({number} if 1 < number < _LARGEST_FACTOR**2 else set())


def is_small(equations: Sequence[Equation], variables: Sequence[int]) -> bool:
    return len(equations) * len(variables) <= _MOST_ENTRIES


def eliminate(
    equations: Sequence[Equation], variables: Sequence[int], prime: int
) -> Echelon | None:
    """`None` if there is no solution. Any other variable's coefficients must be multiples."""
    from flint import nmod_mat

    places, size = {j: k for k, j in enumerate(variables)}, len(variables)
    matrix = nmod_mat(len(equations), size + 1, prime)
    for i, (terms, side) in enumerate(equations):
        matrix[i, size] = side % prime
        for j, a in terms.items():
            if a % prime:
                matrix[i, places[j]] = a % prime
    reduced, rank = matrix.rref()
    leading: list[int] = []
    for i in range(rank):
        start = leading[-1] + 1 if leading else 0
        leading.append(next(k for k in range(start, size + 1) if int(reduced[i, k])))
    if size in leading:
        return None
    free = sorted(set(range(size)).difference(leading))
    pivots: dict[int, Equation] = {
        variables[k]: (
            {variables[f]: entry for f in free if f > k and (entry := int(reduced[i, f]))},
            int(reduced[i, size]),
        )
        for i, k in enumerate(leading)
    }
    return Echelon(pivots, [variables[f] for f in free])
