"""The `colred` command."""

from colred.cli.app import main

__all__ = ["main"]
