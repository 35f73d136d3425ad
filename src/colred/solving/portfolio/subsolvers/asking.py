"""The engines that compete for one point, or for all points, of a problem without an objective."""

from colred.engines.search import Goal
from colred.solving.portfolio import params
from colred.solving.portfolio.context import Context
from colred.solving.portfolio.question import Question
from colred.solving.portfolio.state import PRESOLVE
from colred.solving.portfolio.subsolvers.complete import Complete
from colred.solving.portfolio.subsolvers.cores import Cores, has_cores
from colred.solving.portfolio.subsolvers.residues import Residues, may_have_congruences
from colred.solving.portfolio.subsolvers.subsets import Subsets, as_subset_sum
from colred.solving.portfolio.subsolvers.tree import Tree
from colred.solving.running import Statistics


def may_enumerate(context: Context) -> bool:
    engine, limit = context.settings.engine, context.settings.node_limit
    has_nodes = limit is None or limit >= params.FEWEST_ENUMERATED_NODES
    return engine == "enumerate" or (engine != "tree" and has_nodes)


def add_residues(context: Context, question: Question) -> None:
    """A window adds a row, which leaves the congruences as they were."""
    if may_enumerate(context) and not question.is_part and may_have_congruences(question.problem):
        context.subsolvers.append(Residues(context, question))


def ask(context: Context, question: Question, *, with_tree: bool = True) -> None:
    if not (question.problem.variables or question.problem.rows):
        if question.on_points:
            question.on_points([()])
        question.report(Statistics(finished=True, count=1, point=()), PRESOLVE, PRESOLVE.engine)
        return
    add_residues(context, question)
    if may_enumerate(context):
        if question.goal is Goal.FIRST and (asked := as_subset_sum(question.problem)):
            context.subsolvers.append(Subsets(context, question, asked))
        if question.goal is Goal.FIRST and has_cores(question.problem):
            context.subsolvers.append(Cores(context, question))
        context.subsolvers.append(Complete(context, question))
    if with_tree:
        context.subsolvers.append(Tree(context, question))
