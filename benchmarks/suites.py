"""The named suites: their instances, their peers and their time limits."""

import csv
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

from benchmarks.big_entries import knapsack, q_ary, write_vectors
from benchmarks.reduction import write_lattice
from benchmarks.solvers import MIP_SOLVERS
from benchmarks.tasks import Task

Source = Callable[[Path | None, Path], Iterator[Task]]
"""Gives the tasks, from the folder of outside instances and a folder for generated ones."""


@dataclass(frozen=True)
class Suite:
    title: str
    source: Source
    peers: tuple[str, ...]
    limit: float


def _listed(pattern: str, kind: str = "solve") -> Source:
    """The lines of expected.tsv whose file matches a regular expression."""

    def tasks(instances: Path | None, _: Path) -> Iterator[Task]:
        if instances is None:
            raise SystemExit("this suite needs outside instances: give --instances FOLDER")
        with open(instances / "expected.tsv", newline="") as stream:
            for line in csv.DictReader(stream, delimiter="\t", restval=""):
                if re.match(pattern, line["file"]):
                    path = instances / line["file"]
                    known = line["status"], line["objective"], line["solutions"]
                    yield Task(path.name.partition(".")[0], kind, path, *known)

    return tasks


def _field(instances: Path | None, _: Path) -> Iterator[Task]:
    """The folder `field`, which lies beside that of the instances."""
    if instances is None:
        raise SystemExit("this suite needs outside instances: give --instances FOLDER")
    folder = instances.parent / "field"
    with open(folder / "expected.tsv", newline="") as stream:
        for line in csv.DictReader(stream, delimiter="\t", restval=""):
            name, path = line["file"].partition(".")[0], folder / line["file"]
            if line["task"] == "count":
                yield Task(name, "count", path, line["status"], count=line["value"])
            else:
                yield Task(name, "solve", path, line["status"], line["value"])


def _field_part(name: str) -> Source:
    def tasks(instances: Path | None, folder: Path) -> Iterator[Task]:
        return (task for task in _field(instances, folder) if task.path.parent.name == name)

    return tasks


def _design_count(instances: Path | None, folder: Path) -> Iterator[Task]:
    """Without the line FREERHS, which solvediophant obeys and colred ignores."""
    source = next(_field_part("designs")(instances, folder)).path.with_name("KM_PGGL_2_32_t7_k8.in")
    (path := folder / source.name).write_text(source.read_text().replace("FREERHS", ""))
    yield Task(path.stem, "count", path, "feasible", count="4996426")


def _knapsacks(families: list[str], exponents: list[int], kind: str = "solve") -> Source:
    """The study's knapsacks with n = 50. Their optima come from dynamic programming."""

    def tasks(_: Path | None, folder: Path) -> Iterator[Task]:
        from colred.knapsack import generate

        for family, u, exponent in product(families, (1, 10), exponents):
            instance = generate(family, n=50, M=10**exponent, u=u, seed=1)
            name = f"{family}-u{u}-M1e{exponent}"
            instance.write(path := folder / f"{name}.lp")
            task = Task(name, kind, path, "feasible" if instance.feasible else "infeasible")
            if family == "dkp-opt":
                task = replace(task, status="optimal", objective=str(instance.parameters["beta_a"]))
            yield task

    return tasks


def _lattices(_: Path | None, folder: Path) -> Iterator[Task]:
    for dimension in range(70, 121, 10):
        write_lattice(path := folder / f"q-ary-{dimension}.json", dimension)
        yield Task(path.stem, "bkz", path)


def _big_lattices(_: Path | None, folder: Path) -> Iterator[Task]:
    for dimension, bits, build in product((40, 100, 200), (256, 2048, 8192), (knapsack, q_ary)):
        path = folder / f"{build.__name__}-{dimension}-{bits}.json"
        write_vectors(path, build(dimension, bits))
        yield Task(path.stem, "basis", path)


def _trivial(_: Path | None, folder: Path) -> Iterator[Task]:
    path = folder / "trivial.lp"
    path.write_text("Maximize\n obj: x + y\nSubject To\n c: 2 x + 3 y <= 7\nGeneral\n x y\nEnd\n")
    yield Task("trivial", "solve", path, "optimal", "3")


def _split(pattern: str, kind: str = "solve") -> Source:
    return _listed(f"market-split/ms_{pattern}", kind)


_LATTICE = ("solvediophant",)
_FAMILIES = ["dkp-infeas", "dkp-feas-max", "dkp-opt"]

SUITES = {
    "field": Suite("Small hard models of six communities", _field, ("highs", "scip", "cpsat"), 10),
    "first-9": Suite(
        "First solution, 9 rows, coefficients under 100 and 200", _split("09_[12]00"), _LATTICE, 600
    ),
    "first-10": Suite(
        "First solution, 10 rows, coefficients under 100 and 200",
        _split("10_[12]00"),
        _LATTICE,
        3600,
    ),
    "first-small": Suite(
        "First solution, 9 to 11 rows, coefficients under 50",
        _split("(09|10|11)_050"),
        _LATTICE,
        600,
    ),
    "rows": Suite(
        "First solution, 3 to 8 rows", _split("0[3-8]_100"), (*_LATTICE, *MIP_SOLVERS), 60
    ),
    "count": Suite("Counting, 8 rows", _split("08", "count"), _LATTICE, 600),
    "diophantine": Suite(
        "Counting, Diophantine systems", _listed("diophantine/", "count"), _LATTICE, 600
    ),
    "frobenius": Suite("Frobenius knapsacks", _listed("frobenius/"), MIP_SOLVERS, 60),
    "paper": Suite("The paper's examples", _listed("paper/"), MIP_SOLVERS, 60),
    "pitfalls": Suite("Numerical pitfalls", _listed("pitfalls/"), MIP_SOLVERS, 60),
    "miplib3": Suite("MIPLIB 3", _listed("miplib3/(?!markshare)"), ("highs",), 60),
    "markshare": Suite("markshare", _listed("miplib3/markshare"), MIP_SOLVERS, 120),
    "slack-form": Suite(
        "Market split with slacks and an objective", _listed("market-split-lp/"), MIP_SOLVERS, 60
    ),
    "study": Suite(
        "The study's knapsacks, n = 50",
        _knapsacks([*_FAMILIES, "dkp-infeas-min"], [4, 12, 30]),
        MIP_SOLVERS,
        60,
    ),
    "reformulate-lll": Suite(
        "`colred reformulate` with LLL; the nodes are those of HiGHS",
        _knapsacks(_FAMILIES, [4], "lll"),
        (),
        60,
    ),
    "reformulate-kz": Suite(
        "`colred reformulate` with KZ; the nodes are those of HiGHS",
        _knapsacks(_FAMILIES, [4], "kz"),
        (),
        60,
    ),
    "bkz": Suite("BKZ to the same quality, dimensions 70 to 120", _lattices, ("fpylll",), 600),
    "lll": Suite(
        "LLL by dimension and bits; processor seconds of the call", _big_lattices, ("fpylll",), 120
    ),
    "modular": Suite("Congruences and subset sums", _field_part("modular"), ("fpylll",), 30),
    "designs": Suite("First solution, designs", _field_part("designs"), _LATTICE, 120),
    "design-count": Suite("Counting, designs", _design_count, _LATTICE, 1200),
    "trivial": Suite("A trivial model", _trivial, ("highs",), 10),
}
