"""Progress out, Cancel in, and work shared between the cores."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


class Cancelled(Exception):
    """The user stopped the work."""


class Watch:
    """Handed to long work. `on_progress` gets the stage's name and the share done, or None if unknown."""

    def __init__(self, on_progress: Callable[[str, float | None], None] | None = None) -> None:
        self._on_progress = on_progress
        self._stage = ""
        self.flag = bytearray(1)  # a buffer, so that compiled loops can poll it

    def cancel(self) -> None:
        """Stop the work. Any thread may call this."""
        self.flag[0] = 1

    @property
    def cancelled(self) -> bool:
        return bool(self.flag[0])

    def check(self) -> None:
        if self.cancelled:
            raise Cancelled

    def quiet(self) -> "Watch":
        """For a step whose progress is of no interest. It is cancelled along with this one."""
        other = Watch()
        other.flag = self.flag
        return other

    def stage(self, name: str) -> None:
        self._stage = name
        self.progress(None)

    def retitle(self, name: str) -> None:
        """Another name for the same stage, shown with its next progress."""
        self._stage = name

    def progress(self, share: float | None) -> None:
        if self._on_progress:
            self._on_progress(self._stage, share)
        self.check()


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def on_all_cores(work: Callable[[Item], Result], items: Iterable[Item], watch: Watch) -> list[Result]:
    """Map `work` over `items` in threads. It pays only where `work` releases the GIL."""

    def unless_cancelled(item: Item) -> Result:
        watch.check()
        return work(item)

    todo = list(items)
    if len(todo) <= 1:
        return [unless_cancelled(item) for item in todo]
    results = []
    with ThreadPoolExecutor(core_count()) as pool:
        for result in pool.map(unless_cancelled, todo):
            results.append(result)
            watch.progress(len(results) / len(todo))
    return results


def batches(count: int, size: int) -> list[slice]:
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]
