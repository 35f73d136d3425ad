"""A generated problem, with what is known about it."""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from colred.files.atomic import FilePath
from colred.knapsack.theory.large_rhs import weights
from colred.knapsack.theory.splits import Split
from colred.model import Problem
from colred.model.arguments import Bounds, Vector
from colred.model.numbers import format_number


@dataclass(frozen=True, slots=True, kw_only=True)
class Instance:
    """What `generate` returns."""

    problem: Problem
    parameters: Mapping[str, Any]
    """Those given and those chosen, such as `p`, `r`, `u`, `k`, `M`, `beta1` and `beta2`."""
    feasible: bool | None
    """Known from the construction; `None` if it is not."""
    split: Split | None = None
    """A disjunction that proves infeasibility."""
    family: str = ""

    @property
    def comment(self) -> str:
        """The family, the parameters and the proving split, as they head a written file."""
        lines = [f"colred generate {self.family}"]
        lines += [f"{name} = {_text(value)}" for name, value in self.parameters.items()]
        lines += filter(None, [self.verdict])
        return "\n".join(textwrap.fill(line, 96, subsequent_indent="    ") for line in lines)

    @property
    def verdict(self) -> str:
        """What is known of the answer, as a sentence; empty if nothing is."""
        if self.split:
            below, above = format_number(self.split.k), format_number(self.split.k + 1)
            return f"Infeasible, proven by the split p.x <= {below} or p.x >= {above}."
        return {True: "Feasible.", False: "Infeasible.", None: ""}[self.feasible]

    def write(self, path: FilePath) -> None:
        """Write an LP or MPS file, by the suffix of `path`."""
        from colred.formats import write

        write(self.problem, path, comment=self.comment)


@dataclass(frozen=True, slots=True)
class Decomposition:
    """Weights a = pM + r on the box 0 <= x <= u."""

    p: Vector
    r: Vector
    M: int
    u: Bounds

    @property
    def a(self) -> Vector:
        return weights(self.p, self.r, self.M)

    def instance(
        self, beta1: int | None, beta2: int, *, feasible: bool, k: int | None = None
    ) -> Instance:
        """β1 <= ax <= β2, or without β1 the largest ax <= β2. `k` is that of a proving split."""
        a, maximize = self.a, beta1 is None
        problem = Problem.from_arrays(
            [a], beta1, beta2, upper=self.u, objective=a if maximize else None, maximize=maximize
        )
        u = self.u[0] if len(set(self.u)) == 1 else self.u
        parameters = {"n": len(a), "p": self.p, "r": self.r, "u": u, "M": self.M}
        optional = {"k": k, "beta1": beta1, "beta2": beta2}
        parameters |= {name: value for name, value in optional.items() if value is not None}
        split = None if k is None else Split(self.p, k)
        return Instance(problem=problem, parameters=parameters, feasible=feasible, split=split)


def _text(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_text, value))
    if type(value) is int:
        return format_number(value)
    return "inf" if value is None else str(value)
