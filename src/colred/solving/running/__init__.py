"""Runs searches: threads, limits, progress, checkpoints and the cluster."""

from colred.solving.running.progress import Progress
from colred.solving.running.runner import Runner
from colred.solving.running.statistics import Statistics

__all__ = ["Progress", "Runner", "Statistics"]
