"""colred as a solver for SciPy, PuLP, Pyomo and CVXPY. Each submodule imports its library."""
