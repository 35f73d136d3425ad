"""The outside solvers, and whether each is installed."""

from collections.abc import Iterable
from dataclasses import dataclass
from importlib.util import find_spec

from colred.model import InputError


@dataclass(frozen=True, slots=True)
class Solver:
    name: str
    title: str
    package: str
    largest_entry: int = 10**20
    """Matrix entries from this size up are refused or taken as infinite."""
    smallest_entry: float = 1e-9
    """Matrix entries up to this size are taken as zero."""
    is_integral: bool = False
    """Whether it takes only bounded integer variables, and computes in 64-bit integers."""


SOLVERS = {
    solver.name: solver
    for solver in (
        Solver("highs", "HiGHS", "highspy", largest_entry=10**15),
        Solver("scip", "SCIP", "pyscipopt"),
        Solver("cpsat", "CP-SAT", "ortools", is_integral=True),
        Solver("gurobi", "Gurobi", "gurobipy", smallest_entry=1e-13),
        Solver("cplex", "CPLEX", "cplex", smallest_entry=1e-13),
    )
}


def installed_solvers(names: Iterable[str] = SOLVERS) -> list[str]:
    """The names of the solvers that can run here. None of them is imported to find out."""
    return [name for name in names if find_spec(SOLVERS[name].package)]


def require_solver(name: str) -> Solver:
    """The solver of that name, or an `InputError` that says how to install it."""
    if name not in SOLVERS:
        raise InputError(f"unknown solver {name!r}: choose from {', '.join(SOLVERS)}")
    solver = SOLVERS[name]
    if not find_spec(solver.package):
        target = "." if name == "highs" else f'".[{"solvers" if name == "cpsat" else name}]"'
        raise InputError(
            f"{solver.title} is not installed: run `pip install {target}` in your clone of "
            f"colred, or `pip install {solver.package}`"
        )
    return solver
