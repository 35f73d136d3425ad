"""The study's four families of bounded knapsacks."""

from dataclasses import replace

from colred.knapsack.generators.instance import Decomposition, Instance
from colred.knapsack.generators.pairs import PairSource
from colred.knapsack.generators.recipes import recipe1
from colred.model import Problem
from colred.model.arguments import BoundsLike, upper_bounds

_MOST_TABLE_STEPS = 2_000_000


def bounded_family(
    variant: str,
    source: PairSource,
    *,
    u: BoundsLike = 1,
    k: int | None = None,
    M: int = 10_000,
    sides: str = "widest",
) -> Instance:
    """DKP-INFEAS, DKP-OPT, DKP-FEAS-MAX or DKP-INFEAS-MIN, as `variant` says."""
    p, r = source.pair()
    base = recipe1(PairSource(p=p, r=r), u=u, k=len(p) // 2 if k is None else k, M=M, sides=sides)
    if variant == "infeas":
        return base
    chosen = base.parameters
    data, level = Decomposition(p, r, chosen["M"], upper_bounds(chosen["u"], len(p))), chosen["k"]
    beta_a = _optimum(data, level)
    if variant == "opt":
        made = data.instance(None, chosen["beta2"], feasible=True)
    elif variant == "feas-max":
        made = data.instance(beta_a, beta_a, feasible=True)
    else:
        widest = recipe1(PairSource(p=p, r=r), u=data.u, k=level, M=data.M, sides="widest")
        proven = beta_a + 1 >= widest.parameters["beta1"]
        made = data.instance(beta_a + 1, beta_a + 1, feasible=False, k=level if proven else None)
    return replace(made, parameters={**made.parameters, "k": level, "beta_a": beta_a})


def _optimum(data: Decomposition, k: int) -> int:
    """β_a. The split makes ax <= β2 and px <= k the same condition on integer points."""
    bundles = []
    for weight, size, bound in zip(data.a, data.p, data.u, strict=True):
        left, count = k // size if bound is None else min(bound, k // size), 1
        while left:
            count = min(count, left)
            bundles.append((weight * count, size * count))
            left, count = left - count, 2 * count
    if (len(bundles) + 1) * k > _MOST_TABLE_STEPS:
        return _optimum_by_search(data, k)
    best = [0] * (k + 1)
    for weight, size in bundles:
        best[size:] = map(max, best[size:], [value + weight for value in best[:-size]])
    return best[k]


def _optimum_by_search(data: Decomposition, k: int) -> int:
    from colred.solving import solve

    problem = Problem.from_arrays([data.p], None, k, upper=data.u, objective=data.a, maximize=True)
    optimum = solve(problem).objective
    assert isinstance(optimum, int)
    return optimum
