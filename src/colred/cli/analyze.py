"""`colred analyze`."""

from typing import Annotated

from typer import Exit, Option

from colred.cli.options import FloatsOption, JsonOption, ModelArgument, time_option
from colred.cli.output import ExitCode, print_json, say


def analyze(
    model: ModelArgument,
    json: JsonOption = False,
    direction: Annotated[
        str | None,
        Option(metavar="1,1,...", help="Also give the width along this integer direction."),
    ] = None,
    plot: Annotated[
        str | None,
        Option(metavar="FILE", help="Draw the widths before and after: .png, .svg or .pdf."),
    ] = None,
    time_limit: Annotated[
        float | None,
        time_option("Report what is known after this time.  [default: 30s]"),
    ] = None,
    floats: FloatsOption = "auto",
) -> None:
    """Say why a model is hard, and whether reformulation will help."""
    from colred.analysis.analysis import DEFAULT_SECONDS
    from colred.analysis.analysis import analyze as analyze_problem
    from colred.analysis.report import lines
    from colred.cli.reading import read_showing_progress
    from colred.cli.vectors import entries
    from colred.files.figures import plot_format
    from colred.files.paths import require_outputs
    from colred.model.arguments import vector

    if plot is not None:
        plot_format(plot)
        require_outputs({"--plot": plot}, {"the model": model})
    asked = None if direction is None else vector("the direction", entries(direction))
    limit = DEFAULT_SECONDS if time_limit is None else time_limit
    problem = read_showing_progress(model, floats).problem
    found = analyze_problem(problem, direction=asked, time_limit=limit)
    if json:
        empty = dict.fromkeys(("min", "max", "width"), None) | {"integer_width": 0}
        print_json(found.to_json() | (empty if asked and not found.direction else {}))
    else:
        say("\n".join(lines(found)))
    if plot is not None:
        found.plot(plot)
    if time_limit is not None and not found.complete:
        raise Exit(ExitCode.LIMIT)
