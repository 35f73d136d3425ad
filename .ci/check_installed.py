"""Checks an installed colred: its files, its commands and both engines.

usage: python check_installed.py EXAMPLES
"""

import importlib
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import colred


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def main(examples: Path, scratch: Path) -> None:
    package = Path(colred.__file__).parent
    assert package.is_relative_to(sys.prefix), f"colred was imported from {package}"
    assert (package / "py.typed").exists()
    stubs = list(package.glob("_native/*.pyi"))
    assert stubs
    for stub in stubs:
        importlib.import_module(f"colred._native.{stub.stem}")
    assert colred.__version__ in run(sys.executable, "-m", "colred", "--version")

    command, evidence = Path(sys.executable).with_name("colred"), scratch / "evidence"
    for model, options, status in [
        ("knapsack.lp", ["--engine", "tree", "--certificate"], "infeasible"),
        ("market-split.dat", ["--engine", "enumerate", "-o"], "feasible"),
    ]:
        result = json.loads(run(command, "solve", examples / model, "--json", *options, evidence))
        assert result["status"] == status, result
        run(command, "verify", examples / model, evidence)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]), Path(folder))
