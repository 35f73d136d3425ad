"""A node's linear program in rationals, over the user's variables."""

from collections.abc import Mapping, Sequence

from colred.engines.tree.floating import Hint
from colred.engines.tree.levels import Sides
from colred.engines.tree.unbounded import pivot_columns
from colred.lp.guide import Guide
from colred.lp.simplex import ExactSimplex, Solution
from colred.lp.system import System, number, value_at
from colred.model import Number, Point, Status, Terms
from colred.model.problem import dense
from colred.model.stop import Stop


class ExactProgram:
    def __init__(
        self,
        size: int,
        shifted: Sequence[tuple[Terms, Number]],
        base: Sequence[Sides],
        constant: Sequence[int],
    ) -> None:
        """A level is a form's value less its shift. The lattice keeps the `constant` forms at 0."""
        forms = [terms for terms, _ in shifted]
        self._shifts, self._base = [shift for _, shift in shifted], base
        self._system = System(size, forms[size:])
        self._simplex = ExactSimplex(self._system)
        self._changed: set[int] = set(range(len(forms)))
        self._sides: dict[int, Sides] = {}
        self._pivots = {True: 0.0, False: 0.0}
        """The recent pivots of a solve, from a hint and without. A big M makes hints misleading."""
        # The equalities that the lattice has solved complete a basis in y to one in x.
        solved = [form for form in constant if 0 in base[form]]
        matrix = list(zip(*(dense(forms[form], size) for form in solved), strict=True))
        chosen = (solved[place] for place in pivot_columns(matrix))
        self._solved = {form: -1 if base[form][0] == 0 else 1 for form in chosen}

    def solve(
        self,
        bounds: Mapping[int, Sides],
        form: int,
        sign: int,
        hint: Hint | None,
        stop: Stop,
    ) -> Solution:
        """Minimise `sign` times a form: from the basis `hint` or the last one, whichever pays.

        Without a hint, a floating-point solve in the user's variables gives one.
        """
        system, simplex = self._system, self._simplex
        for changed in self._changed.union(bounds):
            sides = bounds.get(changed) or self._base[changed]
            if self._sides.get(changed) is not sides:
                self._sides[changed], shift = sides, self._shifts[changed]
                lower, upper = (None if isinstance(s, float) else s + shift for s in sides)
                system.set_bounds(changed, lower, upper)
        self._changed = set(bounds)
        cost = [(index, sign * weight) for index, weight in system.forms[form]] if sign else []
        if hint is None:
            simplex.basis = Guide(system).basis(form, sign, stop)
            return simplex.minimise(cost, stop)
        basis, before, refuted = self._solved | hint.basis, simplex.pivots, None
        follows = len(basis) == system.size and self._pivots[True] <= self._pivots[False] + 2
        if follows:
            simplex.basis = basis
            refuted = simplex.refute(hint.conflicting) if hint.conflicting >= 0 else None
        solution = refuted or simplex.minimise(cost, stop)
        self._pivots[follows] += (simplex.pivots - before - self._pivots[follows]) / 4
        self._pivots[not follows] *= 0.98  # so that the other start is tried again in time
        return solution

    def levels(self, forms: Sequence[int], solution: Solution) -> list[Number]:
        terms = self._system.forms
        return [number(value_at(terms[f], solution.point)) - self._shifts[f] for f in forms]

    @staticmethod
    def point(solution: Solution) -> Point | None:
        return tuple(map(number, solution.point)) if solution.status is Status.OPTIMAL else None
