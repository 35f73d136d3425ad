from collections.abc import Sequence
from enum import Enum

class State(Enum):
    open = 0
    solved = 1
    exhausted = 2

class Search:
    def __init__(
        self, variables: int, rows: Sequence[tuple[Sequence[tuple[int, int]], int]], seed: int
    ) -> None: ...
    def run(self, visits: int) -> State: ...
    @property
    def point(self) -> list[int]: ...
    @property
    def nodes(self) -> int: ...
