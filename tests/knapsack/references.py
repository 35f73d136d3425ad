"""Slow and plain answers that share no code with colred.knapsack."""

import heapq
import itertools
import math
import random
from fractions import Fraction


def frobenius_by_shortest_paths(weights):
    modulus = min(weights)
    least, queue = {}, [0]
    while len(least) < modulus:
        value = heapq.heappop(queue)
        if value % modulus not in least:
            least[value % modulus] = value
            for weight in weights:
                if (value + weight) % modulus not in least:
                    heapq.heappush(queue, value + weight)
    return max(least.values()) - modulus


def sums(a, u, most):
    """A bit set of the values up to `most` that ax takes on the integer points of the box."""
    reachable, mask = 1, (2 << most) - 1
    for weight, bound in zip(a, u, strict=True):
        left, count = most // weight if bound is None else bound, 1
        while left:
            count = min(count, left)
            reachable = (reachable | reachable << weight * count) & mask
            left, count = left - count, 2 * count
    return reachable


def knapsack_of(problem):
    """a, u, β1 and β2 of a generated knapsack."""
    (row,) = problem.rows
    return [a for _, a in row.terms], [v.upper for v in problem.variables], row.lower, row.upper


def is_feasible(problem):
    a, u, beta1, beta2 = knapsack_of(problem)
    return sums(a, u, beta2) >> (beta1 or 0) != 0


def vertices(p, level, u):
    """The corners of the box, and the points where px = level meets its edges."""
    for corner in itertools.product(*((0, bound) for bound in u)):
        yield corner
        for j, size in enumerate(p):
            value = corner[j] + Fraction(level - dot(p, corner), size)
            if 0 <= value <= u[j]:
                yield (*corner[:j], value, *corner[j + 1 :])


def dot(left, right):
    return sum(x * y for x, y in zip(left, right, strict=True))


def branch_and_bound_nodes(a, u, beta1, beta2, order):
    """The LP-feasible nodes on an infeasible knapsack, when each node fixes one variable."""

    def visit(used, free):
        most = sum(math.inf if u[j] is None else a[j] * u[j] for j in free)
        if used > beta2 or used + most < beta1:
            return 0
        j = order(free)
        rest = [i for i in free if i != j]
        values = range((beta2 // a[j] if u[j] is None else u[j]) + 1)
        return 1 + sum(visit(used + a[j] * value, rest) for value in values)

    return visit(0, list(range(len(a))))


def dichotomy_nodes(a, u, beta1, beta2, order):
    """The same for x_j <= v or x_j >= v + 1, on the fractional entry of a greedy LP solution."""

    def visit(lower, upper):
        missing = beta1 - dot(a, lower)
        if dot(a, lower) > beta2 or dot(a, upper) < beta1:
            return 0
        free = list(range(len(a)))
        while (room := a[j := order(free)] * (upper[j] - lower[j])) < missing:
            missing -= room
            free.remove(j)
        value = lower[j] + missing // a[j]
        down = visit(lower, [*upper[:j], value, *upper[j + 1 :]])
        return 1 + down + visit([*lower[:j], value + 1, *lower[j + 1 :]], upper)

    return visit([0] * len(a), [beta2 if bound is None else bound for bound in u])


def branching_orders(a):
    return {
        "first": min,
        "last": max,
        "heaviest": lambda free: max(free, key=a.__getitem__),
        "lightest": lambda free: min(free, key=a.__getitem__),
        "random": random.Random(0).choice,
    }


def small_pair(rng, n, p_most=4, r_most=5):
    """p and r that are not parallel."""
    while True:
        p = [rng.randint(1, p_most) for _ in range(n)]
        r = [rng.randint(-r_most, r_most) for _ in range(n)]
        if len(set(map(Fraction, r, p))) > 1:
            return p, r
