"""Makes `python -m colred` the same as the `colred` command."""

from colred.cli import main

main()
