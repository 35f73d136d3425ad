"""Solves a problem with quotients or conditions, by solving plain ones."""
