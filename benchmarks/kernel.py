"""Measures the enumeration kernels on generated market split models, and prints Markdown.

Run `python -m benchmarks.kernel`. It takes two minutes on one idle core.
"""

import os
import time
from collections.abc import Iterator

from colred._native.widths import SUPPORTED_WIDTHS, WIDTH_VARIABLE
from colred.engines.enumerate import EnumerationSearch, prepare_enumeration
from colred.engines.search import Goal, Turn
from colred.knapsack.generators.market_split import market_split
from colred.model import Problem

SECONDS_PER_WIDTH = 3
PREDICTED_HITS = 40
# Rows, and the bound on the coefficients. Under 50 there are many solutions.
TRIAL_SHAPES = ((9, 50), (9, 100), (9, 200), (10, 50))


def node_times() -> Iterator[str]:
    problem = market_split(rows=8, bound=100).problem
    record = prepare_enumeration(problem, effort=0.6).to_record()
    yield "| vector width | million nodes a second | ns a node |\n|---|---|---|"
    for width in reversed(SUPPORTED_WIDTHS):
        os.environ[WIDTH_VARIABLE] = width
        search = EnumerationSearch.from_record(problem, record)
        began = time.perf_counter()
        nodes = search.run(search.root()[0], Turn(Goal.ALL, SECONDS_PER_WIDTH)).nodes
        rate = nodes / (time.perf_counter() - began)
        yield f"| {width} | {rate / 1e6:.1f} | {1e9 / rate:.0f} |"


def planted(rows: int, bound: int, seed: int) -> Problem:
    """A market split whose right-hand side comes from a point, so that it has a solution."""
    problem = market_split(rows=rows, bound=bound, seed=seed).problem
    n = len(problem.variables)
    matrix = [[dict(row.terms).get(j, 0) for j in range(n)] for row in problem.rows]
    sides = [sum(row[::2]) for row in matrix]
    return Problem.from_arrays(matrix, sides, sides, upper=1)


def success_rates() -> Iterator[str]:
    yield "| rows | coefficients under | trials | predicted successes | measured | seconds each |"
    yield "|---|---|---|---|---|---|"
    for rows, bound in TRIAL_SHAPES:
        trials, hits, predicted, seconds = 0, 0, 0.0, 0.0
        while predicted < PREDICTED_HITS:
            search = prepare_enumeration(planted(rows, bound, trials), effort=0.01).trials(trials)
            began = time.perf_counter()
            for number in range(10, 15):  # past the first trials, which are kept short
                outcome = search.run(f"{number},1", Turn(Goal.FIRST, 0))
                hits, predicted = hits + len(outcome.points), predicted + outcome.expected_hits
            trials, seconds = trials + 5, seconds + time.perf_counter() - began
        yield f"| {rows} | {bound} | {trials} | {predicted:.0f} | {hits} | {seconds / hits:.2f} |"


if __name__ == "__main__":
    for table in (node_times, success_rates):
        for line in table():
            print(line, flush=True)
        print()
