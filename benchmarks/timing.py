"""Timing contenders side by side."""

import platform
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from statistics import median
from typing import Generic, TypeVar

from solvers.watch import core_count

Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Timing(Generic[Answer]):
    answer: Answer
    runs_s: list[float]

    @property
    def median_s(self) -> float:
        return median(self.runs_s)

    def __str__(self) -> str:
        return f"{self.median_s:.3f} s ({min(self.runs_s):.3f} to {max(self.runs_s):.3f})"


def race(contenders: Mapping[str, Callable[[], Answer]], rounds: int) -> dict[str, Timing[Answer]]:
    """Run the contenders in turns, so that a busy spell of the machine falls on all of them."""
    answers: dict[str, Answer] = {}
    runs_s: dict[str, list[float]] = {name: [] for name in contenders}
    for _ in range(rounds):
        for name, work in contenders.items():
            start = time.perf_counter()
            answers[name] = work()
            runs_s[name].append(time.perf_counter() - start)
    return {name: Timing(answers[name], runs_s[name]) for name in contenders}


def machine() -> str:
    return (
        f"{platform.system()} {platform.machine()}, {core_count()} cores, Python {platform.python_version()}"
    )
