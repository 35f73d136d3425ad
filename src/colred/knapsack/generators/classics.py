"""The named hard knapsacks, each as an output of a recipe."""

from collections.abc import Sequence
from dataclasses import replace

from colred.knapsack.generators.instance import Instance
from colred.knapsack.generators.pairs import MOST_VARIABLES, PairSource
from colred.knapsack.generators.recipes import recipe1, recipe2
from colred.model.arguments import require, whole

# Todd's weights have n bits each, so his file grows with the square of n.
_MOST_TODD_VARIABLES = 10_001
_MOST_EXPONENT = 1000


def jeroslow(*, n: int = 101) -> Instance:
    """2(x_1 + ... + x_n) = n over binary x, for odd n."""
    return _half_the_total([0] * _odd(n, MOST_VARIABLES), 2)


def todd(*, n: int = 41) -> Instance:
    """Weights 2^(n+ℓ+1) + 2^(ℓ+i) + 1 with ℓ = floor(log2 2n), for odd n."""
    n = _odd(n, _MOST_TODD_VARIABLES)
    ell = n.bit_length()
    return _half_the_total([(1 << ell + i) + 1 for i in range(1, n + 1)], 1 << n + ell + 1)


def avis(*, n: int = 61) -> Instance:
    """Weights n(n+1) + i, for odd n."""
    n = _odd(n, MOST_VARIABLES)
    return _half_the_total(range(1, n + 1), n * (n + 1))


def reverse_avis(*, n: int = 60) -> Instance:
    """Weights i(n/2 + 2) + 1, for n divisible by 4."""
    n = whole("n", n, 4, MOST_VARIABLES)
    require(n % 4 == 0, "that n is divisible by 4", n=n)
    k, M = n * (n + 1) // 4, n // 2 + 2
    source = PairSource(p=range(1, n + 1), r=[1] * n)
    return recipe1(source, k=k, M=M, beta=3 * n // 4 + k * M + 1)


def superexponential(*, n: int = 10, t: int = 3) -> Instance:
    """Weights n^(t+1) + i, on which ordinary branching takes n^((n-1)(t-1)) nodes."""
    n, t = whole("n", n, 2, MOST_VARIABLES), whole("t", t, 2, _MOST_EXPONENT)
    k, M = n**t, n ** (t + 1)
    made = recipe2(PairSource(p=[1] * n, r=range(1, n + 1)), k=k, M=M, beta=(k + 1) * M + 1)
    return replace(made, parameters={**made.parameters, "t": t})


def _odd(n: int, most: int) -> int:
    n = whole("n", n, 1, most)
    require(n % 2 == 1, "that n is odd", n=n)
    return n


def _half_the_total(r: Sequence[int], M: int) -> Instance:
    n = len(r)
    return recipe1(PairSource(p=[1] * n, r=r), k=n // 2, M=M, beta=(n * M + sum(r)) // 2)
