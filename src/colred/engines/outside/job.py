"""What a child process is asked, and what it says back. The child imports little besides."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

Verdict: TypeAlias = Literal["optimal", "infeasible", "unbounded", "no optimum", "limit"]
"""`no optimum` is "infeasible or unbounded": a solver's "unbounded" may mean no more."""

_REPORT_SECONDS = 0.05


class FloatRow(NamedTuple):
    indices: list[int]
    values: list[float]
    lower: float
    upper: float


class FloatModel(NamedTuple):
    """The model without its names and its offset, and without empty or free rows.

    For CP-SAT every finite number is an `int`.
    """

    costs: list[float]
    lower: list[float]
    upper: list[float]
    integer: list[bool]
    rows: list[FloatRow]
    maximize: bool

    def one_sided_rows(self) -> Iterator[tuple[FloatRow, Literal["E", "G", "L"], float]]:
        """Each row with its sense and right-hand side; a ranged row comes twice."""
        for row in self.rows:
            if row.lower == row.upper:
                yield row, "E", row.lower
                continue
            if row.lower > -math.inf:
                yield row, "G", row.lower
            if row.upper < math.inf:
                yield row, "L", row.upper


class Options(NamedTuple):
    seconds: float = math.inf
    """Counted from when the solver has been loaded."""
    deadline: float = math.inf
    """On the monotonic clock, which all processes share."""
    threads: int | None = None
    seed: int = 0
    node_limit: int | None = None
    start: Sequence[float] | None = None
    """A solution to improve on."""
    cutoff: float | None = None
    """For a minimisation: HiGHS and SCIP may leave out whatever is not below this."""
    priorities: Sequence[int] | None = None
    """One for each variable; the highest is branched on first. HiGHS and CP-SAT take none."""
    plain: bool = False
    """Without presolve and cuts, though HiGHS keeps its cuts at the root."""


class Claim(NamedTuple):
    verdict: Verdict
    point: Sequence[float] | None = None
    bound: float | None = None
    nodes: int = 0


class Report:
    """Passes on each better point as it is found, and now and then the bound."""

    def __init__(self, send: Callable[[Claim], None]) -> None:
        self._send, self._due = send, 0.0

    def __call__(self, point: Sequence[float] | None, bound: float | None, nodes: float) -> None:
        self._due = time.monotonic() + _REPORT_SECONDS
        self._send(Claim("limit", point, bound, max(int(nodes), 0)))

    @property
    def is_due(self) -> bool:
        return time.monotonic() >= self._due


class RefusalError(Exception):
    """The solver cannot take the model or cannot start. Any other error means that it gave up."""


def licence_error(title: str, limit: str) -> RefusalError:
    return RefusalError(
        f"the model is too large for the size-limited {title} licence ({limit}): "
        "install a full licence, or use --engine highs or --engine scip"
    )
