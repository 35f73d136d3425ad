"""`colred frobenius`."""

from typing import Annotated

from typer import Argument

from colred.cli.options import JsonOption, time_option
from colred.cli.output import print_json, say


def frobenius(
    weights: Annotated[
        list[str], Argument(metavar="A1 A2 ...", help="Positive integers whose gcd is 1.")
    ],
    json: JsonOption = False,
    time_limit: Annotated[
        float | None,
        time_option("Stop after this time. Without it, weights that look too hard are refused."),
    ] = None,
) -> None:
    """Find the largest integer that no sum of the weights gives.

    Each weight may be used any number of times. For 6 9 20 the answer is 43.
    """
    from colred.cli.vectors import entries
    from colred.knapsack.semigroup.choice import frobenius as frobenius_number
    from colred.model.arguments import vector
    from colred.model.numbers import format_number

    given = vector("the weights", entries(" ".join(weights)))
    number = frobenius_number(given, time_limit=time_limit)
    if json:
        print_json({"frobenius": number})
    else:
        say(format_number(number))
