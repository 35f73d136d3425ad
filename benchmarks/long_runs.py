"""Measures long runs, and prints Markdown. Run `python -m benchmarks.long_runs --help`.

It takes a few minutes, and needs two idle cores and the extra `cluster`.
"""

import argparse
import json
import logging
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import colred
from benchmarks import simulation
from colred.knapsack.generators.market_split import market_split


def count(model: Path, *options: str) -> list[str]:
    return [sys.executable, "-m", "colred", "solve", str(model), "--count", "--json", *options]


def measure(command: list[str]) -> tuple[float, dict[str, Any]]:
    """The wall time of a whole command, and its answer."""
    began = time.perf_counter()
    done = subprocess.run([*command, "--quiet"], stdout=subprocess.PIPE, check=True)
    return time.perf_counter() - began, json.loads(done.stdout)


def compare(model: Path, address: str, repeats: int) -> Iterator[str]:
    saved = model.with_suffix(".checkpoint")
    setups = {
        "One thread": ["--threads", "1"],
        "Two threads": ["--threads", "2"],
        "Two threads and a checkpoint": ["--threads", "2", "--checkpoint", str(saved)],
        "Two one-thread workers": ["--cluster", address],
    }
    times: dict[str, list[float]] = {name: [] for name in setups}
    counts = set()
    for _ in range(repeats):
        for name, options in setups.items():
            seconds, answer = measure(count(model, *options))
            times[name].append(seconds)
            counts.add(answer["count"])
            saved.unlink(missing_ok=True)
    if len(counts) != 1:
        raise SystemExit(f"the counts differ: {counts}")
    yield f"| count, best of {repeats} | seconds | against two threads |\n|---|---|---|"
    for name, seconds in times.items():
        yield f"| {name} | {min(seconds):.1f} | {min(seconds) / min(times['Two threads']):.3f} |"


def kill(model: Path, kills: int, longest: float) -> Iterator[str]:
    """Work is lost from the last save to the kill, and so is the start of the next run."""
    saved, rng, ages = model.with_suffix(".checkpoint"), random.Random(0), []
    command = count(model, "--threads", "2", "--checkpoint", str(saved), "--quiet")
    counts = set()
    while len(ages) < kills:
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            try:
                answer = process.communicate(timeout=rng.uniform(longest / 4, longest))[0]
            except subprocess.TimeoutExpired:
                process.kill()
                if saved.exists():
                    ages.append(time.time() - saved.stat().st_mtime)
            else:
                counts.add(json.loads(answer)["count"])
                saved.unlink()
    counts.add(measure(command[:-1])[1]["count"])
    restart = measure(command[:-1])[0]
    saved.unlink()
    yield (
        f"Over {kills} kills the last save was {statistics.mean(ages):.2f} s old on average and "
        f"{max(ages):.2f} s at most. A restart took {restart:.2f} s. Counts: {sorted(counts)}."
    )


def time_left(rows: int, bound: int, seeds: int) -> Iterator[str]:
    yield "| seed | count | estimate after a tenth | true time | ratio |\n|---|---|---|---|---|"
    for seed in range(seeds):
        seen: list[colred.Progress] = []
        problem = market_split(rows=rows, bound=bound, seed=seed).problem
        result = colred.solve(problem, count=True, threads=2, progress=seen.append)
        known = (p for p in seen if p.nodes >= result.nodes / 10 and p.seconds_left is not None)
        if (tenth := next(known, None)) is None:
            yield f"| {seed} | {result.count} | none: the run was too short | | |"
            continue
        guess, left = tenth.seconds_left, result.seconds - tenth.seconds
        yield f"| {seed} | {result.count} | {guess:.1f} s | {left:.1f} s | {guess / left:.2f} |"


def report(options: argparse.Namespace, folder: Path) -> Iterator[str]:
    from distributed import LocalCluster

    model, shape = folder / "market.lp", {"rows": options.rows, "bound": options.bound}
    colred.write(market_split(n=options.columns, **shape).problem, model)
    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(folder),
        silence_logs=logging.CRITICAL,
    ) as cluster:
        if "speed" in options.parts:
            yield "\n### Threads, workers and checkpoints\n"
            yield from compare(model, cluster.scheduler_address, options.repeats)
        if "simulation" in options.parts:
            yield f"\n### A count with {options.simulated_rows} rows, simulated\n"
            problem = market_split(rows=options.simulated_rows, bound=options.bound).problem
            yield from simulation.report(problem, cluster.scheduler_address)
    if "kills" in options.parts:
        yield "\n### Kills\n"
        yield from kill(model, options.kills, options.kill_within)
    if "estimate" in options.parts:
        yield "\n### The time left\n"
        yield from time_left(options.rows, options.bound, options.seeds)


def main() -> None:
    parts = ["speed", "simulation", "kills", "estimate"]
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    add = parser.add_argument
    add("--parts", nargs="+", choices=parts, default=parts, help="what to measure")
    add("--rows", type=int, default=8, help="rows of the generated market split models")
    add("--columns", type=int, default=73, help="columns of the one that is timed and killed")
    add("--bound", type=int, default=100, help="their coefficients are less than this")
    add("--repeats", type=int, default=1, help="runs of each timed command")
    add("--kills", type=int, default=20, help="kills in all")
    add("--kill-within", type=float, default=4, help="the longest life of a run, in seconds")
    add("--seeds", type=int, default=3, help="models on which the time left is judged")
    add("--simulated-rows", type=int, default=11, help="rows of the simulated count")
    options = parser.parse_args()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with tempfile.TemporaryDirectory() as folder:
        for line in report(options, Path(folder)):
            print(line, flush=True)


if __name__ == "__main__":
    main()
