"""The `solve` verb."""

import os
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from colred.files.atomic import FilePath
from colred.files.paths import require_distinct
from colred.formats.source import as_problem
from colred.model import InputError, Number, Problem, Result, Status, StoppedError
from colred.solving.running import Progress, Runner
from colred.solving.settings import OUTSIDE_ENGINES, Engine, Method, Reduction, Settings
from colred.solving.strategy.state import PRESOLVE

OnSolution = Callable[[Mapping[str, Number]], object]


def solve(
    problem: Problem | FilePath,
    *,
    engine: Engine = "auto",
    method: Method = "auto",
    reduction: Reduction = "auto",
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    count: bool = False,
    on_solution: OnSolution | None = None,
    certificate: FilePath | None = None,
    checkpoint: FilePath | None = None,
    cluster: Any = None,
    progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Solve a problem, or the model in a file. Every solution is checked exactly.

    `count` counts the feasible assignments of the integer variables, whatever the objective.
    `on_solution` does too, and is called with each, as a mapping from names to values.
    `certificate` names a file for a VIPR proof, and `checkpoint` one from which the same call
    resumes. `cluster` is a Dask client or the address of a scheduler. `progress` is called a few
    times a second, and ends the run by returning a true value.

    A limit gives a `Result` with the status `limit`. Bad input raises `InputError`, and a wrong
    answer from an outside engine `CheckError`.
    """
    started = time.monotonic()
    settings = Settings(
        engine=engine,
        method=method,
        reduction=reduction,
        seed=seed,
        threads=threads,
        time_limit=time_limit,
        count=count or on_solution is not None,
        certificate=certificate,
        checkpoint=checkpoint,
        cluster=cluster,
    )
    for option, callback in (("on_solution", on_solution), ("progress", progress)):
        if callback is not None and not callable(callback):
            raise InputError(f"{option} must be a function, not {type(callback).__name__}")
    source = problem if isinstance(problem, str | os.PathLike) else None
    require_distinct(
        {"the model": source, "the checkpoint": checkpoint, "the certificate": certificate}
    )
    problem = as_problem(problem)
    with Runner(
        problem,
        task=_task(settings, lists=on_solution is not None),
        threads=settings.threads,
        time_limit=settings.time_limit,
        checkpoint=checkpoint,
        cluster=cluster,
        progress=progress,
    ) as runner:
        try:
            result = _answer(problem, runner, settings, on_solution)
        except StoppedError:
            result = Result(status=Status.LIMIT, count=0 if settings.count else None)
        nodes = result.nodes + runner.nodes
    name = result.engine or PRESOLVE.engine
    if name == PRESOLVE.engine and engine != "auto":  # presolve is part of each engine
        name = engine
    return replace(result, engine=name, nodes=nodes, seconds=time.monotonic() - started)


def _answer(
    problem: Problem, runner: Runner, settings: Settings, on_solution: OnSolution | None
) -> Result:
    if settings.count:
        from colred.solving.counting import count_solutions

        return count_solutions(problem, runner, settings, on_solution)
    if settings.certificate is not None:
        from colred.solving.certifying import decide_and_certify

        return decide_and_certify(problem, settings.certificate, runner, settings)
    if settings.engine in OUTSIDE_ENGINES:
        from colred.solving.outside import round_trip

        return round_trip(problem, runner, settings)
    from colred.solving.deciding import decide

    return decide(problem, runner, settings)


def _task(settings: Settings, *, lists: bool) -> str:
    """What a checkpoint must have been made for."""
    verb = "list" if lists else "count" if settings.count else "solve"
    return f"{verb} with the engine {settings.engine}"
