"""What the module of each solver provides, and how a session is watched while it runs."""

import threading
import time
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Protocol, TypeAlias

from colred.model import ColredWarning, InputError
from colred.model.stop import Stop

Verdict: TypeAlias = Literal["optimal", "infeasible", "no optimum", "limit"]
"""`no optimum` is "infeasible or unbounded": a solver's "unbounded" may mean no more."""

_POLL_SECONDS = 0.02
_GRACE_SECONDS = 5.0


@dataclass(frozen=True, slots=True)
class Options:
    seconds: float | None
    threads: int | None
    seed: int
    priorities: Sequence[int] | None
    plain: bool


@dataclass(frozen=True, slots=True)
class Claim:
    verdict: Verdict
    point: Sequence[float] | None = None
    bound: float | None = None
    nodes: int = 0


class Session(Protocol):
    """One model, loaded into one solver."""

    def solve(self) -> Claim:
        """Solve without the GIL. If the solver gives up, raise `CheckError`."""

    def interrupt(self) -> None:
        """Ask `solve` to return. Called repeatedly, from another thread."""

    def close(self) -> None:
        """Give back the solver's memory and licence."""


def licence_error(title: str, limit: str) -> InputError:
    return InputError(
        f"the model is too large for the size-limited {title} licence ({limit}): "
        "install a full licence, or use --engine highs or --engine scip"
    )


def watch(session: Session, title: str, stop: Stop) -> Claim:
    """Solve in a thread, so that this one stays free for `stop` and Ctrl-C; then close."""
    outcomes: list[Claim | BaseException] = []
    done = threading.Event()

    def work() -> None:
        try:
            outcomes.append(session.solve())
        except BaseException as error:
            outcomes.append(error)
        done.set()

    threading.Thread(target=work, name=f"colred-{title}", daemon=True).start()
    try:
        while not done.wait(_POLL_SECONDS) and not stop():
            pass
    finally:
        if _end(session, done):
            session.close()
    if not outcomes:
        warnings.warn(f"{title} did not stop when asked, and was left running", ColredWarning, 2)
        return Claim("limit")
    if isinstance(outcomes[0], BaseException):
        raise outcomes[0]
    return outcomes[0]


def _end(session: Session, done: threading.Event) -> bool:
    """Interrupt until the solver returns. One that is stuck in a loop cannot be killed."""
    deadline = time.monotonic() + _GRACE_SECONDS
    while not done.is_set() and time.monotonic() < deadline:
        session.interrupt()
        done.wait(_POLL_SECONDS)
    return done.is_set()
