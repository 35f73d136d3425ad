"""Other solvers' readers and writers, with their models as colred `Problem`s."""

import pytest

from colred.model import Problem, Row, Variable

SOLVERS = ("highs", "scip", "gurobi", "cplex")


def load(solver, path):
    """The solver's own model of a file."""
    return {"highs": _Highs, "scip": _Scip, "gurobi": _Gurobi, "cplex": _Cplex}[solver](str(path))


def meaning(problem):
    """What a model says, whatever the order and names of its rows and the order of its columns."""
    names = problem.names

    def by_name(terms, sign=1):
        return frozenset((names[j], sign * a) for j, a in terms)

    halves = {(by_name(r.terms), r.upper) for r in problem.rows if r.upper is not None}
    halves |= {(by_name(r.terms, -1), -r.lower) for r in problem.rows if r.lower is not None}
    sense = (problem.maximize, problem.offset, by_name(problem.objective))
    return set(problem.variables), halves, sense


def _finite(value):
    return None if abs(value) >= 1e20 else value


def _problem(columns, rows, costs, offset, maximize):
    return Problem(
        [Variable(name, _finite(low), _finite(up), whole) for name, low, up, whole in columns],
        [Row(name, terms, _finite(low), _finite(up)) for name, terms, low, up in rows],
        list(enumerate(costs)),
        offset,
        maximize,
    )


def _sides(sense, rhs):
    return (-1e30 if sense in "<L" else rhs), (1e30 if sense in ">G" else rhs)


class _Highs:
    def __init__(self, path):
        self.api = pytest.importorskip("highspy")
        self.model = self.api.Highs()
        self.model.silent()
        assert self.model.readModel(path) != self.api.HighsStatus.kError

    def problem(self):
        lp = self.model.getLp()
        whole = [kind == self.api.HighsVarType.kInteger for kind in lp.integrality_]
        whole = whole or [False] * lp.num_col_
        terms, matrix = [[] for _ in range(lp.num_row_)], lp.a_matrix_
        for j in range(lp.num_col_):
            for k in range(matrix.start_[j], matrix.start_[j + 1]):
                terms[matrix.index_[k]].append((j, matrix.value_[k]))
        return _problem(
            zip(lp.col_names_, lp.col_lower_, lp.col_upper_, whole, strict=True),
            zip(lp.row_names_, terms, lp.row_lower_, lp.row_upper_, strict=True),
            lp.col_cost_,
            lp.offset_,
            lp.sense_ == self.api.ObjSense.kMaximize,
        )

    def write(self, path):
        self.model.writeModel(str(path))

    def solve_to(self, path, style=0):
        self.model.run()
        self.model.writeSolution(str(path), style)


class _Scip:
    def __init__(self, path):
        self.model = pytest.importorskip("pyscipopt").Model()
        self.model.hideOutput()
        self.model.readProblem(path)

    def problem(self):
        model, variables = self.model, self.model.getVars()
        index = {v.name: j for j, v in enumerate(variables)}
        rows = []
        for row in model.getConss():
            terms = [(index[name], a) for name, a in model.getValsLinear(row).items()]
            rows.append((row.name, terms, model.getLhs(row), model.getRhs(row)))
        return _problem(
            [
                (v.name, v.getLbOriginal(), v.getUbOriginal(), v.vtype() != "CONTINUOUS")
                for v in variables
            ],
            rows,
            [v.getObj() for v in variables],
            model.getObjoffset(),
            model.getObjectiveSense() == "maximize",
        )

    def write(self, path):
        self.model.writeProblem(str(path), verbose=False)

    def solve_to(self, path):
        self.model.optimize()
        self.model.writeBestSol(str(path))


class _Gurobi:
    def __init__(self, path):
        api = pytest.importorskip("gurobipy")
        self.model = api.read(path, api.Env(params={"OutputFlag": 0, "Threads": 1}))

    def problem(self):
        model, rows = self.model, []
        for row in model.getConstrs():
            form = model.getRow(row)
            terms = [(form.getVar(k).index, form.getCoeff(k)) for k in range(form.size())]
            rows.append((row.ConstrName, terms, *_sides(row.Sense, row.RHS)))
        return _problem(
            [(v.VarName, v.LB, v.UB, v.VType != "C") for v in model.getVars()],
            rows,
            [v.Obj for v in model.getVars()],
            model.ObjCon,
            model.ModelSense == -1,
        )

    def write(self, path):
        self.model.write(str(path))

    def solve_to(self, path):
        self.model.optimize()
        self.model.write(str(path))


class _Cplex:
    def __init__(self, path):
        self.model = model = pytest.importorskip("cplex").Cplex()
        for stream in ("results", "log", "warning", "error"):
            getattr(model, f"set_{stream}_stream")(None)
        model.parameters.threads.set(1)
        model.read(path)

    def problem(self):
        model, columns, table = self.model, self.model.variables, self.model.linear_constraints
        rows = []
        for i in range(table.get_num()):
            sense, rhs = table.get_senses(i), table.get_rhs(i)
            ranged = sorted((rhs, rhs + table.get_range_values(i)))
            terms = list(zip(*table.get_rows(i).unpack(), strict=True))
            rows.append((f"c{i}", terms, *(ranged if sense == "R" else _sides(sense, rhs))))
        mixed = model.get_problem_type() != model.problem_type.LP
        whole = [
            kind != "C" for kind in (columns.get_types() if mixed else "C" * columns.get_num())
        ]
        bounds = columns.get_lower_bounds(), columns.get_upper_bounds()
        return _problem(
            zip(columns.get_names(), *bounds, whole, strict=True),
            rows,
            model.objective.get_linear(),
            model.objective.get_offset(),
            model.objective.get_sense() == model.objective.sense.maximize,
        )

    def write(self, path):
        self.model.write(str(path))

    def solve_to(self, path):
        self.model.solve()
        self.model.solution.write(str(path))
