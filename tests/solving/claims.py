"""An outside solver that says what a test wants."""

from fractions import Fraction

from colred.engines.outside.run import OutsideAnswer, OutsideRun


def pretend(monkeypatch, status, point=None, bound=None):
    """Every run ends at once with this claim. Returns the list of the solvers that were asked."""
    asked = []

    def start(run, process, *_):
        asked.append(process.solver.name)
        run._process, run.is_over = process, True
        run.answer = OutsideAnswer(status, point, None if bound is None else Fraction(bound), 1)

    monkeypatch.setattr(OutsideRun, "start", start)
    return asked
