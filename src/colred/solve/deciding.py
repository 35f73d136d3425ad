"""One solution, or the best one, with the exact engines first."""

from dataclasses import replace

from colred.model import Problem, Result, StoppedError
from colred.solve.presolve import presolve
from colred.solve.running import Runner
from colred.solve.settings import Settings
from colred.solve.strategy.exact import ExactSearch
from colred.solve.strategy.handover import Handover
from colred.solve.strategy.standing import PRESOLVE, Standing


def decide(problem: Problem, runner: Runner, settings: Settings) -> Result:
    standing, handover = Standing(problem, runner), None
    try:
        form = presolve(problem, stop=runner.stop)
        if form is None:
            standing.close(PRESOLVE)
            return standing.result()
        # HiGHS's work could be neither saved nor shared out.
        if settings.engine == "auto" and settings.checkpoint is None and settings.cluster is None:
            handover = Handover(form, standing, runner, settings)
            settings = replace(settings, patience=handover.plan.patience)
        search = ExactSearch(form, standing, runner, settings)
        if handover is not None:
            handover.run(search)
        search.turn(None)
    except StoppedError:
        pass
    result = standing.result()
    return result if handover is None else replace(result, nodes=handover.nodes)
