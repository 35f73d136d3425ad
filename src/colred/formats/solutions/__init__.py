"""Solution files: our own, and those of other solvers."""
