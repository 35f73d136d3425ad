"""An answer together with a certificate about the user's own model."""

import warnings
from dataclasses import replace

from colred.files.atomic import FilePath
from colred.files.paths import require_writable
from colred.model import CheckError, ColredWarning, Problem, Proof, Result, Status, StoppedError
from colred.solving.deciding import decide
from colred.solving.interrupts import keeping
from colred.solving.portfolio.context import Context
from colred.solving.settings import OUTSIDE_ENGINES


def decide_and_certify(problem: Problem, path: FilePath, context: Context) -> Result:
    """Find the answer the quickest way. The tree then proves it again, without presolve."""
    from colred.engines.tree.certificate import certify

    require_writable(path)
    runner, settings = context.runner, context.settings
    if settings.engine in OUTSIDE_ENGINES:
        _warn(f"{settings.engine} cannot write a certificate, so the exact engines are used")
        settings = replace(settings, engine="auto")
    found = decide(problem, Context(settings, runner, context.log))
    if found.status is Status.UNBOUNDED:
        _warn("no certificate was written: the solution and the ray show that there is no optimum")
        return found
    bound = None if found.proof is Proof.FLOATING_POINT else found.bound
    unproven = replace(found, status=Status.LIMIT, bound=bound, proof=None)
    try:
        if found.status is Status.LIMIT:
            raise StoppedError
        runner.report(phase=None, activity="writing the certificate", workers=1)
        with keeping(lambda: unproven):
            proven = certify(
                problem,
                path,
                method=settings.method,
                reduction=settings.reduction,
                seed=settings.seed,
                stop=runner.stop,
                point=None if found.solution is None else list(found.solution.values()),
            )
    except StoppedError:
        _warn("no certificate was written: a limit came first")
        return unproven
    differs = (proven.status, proven.objective) != (found.status, found.objective)
    if differs and found.proof is not Proof.FLOATING_POINT:
        raise CheckError("the certificate and the search disagree: a fault in colred")
    return replace(proven, nodes=proven.nodes + found.nodes)


def _warn(message: str) -> None:
    warnings.warn(message, ColredWarning, stacklevel=3)
