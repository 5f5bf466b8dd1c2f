"""The chapters of an unchanged example are told once for everyone."""

import threading
from collections.abc import Callable, Hashable
from typing import Any

_MOST_SHARED_CHARS = 50_000_000


class SharedChapters:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._told: dict[Hashable, tuple[str, tuple[Any, ...]]] = {}

    def get(self, name: Hashable, results: tuple[Any, ...], tell: Callable[[], str]) -> str:
        """Results count by identity, so an entry holds on to them."""
        key = (name, frozenset(map(id, results)))
        with self._lock:
            if known := self._told.pop(key, None):
                self._told[key] = known
                return known[0]
        text = tell()
        with self._lock:
            self._told[key] = text, results
            while sum(len(each) for each, _ in self._told.values()) > _MOST_SHARED_CHARS:
                del self._told[next(iter(self._told))]
        return text


SHARED = SharedChapters()
