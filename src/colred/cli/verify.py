"""`colred verify`."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit

from colred.cli.options import FloatsOption, JsonOption, ModelArgument
from colred.cli.output import ExitCode, counted, print_json, say
from colred.model.decimals import format_decimal
from colred.model.numbers import to_json

if TYPE_CHECKING:
    from colred.solving.verify import Verification

_USUAL_TOLERANCE = Fraction(1, 10**5)


def verify(
    model: ModelArgument,
    file: Annotated[
        str, Argument(metavar="FILE", help="A solution from any solver, or a VIPR certificate.")
    ],
    json: JsonOption = False,
    floats: FloatsOption = "auto",
) -> None:
    """Check a solution or a certificate against a model, exactly."""
    from colred.cli.reading import read_showing_progress
    from colred.solving.verify import verify as check

    # `check` refuses to take both from standard input.
    source = model if model == "-" == file else read_showing_progress(model, floats).problem
    found = check(source, file)
    if json:
        print_json(_to_json(found))
    else:
        describe = _describe_solution if found.kind == "solution" else _describe_certificate
        say("\n".join(describe(found)))
    if not found:
        raise Exit(ExitCode.FAILED_CHECK)


def _describe_solution(found: "Verification") -> Iterator[str]:
    if found:
        yield "Verified: the solution meets every row, bound and integrality requirement exactly."
        if found.status is None and found.objective is not None:
            value = format_decimal(found.objective)
            yield f"Its objective is {value}. Only a certificate can show that none is better."
        return
    yield f"Rejected: this is not a solution. It has {counted(len(found.violations), 'violation')}:"
    yield from (f"  {violation}" for violation in found.violations)
    if all(violation.amount <= _USUAL_TOLERANCE for violation in found.violations):
        yield (
            "None is over 1e-5, so a floating-point solver may accept this point. With large\n"
            "coefficients there may still be no exact solution near it."
        )


def _describe_certificate(found: "Verification") -> Iterator[str]:
    if not found:
        yield f"Rejected: {found.fault}"
        return
    objective, bound = (
        None if value is None else format_decimal(value) for value in (found.objective, found.bound)
    )
    match found.status:
        case "infeasible":
            claim = "the model has no solution"
        case "feasible":
            claim = "the model has a solution"
        case "optimal":
            claim = f"the optimum is {objective}"
        case _:
            facts = [
                objective and f"a solution has the objective {objective}",
                bound and f"no solution is better than {bound}",
            ]
            claim = ", and ".join(filter(None, facts))
    yield f"Verified: {claim}."
    yield f"The certificate is about this model, and has {counted(found.steps, 'valid step')}."
    if found.status is None:
        yield "It proves neither an optimum nor infeasibility."


def _to_json(found: "Verification") -> dict[str, object]:
    return {
        "valid": bool(found),
        "kind": found.kind,
        "status": found.status and found.status.value,
        "objective": to_json(found.objective),
        "bound": to_json(found.bound),
        "steps": found.steps,
        "fault": found.fault,
        "violations": [
            {
                "kind": violation.kind,
                "name": violation.name,
                "value": to_json(violation.value),
                "limit": to_json(violation.limit),
                "amount": to_json(violation.amount),
            }
            for violation in found.violations
        ],
    }
