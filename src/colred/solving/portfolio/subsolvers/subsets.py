"""A subset sum, with or without a limit on its size: what "the fewest" leaves in each window."""

from itertools import takewhile
from typing import NamedTuple

from colred.engines.subsets.by_size import SizedSearch, Subset
from colred.engines.subsets.reachable import ReachableSums
from colred.model import Problem
from colred.model.stop import Stop
from colred.solving.portfolio import params
from colred.solving.portfolio.context import Context
from colred.solving.portfolio.policy import Forecast, History
from colred.solving.portfolio.question import Question
from colred.solving.portfolio.state import Source
from colred.solving.portfolio.subsolver import Mode, Steps, Stepwise
from colred.solving.running import Statistics

_SOURCE = Source("enumerate")


class SubsetSum(NamedTuple):
    values: list[int]
    total: int
    sizes: range | None


def as_subset_sum(problem: Problem) -> SubsetSum | None:
    n, rows = len(problem.variables), list(problem.rows)
    if not (
        1 <= len(rows) <= 2
        and all(v.integer and (v.lower, v.upper) == (0, 1) for v in problem.variables)
        and all(len(row.terms) == n and all(type(a) is int for _, a in row.terms) for row in rows)
    ):
        return None
    rows.sort(key=lambda row: len({a for _, a in row.terms}))
    sums, sizes = rows.pop(), None
    if rows:
        (count,) = rows
        if (weights := {a for _, a in count.terms}) not in ({1}, {-1}):
            return None
        sign = weights.pop()
        lower, upper = (
            -n if count.lower is None else count.lower,
            n if count.upper is None else count.upper,
        )
        if not (isinstance(lower, int) and isinstance(upper, int)):
            return None
        sizes = range(lower, upper + 1) if sign > 0 else range(-upper, 1 - lower)
    if not (sums.is_equality and isinstance(sums.lower, int)):
        return None
    return SubsetSum([int(a) for _, a in sums.terms], sums.lower, sizes)


class Subsets(Stepwise):
    def __init__(self, context: Context, question: Question, asked: SubsetSum) -> None:
        super().__init__()
        self.name = f"subset sums {question.title}".strip()
        self._context, self._question, self._asked = context, question, asked
        self._forecast: Forecast | None = None

    @property
    def mode(self) -> Mode:
        return self._mode if self._question.is_open else Mode.DONE

    def history(self) -> History:
        has_won = self._context.winners.get(self._question.title) == self.name
        return History(
            "subset sums", self._forecast, is_part=self._question.is_part, has_won=has_won
        )

    def _work(self) -> Steps[None]:
        values, total, sizes = self._asked
        if sizes is not None:
            subset = yield from self._by_size(sizes)
        elif (subset := (yield from self._by_sampling())) is None:
            table = ReachableSums(values, total)
            if not table.fits:
                return
            self._forecast = Forecast(seconds := table.bits * params.SECONDS_PER_BIT)
            yield
            subset = yield from self._prepare(
                lambda stop: next(table.subsets(total, stop), None), seconds
            )
        point = None if subset is None else [int(j in subset) for j in range(len(values))]
        found = Statistics(finished=point is None, count=int(point is not None), point=point)
        if self._question.title:
            self._context.winners[self._question.title] = self.name
        self._question.report(found, _SOURCE, self.name)

    def _by_sampling(self) -> Steps[Subset | None]:
        """Many values have many solutions, and a few of the values will hold one."""
        values, total, _ = self._asked
        if len(values) <= params.CORE_FEWEST_VARIABLES:
            return None

        def sample(stop: Stop) -> Subset | None:
            from colred.engines.subsets.sampling import sample_subsets

            tries = takewhile(lambda _: not stop(), sample_subsets(values, total))
            return next(filter(None, tries), None)

        return (yield from self._prepare(sample, params.SHORTEST_STEP))

    def _by_size(self, sizes: range) -> Steps[Subset | None]:
        values, total, _ = self._asked
        if total == 0 and 0 in sizes:
            return frozenset()
        search = SizedSearch(values)
        for size in (size for size in search.sizes(total) if size in sizes):
            for step in search.subsets(total, size):
                if not isinstance(step, int):
                    return step
                self._budget.work += step * params.SECONDS_PER_LOOKUP
                if self._budget.work >= min(self._budget.seconds, params.SHORTEST_STEP):
                    yield
        return None
