"""Who takes part in a solve."""

import warnings
from dataclasses import replace

from colred.engines.outside.solvers import SOLVERS, installed_solvers, require_solver
from colred.model import ColredWarning
from colred.presolve import Presolved, presolve
from colred.solving.portfolio import params
from colred.solving.portfolio.context import Context, counted_setup, dense_setup
from colred.solving.portfolio.policy import History
from colred.solving.portfolio.question import any_point, optimum
from colred.solving.portfolio.state import PRESOLVE, SolveState
from colred.solving.portfolio.subsolver import Mode, Steps, Stepwise
from colred.solving.portfolio.subsolvers.asking import add_residues, ask, may_enumerate
from colred.solving.portfolio.subsolvers.backtracking import add_backtracking
from colred.solving.portfolio.subsolvers.big_m import BigM
from colred.solving.portfolio.subsolvers.knapsack import add_knapsack
from colred.solving.portfolio.subsolvers.outside import Outside
from colred.solving.portfolio.subsolvers.probing import Probing
from colred.solving.portfolio.subsolvers.tree import Tree
from colred.solving.settings import OUTSIDE_ENGINES


def line_up(context: Context, form: Presolved, state: SolveState, *, has_big_m: bool) -> None:
    """Add every subsolver that applies to the search for one solution, or for the best."""
    problem, subsolvers = form.problem, context.subsolvers
    if not problem.objective:
        question = any_point([form], state, is_part=False)
        ask(context, question)
        add_backtracking(context, question)
    else:
        question = optimum([form], state)
        add_residues(context, question)
        add_knapsack(context, question)
        if context.settings.node_limit is None or context.settings.engine == "enumerate":
            subsolvers.append(Probing(context, form, state))
        subsolvers.append(Tree(context, question))
        if has_big_m:
            subsolvers.append(BigM(context, form, state, question))
        if may_enumerate(context):
            subsolvers.append(_AnyPoint(context, form, state))
    subsolvers += [Outside(context, form, state, SOLVERS[name]) for name in _solvers(context)]


def _solvers(context: Context) -> list[str]:
    engine = context.settings.engine
    if engine in OUTSIDE_ENGINES:
        return [require_solver(engine).name]
    if engine != "auto":
        return []
    installed = installed_solvers(params.AUTO_SOLVERS)
    if missing := [SOLVERS[name].title for name in params.AUTO_SOLVERS if name not in installed]:
        context.subsolvers.append(_InstallHint(context, missing))
    return installed


class _AnyPoint(Stepwise):
    """Windows may take long to meet a point, and cannot learn that there is none."""

    name = "presolve for any point"

    def __init__(self, context: Context, form: Presolved, state: SolveState) -> None:
        super().__init__()
        self._context, self._form, self._state = context, form, state
        self.setup = params.TREE_SETUP + dense_setup(form.problem)

    @property
    def mode(self) -> Mode:
        return self._mode if self._state.point is None else Mode.DONE

    def history(self) -> History:
        return History("probing", is_part=True)

    def _work(self) -> Steps[None]:
        region = replace(self._form.problem, objective=(), offset=0)
        form = yield from self._prepare(
            lambda stop: presolve(region, stop=stop), counted_setup(region)
        )
        if form is None:
            self._state.close(PRESOLVE)
        else:
            question = any_point([self._form, form], self._state, is_part=True)
            ask(self._context, question, with_tree=False)
            add_backtracking(self._context, question)


class _InstallHint(Stepwise):
    name = "hint"

    def __init__(self, context: Context, missing: list[str]) -> None:
        super().__init__()
        self._runner, self._missing = context.runner, missing

    @property
    def mode(self) -> Mode:
        return self._mode if self._runner.seconds > params.INSTALL_HINT_AFTER else Mode.WAITING

    def history(self) -> History:
        return History("outside")

    def _work(self) -> Steps[None]:
        warnings.warn(
            f"{' and '.join(self._missing)} could work on this model too, and are often quicker on "
            'ordinary ones: run `pip install ".[solvers]"` in your clone of colred',
            ColredWarning,
            stacklevel=1,
        )
        yield from ()
