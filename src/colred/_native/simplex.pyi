from collections.abc import Sequence

class Program:
    """Bounds on forms, of which the first `size` are the variables. It only guides."""

    def __init__(
        self,
        size: int,
        forms: Sequence[Sequence[tuple[int, float]]],
        lower: Sequence[float],
        upper: Sequence[float],
    ) -> None: ...
    def minimise(self, form: int, sign: int) -> bool:
        """Go on minimising `sign` times a form. False if it needs another call."""

    def basis(self) -> list[tuple[int, int]]:
        """The active forms: -1 at the lower bound, 1 at the upper one, and otherwise 0."""
