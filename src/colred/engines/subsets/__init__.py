"""Exact methods for one equation in binary variables."""
