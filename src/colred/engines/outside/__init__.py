"""HiGHS, SCIP, Gurobi and CPLEX, run in this process. What they answer is only a claim."""

from colred.engines.outside.run import OutsideAnswer, solve_outside
from colred.engines.outside.solvers import SOLVERS, installed_solvers, require_solver

__all__ = ["SOLVERS", "OutsideAnswer", "installed_solvers", "require_solver", "solve_outside"]
