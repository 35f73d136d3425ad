"""One solution, or the best one, with the exact engines first."""

from contextlib import suppress
from dataclasses import replace

from colred.model import Problem, Result, StoppedError
from colred.presolve import Presolved, presolve
from colred.solving.running import Runner
from colred.solving.settings import Settings
from colred.solving.strategy import shape
from colred.solving.strategy.state import PRESOLVE, Standing
from colred.solving.strategy.tiny import settle_if_tiny


def decide(problem: Problem, runner: Runner, settings: Settings) -> Result:
    standing = Standing(problem, runner)
    with suppress(StoppedError):
        if (form := presolve(problem, cap=shape.has_big_m(problem), stop=runner.stop)) is None:
            standing.close(PRESOLVE)
        else:
            if settings.engine == "auto":
                settle_if_tiny(form, standing)
            if not standing.is_over:
                _search(form, standing, runner, settings)
    return standing.result()


def _search(form: Presolved, standing: Standing, runner: Runner, settings: Settings) -> None:
    from colred.solving.strategy.exact import ExactSearch
    from colred.solving.strategy.handover import Handover

    # HiGHS's work could be neither saved nor shared out.
    if settings.engine == "auto" and settings.checkpoint is None and settings.cluster is None:
        handover = Handover(form, standing, runner, settings)
        hurried = replace(settings, patience=handover.plan.patience)
        search = ExactSearch(form, standing, runner, hurried)
        handover.run(search)
    else:
        search = ExactSearch(form, standing, runner, settings)
    search.turn(None)
