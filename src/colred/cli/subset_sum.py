"""`colred subset-sum`."""

from typing import Annotated

from typer import Argument, Exit, Option

from colred.cli.options import JsonOption, time_option
from colred.cli.output import ExitCode


def subset_sum(
    table: Annotated[
        str,
        Argument(metavar="TABLE", help="A CSV or TSV file, or a bare column; - is standard input."),
    ],
    target: Annotated[
        str | None,
        Option(metavar="T", help="The total to look for.  [default: a row labelled Target]"),
    ] = None,
    column: Annotated[
        str | None, Option(metavar="NAME", help="The heading of the amounts, or its number from 1.")
    ] = None,
    decimal: Annotated[
        str | None, Option(metavar="MARK", help="The decimal mark, . or , if 1,234 is ambiguous.")
    ] = None,
    fewest: Annotated[bool, Option("--fewest", help="Use as few rows as can be.")] = False,
    closest: Annotated[
        bool, Option("--closest", help="If nothing matches, find the nearest total.")
    ] = False,
    list_all: Annotated[bool, Option("--all", help="List every match.")] = False,
    json: JsonOption = False,
    output: Annotated[
        str | None,
        Option("-o", "--output", metavar="FILE", help="Write the chosen rows to FILE, as CSV."),
    ] = None,
    time_limit: Annotated[
        float | None, time_option("Stop after this time, such as 30s or 5m.")
    ] = None,
) -> None:
    """Find which amounts in a table add up to a target."""
    from colred.cli.matches import MatchReport
    from colred.files.paths import require_distinct
    from colred.formats.overwriting import require_no_model
    from colred.model import Status
    from colred.modeling.subsets.api import subset_sum as find

    require_distinct({"the table": table, "-o": output})
    require_no_model(output, "-o")
    report = MatchReport(json, output)
    with report.opened():
        found = find(
            table,
            target,
            column=column,
            decimal=decimal,
            fewest=fewest,
            closest=closest,
            on_match=report.add if list_all else None,
            time_limit=time_limit,
        )
        report.conclude(found)
    raise Exit(ExitCode.LIMIT if found.status is Status.LIMIT else ExitCode.ANSWER)
