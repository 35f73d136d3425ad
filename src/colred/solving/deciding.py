"""One solution, or the best one, with the exact engines first."""

from contextlib import suppress
from dataclasses import replace

from colred.model import Problem, Result, StoppedError
from colred.presolve import Presolved, presolve
from colred.solving.running import Runner
from colred.solving.settings import Settings
from colred.solving.strategy import shape
from colred.solving.strategy.state import PRESOLVE, SolveState
from colred.solving.strategy.tiny import settle_if_tiny


def decide(problem: Problem, runner: Runner, settings: Settings) -> Result:
    state = SolveState(problem, runner)
    with suppress(StoppedError):
        if (form := presolve(problem, cap=shape.has_big_m(problem), stop=runner.stop)) is None:
            state.close(PRESOLVE)
        else:
            if settings.engine == "auto":
                settle_if_tiny(form, state)
            if not state.is_over:
                _search(form, state, runner, settings)
    return state.result()


def _search(form: Presolved, state: SolveState, runner: Runner, settings: Settings) -> None:
    from colred.solving.strategy.exact import ExactSearch
    from colred.solving.strategy.handover import Handover

    # HiGHS's work could be neither saved nor shared out.
    if settings.engine == "auto" and settings.checkpoint is None and settings.cluster is None:
        handover = Handover(form, state, runner, settings)
        hurried = replace(settings, setup_limit=handover.plan.setup_limit)
        search = ExactSearch(form, state, runner, hurried)
        handover.run(search)
    else:
        search = ExactSearch(form, state, runner, settings)
    search.step(None)
