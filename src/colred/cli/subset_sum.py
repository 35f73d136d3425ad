"""`colred subset-sum`, for Typer."""

from typing import Annotated, Any

from typer import Argument, Exit

from colred.cli.matches import SUBSET_SUM_FLAGS, run_subset_sum
from colred.cli.options import give_flags


def subset_sum(**options: Any) -> None:
    """Find which amounts in a table add up to a target."""
    raise Exit(run_subset_sum(**options))


_HELP = "A CSV or TSV file, or a bare column; - is standard input."
give_flags(
    subset_sum, "table", Annotated[str, Argument(metavar="TABLE", help=_HELP)], SUBSET_SUM_FLAGS
)
