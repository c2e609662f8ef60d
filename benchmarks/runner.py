"""One contender in a process of its own, so that its peak memory is its own too."""

import multiprocessing
import re
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.contenders import CONTENDERS, Contender, Repricer
from benchmarks.graphs import Roads, forest_roads
from solvers.arrays import Floats, Ints

TABLE, AGAIN, PAIR = "table from nothing", "table again", "one pair with its path"
PAIRS = 1000

_held: dict[str, Contender] = {}  # in the contender's process, from one run to the next


class Run(NamedTuple):
    answer: Floats
    seconds: float
    cpu_seconds: float
    peak_mb: float


class Runner:
    def __init__(self, name: str, roads: Roads, sites: Ints) -> None:
        self._process = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
        self._process.submit(_start, name, roads, sites).result()

    def run(self, work: str, seed: int) -> Run:
        return self._process.submit(_run, work, seed).result()

    def close(self) -> None:
        self._process.shutdown()


def _start(name: str, roads: Roads, sites: Ints) -> None:
    _held["contender"] = CONTENDERS[name](forest_roads(PAIRS * 2, 0), np.arange(2))
    for work in (TABLE, PAIR) if issubclass(CONTENDERS[name], Repricer) else (TABLE,):
        _run(work, 0)  # loads the library and its compiled code
    _held["contender"] = CONTENDERS[name](roads, sites)


def _run(work: str, seed: int) -> Run:
    contender = _held["contender"]
    if work == TABLE:
        contender = _held["contender"] = type(contender)(contender.roads, contender.sites)
        return _timed(contender.table)
    assert isinstance(contender, Repricer)
    if work == AGAIN:
        return _timed(partial(contender.table_again, contender.own_weights(contender.roads.repriced(seed))))
    pairs = contender.own_pairs(contender.roads.pick_nodes(2 * PAIRS, seed).reshape(-1, 2))
    return _timed(partial(contender.routes, pairs), PAIRS)


def _timed(work: Callable[[], Floats], count: int = 1) -> Run:
    start, cpu_start = time.perf_counter(), time.process_time()
    answer = work()
    seconds, cpu_seconds = time.perf_counter() - start, time.process_time() - cpu_start
    return Run(answer, seconds / count, cpu_seconds / count, _peak_mb())


def _peak_mb() -> float:
    """Known on Linux only. `getrusage` will not do, since a process inherits its parent's peak there."""
    status = Path("/proc/self/status")
    found = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(found[1]) / 1024 if found else np.nan
