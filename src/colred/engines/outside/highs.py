"""HiGHS, through highspy."""

from itertools import accumulate
from typing import Any

import highspy
from highspy import HighsModelStatus, HighsVarType

from colred.engines.outside.job import Claim, FloatModel, Options, RefusalError, Report, Verdict

_VERDICTS: dict[HighsModelStatus, Verdict] = {
    HighsModelStatus.kOptimal: "optimal",
    HighsModelStatus.kInfeasible: "infeasible",
    HighsModelStatus.kUnbounded: "no optimum",
    HighsModelStatus.kUnboundedOrInfeasible: "no optimum",
    HighsModelStatus.kTimeLimit: "limit",
    HighsModelStatus.kSolutionLimit: "limit",
}


def solve(model: FloatModel, options: Options, report: Report) -> Claim:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    settings: dict[str, bool | int | float | str] = {
        "output_flag": False,
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.0,
        "random_seed": options.seed,
        "threads": options.threads or 0,
        "time_limit": options.seconds,
    }
    if options.node_limit is not None:
        settings["mip_max_nodes"] = min(options.node_limit, 2**31 - 1)
    if options.cutoff is not None:
        settings["objective_bound"] = options.cutoff
    if options.plain:
        settings |= {"presolve": "off", "mip_allow_cut_separation_at_nodes": False}
    for name, value in settings.items():
        if highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise RefusalError(f"HiGHS refused the option {name} = {value}")
    if highs.passModel(_to_lp(model)) == highspy.HighsStatus.kError:
        raise RefusalError("HiGHS refused the model")
    if options.start is not None:
        start = highspy.HighsSolution()
        start.col_value = list(options.start)
        highs.setSolution(start)

    def pass_on(event: Any) -> None:
        data = event.data_out
        report([*map(float, data.mip_solution)], data.mip_dual_bound, data.mip_node_count)

    def pass_on_bound(event: Any) -> None:
        if report.is_due:
            report(None, event.data_out.mip_dual_bound, event.data_out.mip_node_count)

    highs.cbMipImprovingSolution.subscribe(pass_on)
    highs.cbMipInterrupt.subscribe(pass_on_bound)
    highs.run()
    highs.resetGlobalScheduler(False)  # the next job may ask for other threads
    return _read_claim(highs, any(model.integer))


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


def _read_claim(highs: highspy.Highs, is_mip: bool) -> Claim:
    status, info = highs.getModelStatus(), highs.getInfo()
    if status not in _VERDICTS:
        raise ArithmeticError(highs.modelStatusToString(status).lower())
    solution = highs.getSolution()
    optimal = status == HighsModelStatus.kOptimal
    feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    point = list(solution.col_value) if solution.value_valid and (optimal or feasible) else None
    if is_mip:
        return Claim(_VERDICTS[status], point, info.mip_dual_bound, max(info.mip_node_count, 0))
    return Claim(_VERDICTS[status], point, info.objective_function_value if optimal else None)
