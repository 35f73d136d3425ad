"""Fuzzing of colred's parsers with atheris: `python -m fuzz --help`."""
