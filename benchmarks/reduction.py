"""BKZ against fpylll, to the same quality of basis.

fpylll sets the target, by 8 tours of BKZ 2.0 at a fixed block size. colred is timed at the
smallest even block size whose basis is as good. Quality is the slope of the logarithms of the
Gram-Schmidt lengths, fitted by least squares: the flatter, the better.
"""

import json
import random
import sys
from functools import cache
from pathlib import Path

from benchmarks.stopwatch import time_commands
from benchmarks.tasks import Contender, Outcome, Setup, Task, failure

BLOCK_SIZE = 40
_LADDER = range(BLOCK_SIZE - 10, BLOCK_SIZE + 21, 2)
_SCRIPT = str(Path(__file__).parent / "peers" / "bkz.py")


def write_lattice(path: Path, dimension: int) -> None:
    """An LLL-reduced basis of a random q-ary lattice, with half its dimensions modulo q."""
    from flint import fmpz_mat

    rng, q, half = random.Random(dimension), 4093, dimension // 2
    rows = [[0] * dimension for _ in range(dimension)]
    for i, row in enumerate(rows):
        row[i] = q if i < half else 1
        if i >= half:
            row[:half] = [rng.randrange(q) for _ in range(half)]
    path.write_text(json.dumps([list(map(int, row)) for row in fmpz_mat(rows).lll().tolist()]))


def run_reduction(task: Task, contender: Contender, setup: Setup, folder: Path) -> Outcome:
    peer, target = _run_fpylll(task, setup, folder)
    if contender.solver == "fpylll":
        return peer
    if peer.verdict != "right":
        return peer._replace(verdict="error", note="fpylll set no target")
    for block_size in _LADDER:
        outcome, reached = _reduce(task, "colred", [str(block_size)], setup, folder)
        if outcome.verdict != "right" or reached >= target:
            return outcome
    return outcome._replace(verdict="error", note=f"no block size reached the slope {target:.5f}")


@cache
def _run_fpylll(task: Task, setup: Setup, folder: Path) -> tuple[Outcome, float]:
    return _reduce(task, "fpylll", [str(BLOCK_SIZE), setup.fplll_strategies], setup, folder)


def _reduce(
    task: Task, solver: str, arguments: list[str], setup: Setup, folder: Path
) -> tuple[Outcome, float]:
    command = [sys.executable, _SCRIPT, solver, str(task.path), *arguments]
    timing = time_commands([command], setup.limit, folder)
    if failed := failure(timing):
        return failed, 0.0
    basis = json.loads(timing.stdout)
    if not same_lattice(json.loads(task.path.read_text()), basis):
        return Outcome(timing, "wrong", note="the basis spans another lattice"), 0.0
    reached = slope(basis)
    return Outcome(timing, "right", f"slope {reached:.5f}", f"block size {arguments[0]}"), reached


def same_lattice(one: list[list[int]], other: list[list[int]]) -> bool:
    from flint import fmpz_mat

    transform, denominator = (fmpz_mat(other) * fmpz_mat(one).inv()).numer_denom()
    return denominator == 1 and abs(transform.det()) == 1


def slope(vectors: list[list[int]]) -> float:
    import numpy as np

    lengths = np.abs(np.diag(np.linalg.qr(np.array(vectors, dtype=float).T, mode="r")))
    return float(np.polyfit(np.arange(len(lengths)), np.log(lengths), 1)[0])
