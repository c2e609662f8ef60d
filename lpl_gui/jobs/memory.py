"""Remembers the latest results of slow steps, so that every job can simply ask for what it needs."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from solvers.watch import Watch

Kept = TypeVar("Kept")


class Memory(Generic[Kept]):
    def __init__(self, size: int) -> None:
        self._size = size
        self._kept: OrderedDict[Hashable, Kept] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable, make: Callable[[], Kept], watch: Watch) -> Kept:
        """A second thread waits for the first one's answer, and can be cancelled while it does."""
        while not self._lock.acquire(timeout=0.05):
            watch.check()
        try:
            if key not in self._kept:
                self._kept[key] = make()
            self._kept.move_to_end(key)
            while len(self._kept) > self._size:
                self._kept.popitem(last=False)
            return self._kept[key]
        finally:
            self._lock.release()
