"""The errors and the warning that colred raises on purpose."""


class ColredError(Exception):
    """Base of every error that colred raises on purpose."""


class InputError(ColredError, ValueError):
    """A model, file or setting that cannot be used. The command exits with 2."""

    def __init__(self, cause: str, path: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, path, line)
        self.cause, self.path, self.line = cause, path, line

    def __str__(self) -> str:
        place = [self.path] if self.path else []
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause


class CheckError(ColredError):
    """A solution or a certificate failed an exact check. The command exits with 1."""


class StoppedError(ColredError):
    """A limit or the caller ended a step that has no partial result to give."""


class ColredWarning(UserWarning):
    """Input that was accepted under an assumption which the user should know of."""
