"""One MIP solver on one file, by its own reader and without colred. Prints one line of JSON.

usage: python mip.py highs|scip|gurobi|cplex|cpsat MODEL THREADS SEED

The settings are the solver's defaults, but for a relative gap of 0.
"""

import json
import sys

Answer = tuple[str, dict[str, float] | None, int]
"""The status, the point and the number of nodes."""


def highs(path: str, threads: int, seed: int) -> Answer:
    import highspy

    solver = highspy.Highs()
    options = {"output_flag": False, "mip_rel_gap": 0.0, "threads": threads, "random_seed": seed}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    if solver.readModel(path) == highspy.HighsStatus.kError:
        sys.exit("HiGHS refused the file")
    solver.run()
    status = solver.modelStatusToString(solver.getModelStatus()).lower()
    point = None
    if status == "optimal":
        point = dict(zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True))
    return status, point, solver.getInfo().mip_node_count


def scip(path: str, threads: int, seed: int) -> Answer:
    import pyscipopt

    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.setParam("randomization/randomseedshift", seed)
    solver.readProblem(path)
    solver.optimize()
    status = solver.getStatus()
    point = {x.name: solver.getVal(x) for x in solver.getVars()} if status == "optimal" else None
    return status, point, solver.getNTotalNodes()


def gurobi(path: str, threads: int, seed: int) -> Answer:
    import gurobipy
    from gurobipy import GRB

    options = {"OutputFlag": 0, "MIPGap": 0, "Threads": threads, "Seed": seed}
    solver = gurobipy.read(path, gurobipy.Env(params=options))
    solver.optimize()
    status = {
        GRB.OPTIMAL: "optimal",
        GRB.INFEASIBLE: "infeasible",
        GRB.UNBOUNDED: "unbounded",
        GRB.INF_OR_UNBD: "infeasible or unbounded",
    }.get(solver.Status, f"status {solver.Status}")
    point = {x.VarName: x.X for x in solver.getVars()} if status == "optimal" else None
    return status, point, int(solver.NodeCount)


def cplex(path: str, threads: int, seed: int) -> Answer:
    from cplex import Cplex

    solver = Cplex()
    for stream in ("log", "results", "warning"):
        getattr(solver, f"set_{stream}_stream")(None)
    solver.read(path)
    solver.parameters.mip.tolerances.mipgap.set(0)
    solver.parameters.threads.set(threads)
    solver.parameters.randomseed.set(seed)
    solver.solve()
    solution = solver.solution
    status = solution.get_status_string().removeprefix("integer ")
    point = None
    if status.startswith("optimal"):
        status = "optimal"
        point = dict(zip(solver.variables.get_names(), solution.get_values(), strict=True))
    return status, point, solution.progress.get_num_nodes_processed()


def cpsat(path: str, threads: int, seed: int) -> Answer:
    from ortools.linear_solver.python import model_builder

    model = model_builder.Model()
    if not model.import_from_mps_file(path):
        sys.exit("OR-Tools refused the file")
    solver = model_builder.Solver("sat")
    # By default CP-SAT cuts every variable off at 1e7, which would change some of the models.
    solver.set_solver_specific_parameters(
        f"num_workers:{threads} random_seed:{seed} mip_max_bound:1e12"
    )
    status = solver.solve(model).name.lower()
    variables = map(model.var_from_index, range(model.num_variables))
    return status, {x.name: solver.value(x) for x in variables} if status == "optimal" else None, 0


if __name__ == "__main__":
    name, path, threads, seed = sys.argv[1:]
    run = {solver.__name__: solver for solver in (highs, scip, gurobi, cplex, cpsat)}[name]
    status, point, nodes = run(path, int(threads), int(seed))
    print("\n" + json.dumps({"status": status, "solution": point, "nodes": nodes}))
