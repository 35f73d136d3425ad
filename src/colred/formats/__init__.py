"""Model and solution files, read and written exactly."""

from colred.formats.reading import read

__all__ = ["read"]
