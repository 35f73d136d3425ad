"""Branch and bound on a reduced basis, with every bound confirmed exactly."""

from colred.engines.tree.certificate import certify
from colred.engines.tree.search import TreeSearch, prepare_tree

__all__ = ["TreeSearch", "certify", "prepare_tree"]
