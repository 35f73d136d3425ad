"""Ways to state a problem in one's own form: expressions, and a table of amounts."""

from colred.modeling.model import Model

__all__ = ["Model"]
