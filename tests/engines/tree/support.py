"""Drives a tree search, and knows the answers to small mixed problems without it."""

import itertools
import random
from fractions import Fraction

from colred.engines.search import Goal, Turn
from colred.engines.tree import Preparation, race
from colred.engines.tree import search as search_module
from colred.engines.tree.bases import NoIntegerPointError, Options
from colred.engines.tree.rivals import Rivals
from colred.model import Problem, Status, require_solution
from colred.model.problem import dense, evaluate
from colred.model.stop import never
from tests.lp.oracle import eliminate, is_recession_direction


def prepare_tree(problem, goal, *, method="auto", reduction="auto", seed=0, stop=never):
    preparation = Preparation(problem, goal, method=method, reduction=reduction, seed=seed)
    while (search := preparation.step(never, stop)) is None:
        pass
    return search


def skip_the_race(monkeypatch):
    """Leave the whole search to the units, as the race would settle a small problem."""
    monkeypatch.setattr(race.Race, "is_decided", property(lambda self: bool(self.entrants)))
    monkeypatch.setattr(search_module, "_RIVAL_SHARE", 0)


def finished(steps):
    """What a generator returns."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def all_trees(problem, cutoff=None, method="auto"):
    """Every tree that a race may choose; none if building shows that there is no point."""
    rivals = Rivals(problem, Options(method, "auto", 0))
    rivals.cutoff = cutoff
    try:
        while rivals.waiting:
            finished(rivals.build_next())
    except NoIntegerPointError:
        return []
    for tree in rivals.trees.values():
        tree.prepare(tree.formulation.limit_for(None), never)
    return list(rivals.trees.values())


def run_all(problem, search, goal, seconds=10):
    """The checked points in the order found, the ray, and the number of nodes."""
    units, points, nodes = list(search.root())[::-1], [], 0
    while units and not (goal is Goal.FIRST and points):
        cutoff = problem.objective_value(points[-1]) if points and goal is Goal.BEST else None
        outcome = search.run(units.pop(), Turn(goal, seconds, cutoff=cutoff))
        for point in outcome.points:
            require_solution(problem, point)
        points, nodes = points + list(outcome.points), nodes + outcome.nodes
        if outcome.ray is not None:
            return points, outcome.ray, nodes
        units += [part for unit in outcome.rest[::-1] for part in search.split(unit)]
    return points, None, nodes


def answer(problem, **options):
    """The status and the optimum, where a constant objective counts as optimal."""
    points, ray, _ = run_all(problem, prepare_tree(problem, Goal.BEST, **options), Goal.BEST)
    if ray is not None:
        assert is_recession_direction(problem, ray)
        assert evaluate(problem.objective, ray) * (1 if problem.maximize else -1) > 0
        assert points
        return Status.UNBOUNDED, None
    if not points:
        return Status.INFEASIBLE, None
    return Status.OPTIMAL, problem.objective_value(points[-1])


def mixed_oracle(problem):
    """Brute force over the integer variables, which must be bounded, and elimination."""
    integers = {j: v for j, v in enumerate(problem.variables) if v.integer}
    grid = itertools.product(*(range(v.lower, v.upper + 1) for v in integers.values()))
    answers = [eliminate(problem, dict(zip(integers, values, strict=True))) for values in grid]
    if (Status.UNBOUNDED, None) in answers:
        return Status.UNBOUNDED, None
    values = [value for status, value in answers if status is Status.OPTIMAL]
    if not values:
        return Status.INFEASIBLE, None
    return Status.OPTIMAL, (max if problem.maximize else min)(values)


def random_mixed(seed):
    """Bounded integer variables beside continuous ones that need not be."""
    rng = random.Random(seed)
    integer = [True] * rng.randint(0, 3) + [False] * rng.randint(0, 2) or [True]
    rng.shuffle(integer)
    lower = [rng.randint(-2, 0) if whole else rng.choice([None, 0, -1]) for whole in integer]
    upper = [
        rng.randint(0, 2) if whole else rng.choice([None, Fraction(7, 3)]) for whole in integer
    ]
    matrix, sides = [], []
    for _ in range(rng.randint(1, 3)):
        size = rng.choice([2, 9, 9, 1000, 10**12, 10**30])
        matrix.append([rng.choice([0, 1, 1, 1]) * rng.randint(-size, size) for _ in integer])
        low = sum(a * Fraction(rng.randint(-1, 2), rng.choice([1, 1, 2])) for a in matrix[-1])
        sides.append(rng.choice([(low, low), (low, low + size), (low, None), (None, low)]))
    costs = [rng.choice([0, 1, 1, Fraction(1, 10)]) * rng.randint(-9, 9) for _ in integer]
    return Problem.from_arrays(
        matrix,
        *zip(*sides, strict=True),
        lower=lower,
        upper=upper,
        integer=integer,
        objective=costs,
        offset=rng.randint(-2, 2),
        maximize=rng.random() < 0.5,
    )


def unbounded_twin(problem, seed):
    """A problem with the same answer, whose integer variables have no bounds.

    It gains a variable that is in nothing and one that need only be large, and then its integer
    variables are mixed by a unimodular matrix, with shears of the continuous ones.
    """
    rng, n = random.Random(seed), len(problem.variables) + 2
    integer = [v.integer for v in problem.variables] + [True, True]
    rows = [(dense(row.terms, n), row.lower, row.upper) for row in problem.rows]
    rows += [(dense(((j, 1),), n), v.lower, v.upper) for j, v in enumerate(problem.variables)]
    rows.append(([rng.randint(-5, 5) for _ in range(n - 2)] + [0, 3], 7, None))
    costs = dense(problem.objective, n)
    for _ in range(8):
        source, target = rng.sample(range(n), 2)
        if integer[target]:
            factor = rng.randint(-3, 3) * (1 if integer[source] else Fraction(1, 2))
            for row in [costs, *(row for row, _, _ in rows)]:
                row[target] += factor * row[source]
    return Problem.from_arrays(
        *zip(*rows, strict=True),
        lower=None,
        integer=integer,
        objective=costs,
        offset=problem.offset,
        maximize=problem.maximize,
    )


def random_dense(seed, mixed=False):
    """Large enough for cuts and long branches; some rows hide a backbone of 30 digits."""
    rng = random.Random(seed)
    n = rng.randint(3, 4) if mixed else rng.randint(5, 7)
    matrix, sides, planted = [], [], [rng.randint(-1, 2) for _ in range(n)]
    for _ in range(rng.randint(2, 3)):
        large = rng.choice([0, 0, 0, 10**4, 10**30])
        matrix.append([large * rng.randint(1, 3) + rng.randint(-9, 19) for _ in range(n)])
        level = sum(a * x for a, x in zip(matrix[-1], planted, strict=True))
        low, high = level - rng.randint(0, 9), level + rng.randint(0, 9)
        sides.append(rng.choice([(low, high), (low, None), (None, high), (level, level)]))
    return Problem.from_arrays(
        matrix,
        *zip(*sides, strict=True),
        lower=-1,
        upper=2,
        integer=[not mixed or j > 0 for j in range(n)],
        objective=[rng.randint(-20, 20) for _ in range(n)],
        maximize=rng.random() < 0.5,
    )


def knapsack(seed, n=12, digits=3):
    """A packing problem that takes some branching, and its optimum by enumeration of sums."""
    rng = random.Random(seed)
    weights = [rng.randint(10 ** (digits - 1), 10**digits) for _ in range(n)]
    values = [weight + rng.randint(0, weight // 10) for weight in weights]
    capacity, sums = sum(weights) // 2, [(0, 0)]
    for weight, value in zip(weights, values, strict=True):
        sums += [(w + weight, v + value) for w, v in sums if w + weight <= capacity]
    problem = Problem.from_arrays(
        [weights], None, capacity, upper=1, objective=values, maximize=True
    )
    return problem, max(value for _, value in sums)


def dense_integer(seed, n):
    """General integers under dense rows, with costs that the rows nearly add up to."""
    rng = random.Random(seed)
    matrix = [[rng.randint(0, 999) for _ in range(n)] for _ in range(2 * n // 3)]
    return Problem.from_arrays(
        matrix,
        None,
        [3 * sum(row) + rng.randint(0, 999) for row in matrix],
        objective=[sum(column) + rng.randint(0, 99) for column in zip(*matrix, strict=True)],
        maximize=True,
    )
