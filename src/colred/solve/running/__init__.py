"""Runs searches: threads, limits, progress, checkpoints and the cluster."""

from colred.solve.running.progress import Progress
from colred.solve.running.runner import Runner
from colred.solve.running.tally import Tally

__all__ = ["Progress", "Runner", "Tally"]
