"""Diagnoses a model: the paper's theory, without being told p."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from colred.analysis import directions
from colred.analysis.advice import advise, thinness
from colred.analysis.cost import estimate_seconds
from colred.analysis.findings import Analysis
from colred.analysis.hardness import proven_nodes
from colred.analysis.widths import Width, width, widths
from colred.files.atomic import FilePath
from colred.formats.source import as_problem
from colred.knapsack.theory.splits import Split
from colred.lattice.backbone import candidates, decompose, most_telling
from colred.lattice.matrix import dot
from colred.model import Problem, StoppedError
from colred.model.arguments import Vector, seconds
from colred.model.stop import Stop
from colred.presolve.switches import as_linear
from colred.solving.running import Runner

DEFAULT_SECONDS = 30
_THIN_SHOWN = 5
_BATCH = 40


def analyze(
    problem: Problem | FilePath,
    *,
    direction: Sequence[int] | None = None,
    time_limit: float | None = DEFAULT_SECONDS,
) -> Analysis:
    """Look for a backbone, thin directions and a split that proves infeasibility, and advise.

    At the time limit it returns what it has. The width along `direction` is always completed.
    """
    problem = as_linear(as_problem(problem), "analyze")
    limit = None if time_limit is None else seconds(time_limit)
    asked = None if direction is None else width(problem, direction)
    with Runner(problem, task="analyze", threads=1, time_limit=limit) as runner:
        survey = _Survey(Analysis(problem=problem, direction=asked), runner.stop)
        try:
            survey.run()
            if not survey.found.split and not survey.found.relaxation_is_empty:
                survey.note(estimated_seconds=estimate_seconds(problem, runner.stop))
        except StoppedError:
            survey.note(complete=False)
    helps, advice = advise(survey.found)
    return replace(survey.found, reformulation_helps=helps, advice=advice)


class _Survey:
    """Gathers findings, the cheapest first. `found` is sound wherever a limit stops it."""

    def __init__(self, start: Analysis, stop: Stop) -> None:
        self.found, self._problem, self._stop = start, start.problem, stop
        self._rows = directions.heavy_rows(start.problem)
        self._known: dict[Vector, Width] = {}

    def note(self, **findings: Any) -> None:
        self.found = replace(self.found, **findings)

    def run(self) -> None:
        guesses = self._find_backbone()
        if widths(self._problem, [], self._stop) is None:
            self.note(relaxation_is_empty=True)
            return
        self._measure(guesses)
        after, fixed = directions.reduced_directions(self._problem, self._stop)
        before = directions.variable_directions(self._problem)
        try:
            self._measure([*fixed, *reversed(after), *before])
        finally:
            self.note(widths_before=self._measured(before), widths_after=self._measured(after))

    def _find_backbone(self) -> list[Vector]:
        """Returns every p that was considered, since a split may lie along any of them."""
        guesses = []
        for row, a in self._rows:
            options = list(candidates(a, self._stop))
            guesses += [directions.positive(option.p) for option in options]
            if not self.found.backbone and (backbone := most_telling(a, options)):
                self.note(backbone=backbone, backbone_row=row.name)
        return guesses

    def _measure(self, wanted: list[Vector]) -> None:
        new = [row for row in dict.fromkeys(wanted) if row not in self._known]
        for start in range(0, len(new), _BATCH):
            for measured in widths(self._problem, new[start : start + _BATCH], self._stop) or ():
                self._known[measured.direction] = measured
                if measured.integer_width == 0 and measured.min is not None:
                    self._consider(Split(measured.direction, math.floor(measured.min)))
            finite = [known for known in self._known.values() if known.width is not None]
            self.note(thin_directions=tuple(sorted(finite, key=thinness)[:_THIN_SHOWN]))

    def _measured(self, rows: list[Vector]) -> tuple[Width, ...]:
        return tuple(self._known[row] for row in rows if row in self._known)

    def _consider(self, split: Split) -> None:
        """Keep the split that proves the most nodes, and among those the shortest."""
        pairs = zip(split.direction, self._problem.variables, strict=True)
        assert all(variable.integer for entry, variable in pairs if entry)
        (nodes, sharper), old = proven_nodes(self._problem, split) or (None, None), self.found
        if old.split and _merit(old.split, old.node_lower_bound) >= _merit(split, nodes):
            return
        self.note(split=split, node_lower_bound=nodes, sharper_node_bound=sharper)
        # A decomposition that proves the model infeasible is no accident, however short the row.
        for row, a in self._rows:
            sign = 1 if dot(a, split.direction) > 0 else -1
            if backbone := decompose(a, tuple(sign * entry for entry in split.direction)):
                self.note(backbone=backbone, backbone_row=row.name)
                return


def _merit(split: Split, nodes: int | None) -> tuple[int, int]:
    return nodes or 0, -dot(split.direction, split.direction)
