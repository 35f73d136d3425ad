"""What a solve would cost, before anyone commits to it."""

from colred.engines.search import Goal
from colred.model import Problem
from colred.solving.running import Runner
from colred.solving.settings import Settings


def estimate_seconds(problem: Problem, runner: Runner) -> float | None:
    """One-core seconds for enumeration to decide a feasibility problem; `None` if it cannot."""
    from colred.solving.box import estimate_box

    if problem.objective or not problem.variables:
        return None
    return estimate_box(problem, Goal.FIRST, Settings(threads=1), runner)
