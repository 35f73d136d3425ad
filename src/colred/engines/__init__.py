"""The search engines, and the outside solvers that can stand in for them."""
