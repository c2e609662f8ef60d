"""Times steps of work, and keeps the time of compiling apart."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numba.core.event

_events: Any = numba.core.event


class Stopwatch:
    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}
        self.compiling_s = 0.0

    @contextmanager
    def timing(self, step: str) -> Iterator[None]:
        # numba holds this lock while it compiles a kernel, and while it loads one from the disk.
        with _events.install_listener("numba:compiler_lock", _events.TimingListener()) as compiler:
            started = time.perf_counter()
            yield
            whole_s = time.perf_counter() - started
        compiling_s = compiler.duration if compiler.done else 0.0
        self.compiling_s += compiling_s
        self.seconds[step] = max(whole_s - compiling_s, 0.0)
