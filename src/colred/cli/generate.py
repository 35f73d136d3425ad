"""`colred generate`."""

from typing import Annotated, Any, Literal

from typer import Argument, Option

from colred.cli.options import SeedOption
from colred.cli.output import counted, say


def _integer(*names: str, help: str) -> Any:
    """Read as text, since Python's `int` refuses long numbers."""
    return Option(*names, metavar="N", help=help)


def _list(name: str, help: str) -> Any:
    return Option(name, metavar="N,N,...", help=help)


def generate(
    family: Annotated[str, Argument(metavar="FAMILY", help="One of the families above.")],
    output: Annotated[str, Option("-o", "--output", metavar="FILE", help="An .lp or .mps file.")],
    n: Annotated[str | None, _integer("--n", help="The number of variables.")] = None,
    seed: SeedOption = 0,
    p: Annotated[str | None, _list("--p", "The backbone p of a = pM + r.")] = None,
    r: Annotated[str | None, _list("--r", "The remainder r of a = pM + r.")] = None,
    u: Annotated[str | None, _list("--u", "One upper bound, or one each; inf for none.")] = None,
    k: Annotated[str | None, _integer("--k", help="The split is px <= k or px >= k+1.")] = None,
    multiplier: Annotated[str | None, _integer("--M", help="The M of a = pM + r.")] = None,
    beta: Annotated[str | None, _integer("--beta", help="The right side of ax = beta.")] = None,
    beta1: Annotated[str | None, _integer("--beta1", help="The lower limit on ax.")] = None,
    beta2: Annotated[str | None, _integer("--beta2", help="The upper limit on ax.")] = None,
    sides: Annotated[
        Literal["recipe", "widest"] | None,
        Option(help="The limits on ax: Recipe 1's, or the widest that the split rules out."),
    ] = None,
    t: Annotated[str | None, _integer("--t", help="The exponent of superexponential.")] = None,
    rows: Annotated[str | None, _integer("--rows", help="The rows of market-split.")] = None,
    bound: Annotated[
        str | None, _integer("--bound", help="Market-split coefficients are below this.")
    ] = None,
    plant: Annotated[bool, Option("--plant", help="Give market-split a solution.")] = False,
) -> None:
    """Write a hard knapsack or market split instance.

    \b
    Families, whose parameters all have defaults:
      by recipe      recipe1, recipe2
      classic        jeroslow, todd, avis, reverse-avis, superexponential
      bounded        dkp-infeas, dkp-opt, dkp-feas-max, dkp-infeas-min
      unbounded      kp-eq, kp-eq-frobenius, aardal-lenstra
      several rows   market-split
    """
    from colred.cli.vectors import entries
    from colred.files.paths import require_writable
    from colred.formats import model_format
    from colred.knapsack.generators.families import generate as generate_instance

    given: dict[str, Any] = {"n": n, "k": k, "M": multiplier, "t": t, "sides": sides}
    given |= {"beta": beta, "beta1": beta1, "beta2": beta2}
    given |= {"rows": rows, "bound": bound, "plant": plant or None}
    given |= {name: entries(text) for name, text in (("p", p), ("r", r)) if text is not None}
    if u is not None:
        given["u"] = bounds[0] if len(bounds := entries(u)) == 1 else bounds
    parameters = {name: value for name, value in given.items() if value is not None}
    model_format(output)
    require_writable(output)
    instance = generate_instance(family, seed=seed, **parameters)
    instance.write(output)
    problem = instance.problem
    size = f"{counted(len(problem.variables), 'variable')}, {counted(len(problem.rows), 'row')}"
    say(f"Wrote {instance.family} to {output}: {size}. {instance.verdict}".rstrip())
