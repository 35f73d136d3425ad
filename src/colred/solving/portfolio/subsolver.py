"""What the scheduler asks of a worker, and the base that lets one be written as a generator."""

import math
import time
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol, TypeAlias, TypeVar

from colred.model.stop import Stop, never
from colred.solving.portfolio.policy import History
from colred.solving.portfolio.task import Task

T = TypeVar("T")
Steps: TypeAlias = Generator[None, None, T]
"""Work that yields whenever its budget is used, or the scheduler should look at it anew."""


class Mode(Enum):
    """What a subsolver's next step needs."""

    WAITING = auto()
    SERIAL = auto()
    """One core of this process."""
    PARALLEL = auto()
    """This process, with any number of threads."""
    PROCESS = auto()
    """One core, beside the others."""
    DONE = auto()


@dataclass(slots=True)
class Budget:
    seconds: float
    """For each thread. If `is_counted` they are units of work, and no clock may be read."""
    threads: int = 1
    is_counted: bool = False
    enough: Stop = never
    """Give way as soon as that loses nothing."""
    stop: Stop = never
    """Give way at once."""
    overstay: float = 0.0
    """Seconds for which work that cannot be paused may go on, however short the step."""
    work: float = 0.0
    """The counted work that the step has done."""

    def timer(self) -> Stop:
        """Whether to give way, by a clock that starts now. Not for a counted budget."""
        end = time.monotonic() + self.seconds
        return lambda: self.enough() or self.stop() or time.monotonic() > end


class Subsolver(Protocol):
    name: str
    """Subsolvers of one name, such as those of successive windows, share one account."""
    setup: float
    """The core-seconds that it needs before it can give anything."""

    @property
    def mode(self) -> Mode:
        """Whether it applies just now, and on what it runs."""

    def history(self) -> History:
        """Its kind, whether it can prove, and its estimate of the work left."""

    def step(self, budget: Budget) -> None:
        """Work in this process, within the budget."""

    def let_run(self, may_run: bool) -> None:
        """Let its process go on, or pause it."""

    def listen(self) -> float | None:
        """For a `PROCESS`: the seconds within which it wants its next step, if it has news."""

    def close(self) -> None:
        """Hand in what is at hand, and give back every thread and process."""


class Stepwise:
    """Runs the generator `_work` a step at a time."""

    name: str
    setup = 0.0

    def __init__(self) -> None:
        self._mode, self._budget = Mode.SERIAL, Budget(0)
        self._steps: Generator[None, None, None] | None = None

    @property
    def mode(self) -> Mode:
        return self._mode

    def step(self, budget: Budget) -> None:
        self._budget, self._steps = budget, self._steps or self._work()
        try:
            next(self._steps)
        except StopIteration:
            self._mode = Mode.DONE

    def let_run(self, may_run: bool) -> None:
        """Only an outside solver has a process."""

    def listen(self) -> float | None:
        return None

    def close(self) -> None:
        self._mode = Mode.DONE
        if self._steps is not None:
            self._steps.close()

    def _work(self) -> Steps[None]:
        raise NotImplementedError

    def _prepare(self, work: Callable[[Stop], T], cost: float) -> Steps[T]:
        """Do `work` within the budgets. A repeatable run does it whole, and is charged `cost`."""
        task = Task(work)
        try:
            yield from self._in_serial()
            while True:
                budget = self._budget
                if task.run(math.inf if budget.is_counted else budget.seconds, budget.enough):
                    budget.work += cost
                    return task.result()
                yield
        finally:
            task.cancel()

    def _in_serial(self) -> Iterator[None]:
        if self._mode is not Mode.SERIAL:
            self._mode = Mode.SERIAL
            yield
