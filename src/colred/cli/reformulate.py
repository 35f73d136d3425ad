"""`colred reformulate`."""

from typing import Annotated, Literal

from typer import Option

from colred.cli.options import FloatsOption, JsonOption, ModelArgument, ReductionOption
from colred.cli.output import note, print_json, say


def reformulate(
    model: ModelArgument,
    output: Annotated[
        str, Option("-o", "--output", metavar="FILE", help="The new model: FILE.lp or FILE.mps.")
    ],
    map_file: Annotated[
        str | None, Option("--map", metavar="FILE", help="Write the map that postsolve needs.")
    ] = None,
    priorities: Annotated[
        str | None,
        Option("--priorities", metavar="FILE", help="Write branching priorities as an ORD file."),
    ] = None,
    method: Annotated[
        Literal["auto", "rangespace", "nullspace", "ahl", "none"],
        Option("--method", help="How to change the variables. ahl is nullspace, by embedding."),
    ] = "auto",
    reduction: ReductionOption = "auto",
    metric: Annotated[
        Literal["auto", "plain"],
        Option("--metric", help="Weigh the rows by their widths, or take them as written."),
    ] = "auto",
    reduce_rhs: Annotated[
        bool, Option("--reduce-rhs/--no-reduce-rhs", help="Make the right-hand sides small.")
    ] = True,
    tighten: Annotated[
        bool,
        Option(
            "--tighten/--no-tighten",
            help="Bound the last variables, and keep a large constant out of the objective.",
        ),
    ] = True,
    minimize: Annotated[
        bool,
        Option("--minimize", help="Write a maximisation negated, as CBC and GLPK need in MPS."),
    ] = False,
    rows: Annotated[
        list[str] | None,
        Option("--rows", metavar="NAMES", help="Treat only these rows, such as c1,c2,'cap*'."),
    ] = None,
    variables: Annotated[
        list[str] | None, Option("--variables", metavar="NAMES", help="Treat only these variables.")
    ] = None,
    equalities: Annotated[
        list[str] | None,
        Option("--equalities", metavar="NAMES", help="Eliminate only these equalities."),
    ] = None,
    floats: FloatsOption = "auto",
    as_json: JsonOption = False,
) -> None:
    """Write a model in new variables that suit any MIP solver."""
    from colred import formats
    from colred.cli.reading import read_showing_progress
    from colred.files.paths import require_outputs
    from colred.formats.overwriting import require_no_model
    from colred.reformulation import reformulate as run
    from colred.reformulation.reformulation import write_files
    from colred.reformulation.summary import summary_json, summary_text

    formats.model_format(output)
    outputs = {"the new model": output, "the map": map_file, "the priorities": priorities}
    require_outputs(outputs, {"the original model": model})
    require_no_model(map_file, "--map")
    require_no_model(priorities, "--priorities")
    problem = read_showing_progress(model, floats).problem
    row_names = {row.name for row in problem.rows}
    result = run(
        problem,
        method=method,
        reduction=reduction,
        metric=metric,
        reduce_rhs=reduce_rhs,
        rows=_names(rows, row_names),
        variables=_names(variables, set(problem.names)),
        equalities=_names(equalities, row_names),
    )
    prepared = write_files(result, output, map_file, priorities, tighten, minimize)
    if as_json:
        print_json(summary_json(result, prepared))
        return
    say(summary_text(result, prepared))
    if minimize and problem.maximize:
        say("\nThe file minimises the negated objective: turn its sign first, as postsolve does.")
    say(f"\nWrote {', '.join(path for path in outputs.values() if path)}.")
    if map_file is None:
        note("To map a solution back with `colred postsolve`, add --map FILE.")


def _names(given: list[str] | None, known: set[str]) -> list[str] | None:
    """Split at the commas, except within a known name or in brackets, as in x[1,2],x[1,3]."""
    import re

    if not given:
        return None
    commas = re.compile(r",(?![^\[(]*[\])])")
    pieces = (
        piece for text in given for piece in ([text] if text in known else commas.split(text))
    )
    return [piece if piece in known else piece.strip() for piece in pieces]
