"""Branch and bound on a reduced basis, with every bound confirmed exactly."""

from colred.engines.tree.preparation import Preparation
from colred.engines.tree.search import TreeSearch

__all__ = ["Preparation", "TreeSearch"]
