"""Exact solutions to small, hard integer programs, by lattice basis reduction."""
