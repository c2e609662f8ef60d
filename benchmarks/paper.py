"""The experiment of Gerasimov, Syunev and Sokolov (2010): every pair of 12 sites, by each algorithm."""

import argparse
import sys
from collections.abc import Callable
from functools import partial
from itertools import combinations
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.timing import machine, race
from lpl_gui.files.project_file import open_project
from lpl_gui.jobs.demo import write_demos
from lpl_gui.jobs.routes import route_table
from lpl_gui.model.project import Project
from lpl_gui.model.records import Kind
from lpl_gui.model.routes import RouteTable

REFERENCE = "Dijkstra, one to all"
_KINDS: tuple[Kind, ...] = ("block", "station", "mill", "garage")


def compare(project: Project, rounds: int) -> None:
    # In this order each pair is taken the way that wood goes, where it goes at all.
    names = [name for kind in _KINDS for name in project.names_of(kind)]
    table = partial(route_table, project, list(combinations(names, 2)))
    contenders: dict[str, Callable[[], RouteTable]] = {
        REFERENCE: partial(table, algorithm="dijkstra"),
        "Manhattan": partial(table, algorithm="manhattan"),
        "Manhattan, both ways": partial(table, algorithm="manhattan", both_ways=True),
        "fast": table,
    }
    race(contenders, 1)  # reads the network and loads the compiled code
    timings = race(contenders, rounds)
    best = timings[REFERENCE].answer.cost_per_m3
    if not np.allclose(timings["fast"].answer.cost_per_m3, best, equal_nan=True):
        sys.exit("fast disagrees with Dijkstra.")
    print(f"{len(best)} pairs; {machine()}")
    for name, timing in timings.items():
        excess = (timing.answer.cost_per_m3 / best - 1)[best > 0]
        missed = (
            f"{(excess > 1e-9).sum()} missed, by {excess.mean():.1%} on average, {excess.max():.1%} at worst"
        )
        print(f"{name:22}{timing}; {missed}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.paper", description=__doc__)
    parser.add_argument("project", nargs="?", type=Path, help="by default the demo")
    parser.add_argument("--rounds", type=int, default=9)
    options = parser.parse_args()
    with TemporaryDirectory() as folder:
        compare(open_project(options.project or write_demos(Path(folder))[0]), options.rounds)


if __name__ == "__main__":
    main()
