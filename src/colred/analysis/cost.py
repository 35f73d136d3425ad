"""What a solve would cost, before anyone commits to it."""

from colred.model import Problem
from colred.model.stop import Stop

_FIRST_EFFORT = 0.01
_FORECAST_EFFORT = 0.2


def estimate_seconds(problem: Problem, stop: Stop) -> float | None:
    """One-core seconds for enumeration to decide a feasibility problem; `None` if it cannot.

    It rests on a quick reduction, so it errs high for a long search.
    """
    from colred.engines.enumerate import NotEnumerableError, prepare_enumeration

    if problem.objective or not problem.variables:
        return None
    try:
        search = prepare_enumeration(problem, effort=_FIRST_EFFORT, stop=stop)
    except NotEnumerableError:
        return None
    seconds = search.estimated_seconds
    return (
        min(seconds, search.trials(0).forecast(_FORECAST_EFFORT, stop)) if seconds > 1 else seconds
    )
