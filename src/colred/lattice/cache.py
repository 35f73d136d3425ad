"""Keeps the dear stages of a lattice computation, so that the engines share them.

Each stage is a pure function of its key, so a result never depends on what is kept. The lock is
never held during a computation: a thread may be paused for long inside its `stop`.
"""

import os
import threading
from collections import OrderedDict
from collections.abc import Hashable
from typing import Any, NamedTuple

MOST_BYTES = 128 << 20
MOST_ENTRIES = 32


class _Entry(NamedTuple):
    value: Any
    size: int
    progress: int


class StageCache:
    """Forgets the least recently used entries first. Values must never be changed."""

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self._lock = threading.Lock()
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()

    def get(self, key: Hashable) -> Any:
        """`None` if there is nothing."""
        with self._lock:
            if (entry := self._entries.get(key)) is None:
                return None
            self._entries.move_to_end(key)
            return entry.value

    def offer(self, key: Hashable, value: Any, size: int, progress: int = 0) -> Any:
        """Keep a value of about `size` bytes, unless one has got further; return the furthest."""
        with self._lock:
            known = self._entries.pop(key, None)
            entry = known if known and known.progress >= progress else _Entry(value, size, progress)
            if entry.size <= MOST_BYTES:
                self._entries[key] = entry
            entries = self._entries
            while len(entries) > MOST_ENTRIES or self.size > MOST_BYTES:
                entries.popitem(last=False)
            return entry.value

    @property
    def size(self) -> int:
        return sum(entry.size for entry in self._entries.values())


STAGES = StageCache()
if hasattr(os, "register_at_fork"):  # another thread may hold the lock at the fork
    os.register_at_fork(after_in_child=STAGES.clear)
