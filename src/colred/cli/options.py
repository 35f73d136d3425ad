"""Arguments and options that several commands share."""

from collections.abc import Callable, Mapping
from inspect import Parameter, Signature
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeAlias, get_args

from typer import Argument, BadParameter, Option

from colred.model.arguments import duration
from colred.model.errors import InputError
from colred.model.floats import Floats

if TYPE_CHECKING:
    from colred.solving.settings import Flag

ModelArgument: TypeAlias = Annotated[
    str,
    Argument(
        metavar="MODEL",
        help="An LP, MPS, matrix, SMT-LIB or OPB file, compressed or not; - is standard input.",
    ),
]
JsonOption: TypeAlias = Annotated[bool, Option("--json", help="Print the result as JSON.")]
SolutionOption: TypeAlias = Annotated[
    str | None,
    Option(
        "-o", "--output", metavar="FILE", help="Write the solution to FILE; - is standard output."
    ),
]
FloatsOption: TypeAlias = Annotated[
    Floats, Option("--floats", help="meant reads 0.30000000000000004 in a file as 0.3.")
]
SeedOption: TypeAlias = Annotated[
    int, Option("--seed", metavar="N", help="The seed of every random choice.")
]
QuietOption: TypeAlias = Annotated[bool, Option("-q", "--quiet", help="Show no progress.")]
MethodOption: TypeAlias = Annotated[
    Literal["auto", "rangespace", "nullspace", "none"],
    Option("--method", help="How to change the variables."),
]
ReductionOption: TypeAlias = Annotated[
    Literal["auto", "lll", "bkz", "kz"], Option("--reduction", help="How to reduce the basis.")
]


def time_option(help: str) -> Any:
    """A `--time-limit`, in seconds or with a unit."""
    return Option(metavar="TIME", help=help, parser=_explaining(duration))


def _explaining(convert: Callable[[str], Any]) -> Callable[[str], Any]:
    """Typer would drop the message of the converter's error."""

    def parse(text: str) -> Any:
        try:
            return convert(text)
        except InputError as error:
            raise BadParameter(str(error)) from None

    return parse


def give_flags(command: Any, argument: str, kind: Any, flags: Mapping[str, "Flag"]) -> None:
    """Show Typer one argument and a table of flags as the parameters of a command."""
    parameters = [Parameter(argument, Parameter.KEYWORD_ONLY, annotation=kind)] + [
        Parameter(name, Parameter.KEYWORD_ONLY, default=flag.default, annotation=_annotation(flag))
        for name, flag in flags.items()
    ]
    command.__signature__ = Signature(parameters)
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}


def _annotation(flag: "Flag") -> Any:
    is_plain = isinstance(flag.kind, type) or get_args(flag.kind)
    kind = flag.kind if is_plain else str
    parser = None if is_plain else _explaining(flag.kind)
    option = Option(*flag.spellings, metavar=flag.metavar, help=flag.help, parser=parser)
    return Annotated[kind | None if flag.default is None else kind, option]
