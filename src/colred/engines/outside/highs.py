"""HiGHS, through highspy."""

from itertools import accumulate

import highspy
from highspy import HighsModelStatus, HighsVarType

from colred.engines.outside.floats import FloatModel
from colred.engines.outside.session import Claim, Options, Session, Verdict
from colred.model import CheckError, InputError

_VERDICTS: dict[HighsModelStatus, Verdict] = {
    HighsModelStatus.kOptimal: "optimal",
    HighsModelStatus.kInfeasible: "infeasible",
    HighsModelStatus.kUnbounded: "no optimum",
    HighsModelStatus.kUnboundedOrInfeasible: "no optimum",
    HighsModelStatus.kTimeLimit: "limit",
    HighsModelStatus.kInterrupt: "limit",
}


def load(model: FloatModel, options: Options) -> Session:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    settings: dict[str, bool | int | float | str] = {
        "output_flag": False,
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.0,
        "random_seed": options.seed,
        "threads": options.threads or 0,
        "time_limit": options.seconds or highspy.kHighsInf,
    }
    if options.plain:
        settings |= {"presolve": "off", "mip_allow_cut_separation_at_nodes": False}
    for name, value in settings.items():
        if highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise InputError(f"HiGHS refused the option {name} = {value}")
    if highs.passModel(_to_lp(model)) == highspy.HighsStatus.kError:
        raise InputError("HiGHS refused the model")
    highs.HandleUserInterrupt = True
    return _Session(highs, any(model.integer))


def _to_lp(model: FloatModel) -> highspy.HighsLp:
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = len(model.costs), len(model.rows)
    lp.sense_ = highspy.ObjSense.kMaximize if model.maximize else highspy.ObjSense.kMinimize
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = model.costs, model.lower, model.upper
    lp.integrality_ = [
        HighsVarType.kInteger if integer else HighsVarType.kContinuous for integer in model.integer
    ]
    lp.row_lower_ = [row.lower for row in model.rows]
    lp.row_upper_ = [row.upper for row in model.rows]
    matrix = lp.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_ = [0, *accumulate(len(row.indices) for row in model.rows)]
    matrix.index_ = [index for row in model.rows for index in row.indices]
    matrix.value_ = [value for row in model.rows for value in row.values]
    return lp


class _Session:
    def __init__(self, highs: highspy.Highs, is_mip: bool) -> None:
        self._highs, self._is_mip = highs, is_mip

    def solve(self) -> Claim:
        highs = self._highs
        highs.run()
        # Each calling thread has a pool of its own, which would otherwise outlive this one.
        highs.resetGlobalScheduler(False)
        status, info = highs.getModelStatus(), highs.getInfo()
        if status not in _VERDICTS:
            raise CheckError(f"HiGHS gave no answer: {highs.modelStatusToString(status).lower()}")
        solution = highs.getSolution()
        optimal = status == HighsModelStatus.kOptimal
        feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
        point = list(solution.col_value) if solution.value_valid and (optimal or feasible) else None
        if self._is_mip:
            return Claim(_VERDICTS[status], point, info.mip_dual_bound, max(info.mip_node_count, 0))
        return Claim(_VERDICTS[status], point, info.objective_function_value if optimal else None)

    def interrupt(self) -> None:
        self._highs.cancelSolve()  # type: ignore[no-untyped-call]

    def close(self) -> None:
        self._highs.clear()
