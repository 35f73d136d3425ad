"""One MIP solver on one file, by its own reader and without colred. Prints one line of JSON.

usage: python mip.py highs|scip|gurobi|cplex|cpsat MODEL THREADS SEED [SECONDS]

The settings are the solver's defaults, but for a relative gap of 0. The seconds that it
reports leave out loading the solver.
"""

import importlib
import json
import sys
import time

Answer = tuple[str, dict[str, float] | None, int, tuple[float, float] | None]
"""The status, the point, the nodes, and at the time limit the best value and the bound."""

MODULES = {
    "highs": "highspy",
    "scip": "pyscipopt",
    "gurobi": "gurobipy",
    "cplex": "cplex",
    "cpsat": "ortools.linear_solver.python.model_builder",
}


def highs(path: str, threads: int, seed: int, limit: float) -> Answer:
    import highspy

    solver = highspy.Highs()
    options = {"output_flag": False, "mip_rel_gap": 0.0, "threads": threads, "random_seed": seed}
    for name, value in (options | {"time_limit": limit}).items():
        solver.setOptionValue(name, value)
    if solver.readModel(path) == highspy.HighsStatus.kError:
        sys.exit("HiGHS refused the file")
    solver.run()
    status = solver.modelStatusToString(solver.getModelStatus()).lower()
    point = None
    if status == "optimal":
        point = dict(zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True))
    info = solver.getInfo()
    is_open = "limit" in status and info.primal_solution_status
    ends = (info.objective_function_value, info.mip_dual_bound) if is_open else None
    return status, point, info.mip_node_count, ends


def scip(path: str, threads: int, seed: int, limit: float) -> Answer:
    import pyscipopt

    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.setParam("randomization/randomseedshift", seed)
    solver.setParam("limits/time", limit)
    solver.readProblem(path)
    solver.optimize()
    status = solver.getStatus()
    point = {x.name: solver.getVal(x) for x in solver.getVars()} if status == "optimal" else None
    is_open = status == "timelimit" and solver.getNSols()
    ends = (solver.getPrimalbound(), solver.getDualbound()) if is_open else None
    return status, point, solver.getNTotalNodes(), ends


def gurobi(path: str, threads: int, seed: int, limit: float) -> Answer:
    import gurobipy
    from gurobipy import GRB

    options = {"OutputFlag": 0, "MIPGap": 0, "Threads": threads, "Seed": seed, "TimeLimit": limit}
    solver = gurobipy.read(path, gurobipy.Env(params=options))
    solver.optimize()
    status = {
        GRB.OPTIMAL: "optimal",
        GRB.INFEASIBLE: "infeasible",
        GRB.TIME_LIMIT: "time limit",
        GRB.UNBOUNDED: "unbounded",
        GRB.INF_OR_UNBD: "infeasible or unbounded",
    }.get(solver.Status, f"status {solver.Status}")
    point = {x.VarName: x.X for x in solver.getVars()} if status == "optimal" else None
    ends = (solver.ObjVal, solver.ObjBound) if "limit" in status and solver.SolCount else None
    return status, point, int(solver.NodeCount), ends


def cplex(path: str, threads: int, seed: int, limit: float) -> Answer:
    from cplex import Cplex

    solver = Cplex()
    for stream in ("log", "results", "warning"):
        getattr(solver, f"set_{stream}_stream")(None)
    solver.read(path)
    solver.parameters.mip.tolerances.mipgap.set(0)
    solver.parameters.threads.set(threads)
    solver.parameters.randomseed.set(seed)
    solver.parameters.timelimit.set(limit)
    solver.solve()
    solution = solver.solution
    status = solution.get_status_string().removeprefix("integer ")
    point = None
    if status.startswith("optimal"):
        status = "optimal"
        point = dict(zip(solver.variables.get_names(), solution.get_values(), strict=True))
    is_open = "limit" in status and solution.is_primal_feasible()
    ends = (solution.get_objective_value(), solution.MIP.get_best_objective()) if is_open else None
    return status, point, solution.progress.get_num_nodes_processed(), ends


def cpsat(path: str, threads: int, seed: int, limit: float) -> Answer:
    from ortools.linear_solver.python import model_builder

    model = model_builder.Model()
    if not model.import_from_mps_file(path):
        sys.exit("OR-Tools refused the file")
    solver = model_builder.Solver("sat")
    # By default CP-SAT cuts every variable off at 1e7, which would change some of the models.
    solver.set_solver_specific_parameters(
        f"num_workers:{threads} random_seed:{seed} mip_max_bound:1e12 max_time_in_seconds:{limit}"
    )
    status = solver.solve(model).name.lower()
    variables = map(model.var_from_index, range(model.num_variables))
    point = {x.name: solver.value(x) for x in variables} if status == "optimal" else None
    ends = (solver.objective_value, solver.best_objective_bound) if status == "feasible" else None
    return status, point, 0, ends


if __name__ == "__main__":
    name, path, threads, seed, *limit = sys.argv[1:]
    run = {solver.__name__: solver for solver in (highs, scip, gurobi, cplex, cpsat)}[name]
    importlib.import_module(MODULES[name])
    began = time.perf_counter()
    answer = run(path, int(threads), int(seed), float(limit[0]) if limit else 1e8)
    record = dict(zip(("status", "solution", "nodes", "ends"), answer, strict=True))
    print("\n" + json.dumps(record | {"seconds": time.perf_counter() - began}))
