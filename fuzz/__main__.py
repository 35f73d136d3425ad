"""Runs each fuzz target in a process of its own, since libFuzzer ends the one that it is in."""

import argparse
import subprocess
import sys
from pathlib import Path

from fuzz.targets import TARGETS


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m fuzz", description="Fuzz colred's parsers.")
    parser.add_argument("targets", nargs="*", help=f"of {', '.join(TARGETS)}; all by default")
    parser.add_argument("--seconds", type=int, default=30, help="for each target")
    parser.add_argument("--folder", type=Path, default=Path("build/fuzz"), help="for the inputs")
    options = parser.parse_args()
    if unknown := set(options.targets) - TARGETS.keys():
        parser.error(f"no such target: {', '.join(sorted(unknown))}")
    failed = [
        name
        for name in options.targets or TARGETS
        if not _survives(name, options.seconds, options.folder)
    ]
    print(f"Faults in {', '.join(failed)}: see {options.folder}" if failed else "No faults found")
    return 1 if failed else 0


def _survives(name: str, seconds: int, folder: Path) -> bool:
    corpus = folder / name
    corpus.mkdir(parents=True, exist_ok=True)
    flags = [f"-max_total_time={seconds}", "-timeout=10", f"-artifact_prefix={folder / name}-"]
    command = [sys.executable, "-m", "fuzz.worker", name, str(corpus), *flags]
    return subprocess.run(command, check=False).returncode == 0


if __name__ == "__main__":
    sys.exit(main())
