"""The `solve` verb."""

import inspect
import os
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields, replace
from typing import Any, ParamSpec, Protocol

from colred.files.atomic import FilePath
from colred.files.paths import require_distinct
from colred.formats.source import as_problem
from colred.model import Problem, Result, Status, StoppedError
from colred.solving.interrupts import carry, result_of
from colred.solving.noise import has_noise, solve_noisy
from colred.solving.portfolio.context import Context
from colred.solving.portfolio.log import make_log
from colred.solving.portfolio.state import PRESOLVE
from colred.solving.portfolio.task import await_cancelled
from colred.solving.running import Runner
from colred.solving.settings import OUTSIDE_ENGINES, Settings

P = ParamSpec("P")


class _Verb(Protocol[P]):
    def __call__(
        self, problem: Problem | FilePath, *args: P.args, **options: P.kwargs
    ) -> Result: ...


def _with_options(table: Callable[P, Settings]) -> Callable[[Callable[..., Result]], _Verb[P]]:
    """Show the table's options as the function's own, to `help` and to a type checker."""

    def decorate(verb: Any) -> Any:
        own = inspect.signature(verb)
        listed = [own.parameters["problem"], *inspect.signature(table).parameters.values()]
        verb.__signature__ = own.replace(parameters=listed)
        return verb

    return decorate


@_with_options(Settings)
def solve(problem: Problem | FilePath, **options: Any) -> Result:
    """Solve a problem, or the model in a file. Every solution is checked exactly.

    `count` counts the feasible assignments of the integer variables, whatever the objective.
    `on_solution` does too, and is called with each, as a mapping from names to values.
    `certificate` names a file for a VIPR proof, and `checkpoint` one from which the same call
    resumes. `cluster` is a Dask client or the address of a scheduler. `progress` is called a few
    times a second, and ends the run by returning a true value.

    With `require_proof`, no outside solver's claim ends the run. `verbose` logs who does what.

    `floats="meant"` takes the noise off the doubles that are printed in a file, and "literal"
    turns off the warnings about noise. With `tolerance`, a row that holds a float of full
    precision may miss its side by that share of it, or by that amount if it is below 1.

    A limit gives a `Result` with the status `limit`, and Ctrl-C a `KeyboardInterrupt` whose
    attribute `result` is one. Bad input raises `InputError`, and a wrong answer from
    an outside engine `CheckError`.
    """
    started = time.monotonic()
    if unknown := options.keys() - {field.name for field in fields(Settings)}:
        raise TypeError(f"solve() got an unexpected keyword argument {min(unknown)!r}")
    settings = Settings(**options)
    source = problem if isinstance(problem, str | os.PathLike) else None
    require_distinct(
        {
            "the model": source,
            "the checkpoint": settings.checkpoint,
            "the certificate": settings.certificate,
        }
    )
    problem = as_problem(problem, settings.floats)
    if (settings.tolerance or settings.floats != "literal") and has_noise(problem):
        return solve_noisy(problem, solve, options)
    if problem.quotients or problem.conditions:
        from colred.solving.constructs.api import solve_with_constructs

        return solve_with_constructs(problem, solve, options)
    runner = Runner(
        problem,
        task=_task(settings),
        threads=settings.threads,
        time_limit=settings.time_limit,
        checkpoint=settings.checkpoint,
        cluster=settings.cluster,
        progress=settings.progress,
    )

    def completed(result: Result) -> Result:
        name = result.engine or PRESOLVE.engine
        if name == PRESOLVE.engine and settings.engine != "auto":  # presolve is part of each engine
            name = settings.engine
        nodes, seconds = result.nodes + runner.nodes, time.monotonic() - started
        return replace(result, engine=name, nodes=nodes, seconds=seconds)

    result = Result(status=Status.LIMIT, count=0 if settings.count else None)
    try:
        with runner, suppress(StoppedError):
            result = _answer(problem, Context(settings, runner, make_log(settings.verbose)))
    except KeyboardInterrupt as interrupt:
        carry(interrupt, completed(result_of(interrupt) or result))
        raise
    finally:
        await_cancelled()
    return completed(result)


def _answer(problem: Problem, context: Context) -> Result:
    settings = context.settings
    if settings.count:
        from colred.solving.counting import count_solutions

        return count_solutions(problem, context)
    if settings.certificate is not None:
        from colred.solving.certifying import decide_and_certify

        return decide_and_certify(problem, settings.certificate, context)
    if settings.engine in OUTSIDE_ENGINES and not settings.require_proof:
        from colred.solving.outside import round_trip

        return round_trip(problem, context.runner, settings)
    from colred.solving.deciding import decide

    return decide(problem, context)


def _task(settings: Settings) -> str:
    """What a checkpoint must have been made for."""
    verb = "list" if settings.on_solution else "count" if settings.count else "solve"
    return f"{verb} with the engine {settings.engine}"
