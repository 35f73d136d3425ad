"""Time and peak memory of reading large models, beside highspy: `python -m benchmarks.reading`."""

import argparse
import random
import statistics
import sys
import tempfile
from pathlib import Path

from benchmarks.stopwatch import time_commands

_SUFFIXES = {"LP": "lp", "MPS": "mps", "matrix": "dat"}
_SPARSE_ROW, _DENSE_ROW = 10, 1000
_LIMIT = 600
_READ = "import sys, colred; print(sum(len(row.terms) for row in colred.read(sys.argv[1]).rows))"
_READ_BY_HIGHS = (
    "import sys, highspy; h = highspy.Highs(); h.silent(); h.readModel(sys.argv[1]); "
    "print(h.getNumNz())"
)


def write_model(path: Path, nonzeros: int) -> None:
    """Random coefficients below 10^6. LP and MPS are square and sparse; a matrix file is dense."""
    rng = random.Random(0)
    if path.suffix == ".dat":
        height = nonzeros // _DENSE_ROW
        rows = (rng.choices(range(1, 10**6), k=_DENSE_ROW + 1) for _ in range(height))
        lines = [f"{height} {_DENSE_ROW}", *(" ".join(map(str, row)) for row in rows)]
        path.write_text("\n".join(lines) + "\n")
        return
    import colred

    def row(name: str) -> colred.Row:
        terms = [(j, rng.randrange(1, 10**6)) for j in rng.sample(range(size), _SPARSE_ROW)]
        return colred.Row(name, tuple(terms), upper=rng.randrange(10**7))

    size = nonzeros // _SPARSE_ROW
    variables = tuple(colred.Variable(f"x{j}", 0, 10) for j in range(size))
    colred.write(colred.Problem(variables, tuple(row(f"c{i}") for i in range(size))), path)


def measure(path: Path, nonzeros: int, repeats: int, script: str = _READ) -> tuple[float, float]:
    """The median seconds and the peak megabytes of a whole process that reads `path`."""
    command = [sys.executable, "-c", script, str(path)]
    timings = [time_commands([command], _LIMIT, path.parent) for _ in range(repeats)]
    for timing in timings:
        if timing.stdout.strip() != str(nonzeros):
            raise SystemExit(f"{path.name} was not read whole: {timing.stdout}{timing.stderr}")
    return statistics.median(t.seconds for t in timings), max(t.peak_mb for t in timings)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.reading", description=__doc__)
    parser.add_argument(
        "--powers",
        type=int,
        nargs="+",
        choices=range(3, 7),
        default=[5, 6],
        help="sizes, as powers of ten nonzeros (default: 5 6)",
    )
    parser.add_argument("--repeats", type=int, choices=range(1, 10), default=3)
    options = parser.parse_args()
    print("| format | nonzeros | file, MB | seconds | peak MB | highspy, seconds |")
    print("|---" * 6 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for name, suffix in _SUFFIXES.items():
            for nonzeros in (10**power for power in options.powers):
                write_model(path := Path(folder, f"model.{suffix}"), nonzeros)
                seconds, peak = measure(path, nonzeros, options.repeats)
                size = path.stat().st_size / 1e6
                figures = f"{nonzeros:,} | {size:.1f} | {seconds:.2f} | {peak:.0f}"
                peer = ""
                if suffix != "dat":
                    peer = f"{measure(path, nonzeros, options.repeats, _READ_BY_HIGHS)[0]:.2f}"
                print(f"| {name} | {figures} | {peer} |", flush=True)


if __name__ == "__main__":
    main()
