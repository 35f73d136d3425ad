"""`colred postsolve`."""

from typing import Annotated

from typer import Argument

from colred.cli.options import JsonOption, SolutionOption
from colred.cli.output import print_json, say


def postsolve(
    map_file: Annotated[
        str, Argument(metavar="MAP", help="The file that `colred reformulate --map` wrote.")
    ],
    solution: Annotated[
        str, Argument(metavar="SOLUTION", help="A solver's solution of the reformulated model.")
    ],
    as_json: JsonOption = False,
    output: SolutionOption = None,
) -> None:
    """Map a solver's solution back, and check it exactly."""
    from colred.files.paths import require_outputs
    from colred.formats import format_solution, write_solution
    from colred.formats.overwriting import require_no_model
    from colred.model import InputError, Problem
    from colred.model.decimals import format_decimal
    from colred.model.numbers import to_json
    from colred.reformulation import Reformulation
    from colred.reformulation import postsolve as run

    if map_file == "-" == solution:
        raise InputError("the map and the solution cannot both be standard input")
    output = None if output == "-" else output
    require_outputs({"-o": output}, {"the map": map_file, "the solver's solution": solution})
    require_no_model(output, "-o")
    change = Reformulation.load(map_file)
    objective, values = run(change, solution)
    point = list(values.values())
    shown = Problem(tuple(v for v in change.original.variables if v.name in values))  # no helpers
    if output is not None:
        write_solution(output, shown, point)
    if as_json:
        exact_values = {name: to_json(value) for name, value in values.items()}
        print_json({"objective": to_json(objective), "solution": exact_values})
    elif output is None:
        say(format_solution(shown, point).rstrip("\n"))
    else:
        say(f"objective: {format_decimal(objective)}\nThe solution passed the exact check.")
        say(f"Wrote {output}.")
