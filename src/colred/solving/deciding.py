"""One solution, or the best one."""

from contextlib import suppress

from colred.model import Problem, Result, StoppedError
from colred.model.stop import Stop
from colred.presolve import Presolved, presolve
from colred.solving.interrupts import keeping
from colred.solving.portfolio import features
from colred.solving.portfolio.context import Context
from colred.solving.portfolio.state import PRESOLVE, SolveState
from colred.solving.portfolio.task import until_stopped
from colred.solving.tiny import settle_if_tiny


def decide(problem: Problem, context: Context) -> Result:
    state = SolveState(problem, context.runner, context.log)
    congruences = context.presolves_congruences()

    def presolved(stop: Stop) -> tuple[Presolved | None, bool, bool]:
        """With what is measured of it, which on a large model must not delay a limit either."""
        cap = features.has_big_m(problem)
        if (form := presolve(problem, cap=cap, congruences=congruences, stop=stop)) is None:
            return None, False, False
        return form, features.is_knapsack_system(form.problem), features.has_big_m(form.problem)

    with keeping(state.result), suppress(StoppedError):
        form, is_knapsack_system, has_big_m = until_stopped(presolved, context.runner.stop)
        if form is None:
            state.close(PRESOLVE)
        else:
            sizes = len(form.problem.rows), len(form.problem.variables)
            context.log("presolve leaves {} rows and {} variables".format(*sizes))
            if context.settings.engine == "auto" or not any(sizes):
                settle_if_tiny(form, state)
            if not state.is_over:
                _search(form, state, context, is_knapsack_system, has_big_m)
    if state.claim is not None:
        state.close(state.claim, f"the claim of {state.claim.engine}")
    return state.result()


def _search(
    form: Presolved, state: SolveState, context: Context, is_knapsack_system: bool, has_big_m: bool
) -> None:
    from colred.solving.portfolio.lineup import line_up
    from colred.solving.portfolio.scheduler import Scheduler

    state.use_objective(form.problem)
    line_up(context, form, state, has_big_m=has_big_m)
    Scheduler(context, is_knapsack_system, state.seconds_left).run()
