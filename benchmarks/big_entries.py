"""Lattices with huge entries against fpylll: LLL alone, and models made of congruences."""

import json
import math
import random
import sys
from collections import Counter
from pathlib import Path

from benchmarks.judge import load
from benchmarks.stopwatch import time_commands
from benchmarks.tasks import Contender, Outcome, Setup, Task, failure
from colred.model import Problem

Vectors = list[list[int]]

_SCRIPT = str(Path(__file__).parent / "peers" / "lll.py")
_PRIME = 2**61 - 1
# The weight of an equation in an embedding, against that of a bound.
_EQUATION_WEIGHT = 2**10


def q_ary(dimension: int, bits: int) -> Vectors:
    """Half of the coordinates are random forms in the others, modulo a number of that size."""
    rng, half = random.Random(dimension + bits), dimension // 2
    q = rng.getrandbits(bits) | 1 << bits - 1
    rows = [[0] * dimension for _ in range(dimension)]
    for i, row in enumerate(rows):
        row[i] = q if i < half else 1
        if i >= half:
            row[:half] = [rng.randrange(q) for _ in range(half)]
    return rows


def knapsack(dimension: int, bits: int) -> Vectors:
    """A column of random weights beside the identity."""
    rng = random.Random(dimension + bits)
    units = ([int(i == j) for j in range(dimension)] for i in range(dimension))
    return [[rng.getrandbits(bits), *unit] for unit in units]


def write_vectors(path: Path, vectors: Vectors) -> None:
    path.write_text(json.dumps([list(map(hex, row)) for row in vectors]))


def _from_hex(rows: list[list[str]]) -> Vectors:
    return [[int(entry, 16) for entry in row] for row in rows]


def run_lll(task: Task, contender: Contender, setup: Setup, folder: Path) -> Outcome:
    """Only the call is timed, as a small lattice takes less time than the start-up."""
    command = [sys.executable, _SCRIPT, contender.solver, str(task.path)]
    timing = time_commands([command], setup.limit, folder)
    if failed := failure(timing):
        return failed
    seconds, rows = json.loads(timing.stdout)
    given, basis = _from_hex(json.loads(task.path.read_text())), _from_hex(rows)
    timing = timing._replace(seconds=seconds)
    if not all(holds(given, v) for v in basis) or _volume(given) != _volume(basis):
        return Outcome(timing, "wrong", note="the basis spans another lattice")
    quality = f"slope {_slope(basis):.4f}"
    return Outcome(timing, "right", quality, quality)


def holds(triangle: Vectors, vector: list[int]) -> bool:
    """Whether a vector is in the lattice of rows that each end later than the one before."""
    for row in reversed(triangle):
        last = max(j for j, entry in enumerate(row) if entry)
        factor = vector[last] // row[last]
        vector = [a - factor * b if b else a for a, b in zip(vector, row, strict=True)]
    return not any(vector)


def _volume(vectors: Vectors) -> int:
    """Its square, modulo a prime."""
    from flint import nmod_mat

    matrix = nmod_mat([[entry % _PRIME for entry in row] for row in vectors], _PRIME)
    return int((matrix * matrix.transpose()).det())


def _slope(basis: Vectors) -> float:
    from benchmarks.reduction import slope

    shift = max(0, max(abs(entry) for row in basis for entry in row).bit_length() - 200)
    return slope([[entry >> shift for entry in row] for row in basis])


def run_embedding(task: Task, contender: Contender, setup: Setup, folder: Path) -> Outcome:
    """fpylll gets the lattice ready made, and need not turn its vector into a solution."""
    lattice = embedding(load(task))
    write_vectors(path := folder / "embedding.json", lattice)
    command = [sys.executable, _SCRIPT, "embedding", str(path), str(setup.fplll_strategies)]
    timing = time_commands([command], setup.limit, folder)
    if failed := failure(timing):
        return failed
    found = _from_hex(json.loads(timing.stdout)[1])
    if not (found and holds(lattice, found[0])):
        return Outcome(timing, "error", note="it ended without a point")
    return Outcome(timing, "right", "feasible")


def embedding(problem: Problem) -> Vectors:
    """Kannan's, for equations a x - e - q k = b with a free k, where e or k may be missing.

    Its coordinates are each row's e, and each x that does not range over all residues. They are
    centred, and scaled so that a solution's are at most the last one in size.
    """
    from flint import fmpz_mat

    variables, rows = problem.variables, [dict(row.terms) for row in problem.rows]
    uses = Counter(j for row in rows for j in row)
    free = [j for j, v in enumerate(variables) if v.lower is None]
    modulus = min((abs(row[j]) for row in rows for j in free if j in row), default=math.inf)
    errors = [next((j for j in row if uses[j] == 1 and row[j] == -1), None) for row in rows]
    others = [j for j in range(len(variables)) if j not in errors]
    ranges = {j: (v.lower, v.upper) for j, v in enumerate(variables) if j not in free}
    kept = [j for j in others if j in ranges and ranges[j][1] - ranges[j][0] + 1 < modulus]
    sides = [
        [row.lower + end for end in ranges.get(e, (0, 0))]
        for row, e in zip(problem.rows, errors, strict=True)
    ] + [ranges[j] for j in kept]
    generators = [[row.get(j, 0) for row in rows] + [int(j == k) for k in kept] for j in others]
    # Hermite's form, mirrored so that the multiples of q come first.
    echelon = fmpz_mat([vector[::-1] for vector in generators]).hnf().tolist()
    basis = [[int(entry) for entry in row[::-1]] for row in echelon[::-1] if any(row)]
    unit = max(upper - lower for lower, upper in sides)
    scales = [
        unit // (upper - lower) if upper > lower else unit * _EQUATION_WEIGHT
        for lower, upper in sides
    ]
    scaled = [[2 * a * scale for a, scale in zip(row, scales, strict=True)] for row in basis]
    center = [sum(ends) * scale for ends, scale in zip(sides, scales, strict=True)]
    return [*([*row, 0] for row in scaled), [*center, unit]]
