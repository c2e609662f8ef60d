"""Time tables and routes beside other routing libraries, and check that all the answers agree."""

import argparse
import sys
from collections import defaultdict
from contextlib import ExitStack, closing
from importlib.util import find_spec
from itertools import pairwise, product
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.contenders import CONTENDERS, Repricer
from benchmarks.graphs import MOSCOW, Roads, forest_roads, read_roads
from benchmarks.runner import AGAIN, PAIR, TABLE, Run, Runner
from benchmarks.timing import machine

Results = dict[tuple[str, str], list[Run]]  # by work and contender


def compare(roads: Roads, names: list[str], options: argparse.Namespace) -> Results:
    """The contenders take turns, so that a busy spell of the machine falls on all of them."""
    sites = roads.pick_nodes(options.sites, options.seed)
    results: Results = defaultdict(list)
    with ExitStack() as stack:
        runners = {name: stack.enter_context(closing(Runner(name, roads, sites))) for name in names}
        for works in ((TABLE,), (AGAIN, PAIR)):
            for turn, work, name in product(range(options.rounds), works, names):
                if work != TABLE and not issubclass(CONTENDERS[name], Repricer):
                    continue
                runs = results[work, name]
                if work == TABLE and name != "lpl" and sum(run.seconds for run in runs) > options.patience:
                    continue
                runs.append(runners[name].run(work, options.seed + turn))
                if not np.array_equal(runs[-1].answer, results[work, "lpl"][turn].answer):
                    sys.exit(f"{name} disagrees with lpl on: {work}.")
    return results


def median_s(runs: list[Run]) -> float:
    return median(run.seconds for run in runs)


def show(results: Results) -> None:
    print(f"{'':36}runs  median ms (fastest to slowest)     CPU ms  times LPL's  threads  peak MB")
    for (work, name), runs in results.items():
        ms = [1000 * run.seconds for run in runs]
        spread = f"({min(ms):.3f} to {max(ms):.3f})"
        print(
            f"{work:24}{name:12}{len(runs):4}{median(ms):11.3f} {spread:27}"
            f"{1000 * median(run.cpu_seconds for run in runs):10.3f}"
            f"{median_s(runs) / median_s(results[work, 'lpl']):11.2f}"
            f"{1 if work == PAIR else CONTENDERS[name].threads:9}{runs[-1].peak_mb:9.0f}"
        )
    if len({name for _, name in results}) > 1:
        print("All answers agree.", flush=True)


def main() -> None:
    peers = [name for name in CONTENDERS if name != "lpl"]
    parser = argparse.ArgumentParser(prog="python -m benchmarks.table", description=__doc__)
    parser.add_argument(
        "--graphs",
        nargs="+",
        default=[str(MOSCOW), "100000", "1000000"],
        help="a folder with *.co.bin and *.gr.bin, or how many junctions to generate",
    )
    parser.add_argument("--peers", nargs="*", choices=peers, default=peers)
    parser.add_argument("--sites", type=int, default=120)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--patience", type=float, default=20, help="seconds after which a peer is not rerun")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()

    print(f"{options.sites} sites; {machine()}")
    absent = [name for name in options.peers if not find_spec(CONTENDERS[name].library)]
    if absent:
        print(f"Skipped, as not installed: {', '.join(absent)}. See docs/benchmarks.md.")
    names = ["lpl", *(name for name in options.peers if name not in absent)]
    forests = {}
    for graph in options.graphs:
        roads = forest_roads(int(graph), options.seed) if graph.isdigit() else read_roads(Path(graph))
        if roads is None:
            print(f"Skipped: {graph} has no *.co.bin and *.gr.bin files. See docs/benchmarks.md.")
            continue
        print(f"\n{Path(graph).name}: {len(roads.lonlat):,} nodes, {len(roads.ends):,} links", flush=True)
        results = compare(roads, names, options)
        show(results)
        if graph.isdigit():
            forests[int(graph)] = results[TABLE, "lpl"]
    for (size, runs), (next_size, next_runs) in pairwise(forests.items()):
        print(
            f"\n{next_size / size:g} times the network takes LPL {median_s(next_runs) / median_s(runs):.1f} "
            f"times the time and {next_runs[-1].peak_mb / runs[-1].peak_mb:.1f} times the memory."
        )


if __name__ == "__main__":
    main()
