"""Atomic output, checks on paths, and JSON of any size: what every writer of files shares."""
