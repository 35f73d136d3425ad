"""Exact linear programming. Integrality is ignored. Importing this loads FLINT."""

from colred.lp.queries import LpResult, complete_point, ranges, solve_lp

__all__ = ["LpResult", "complete_point", "ranges", "solve_lp"]
