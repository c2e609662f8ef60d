"""Time a table of costs between sites, from plain arrays to the answer, and check that the answers agree."""

import argparse
import sys
from functools import partial
from pathlib import Path

import numpy as np
from scipy.sparse import csgraph, csr_array

from benchmarks.graphs import MOSCOW, Roads, read_roads
from benchmarks.timing import machine, race
from solvers.arrays import Floats, Ints
from solvers.routing.fast import Router
from solvers.routing.graph import Graph
from solvers.routing.hierarchy import build_hierarchy

REFERENCE = "SciPy csgraph.dijkstra"


def scipy_table(roads: Roads, sites: Ints) -> Floats:
    # Laid out by hand, because the usual constructors add up the lengths of repeated links.
    first_out, head, arc = Graph(roads.node_count, roads.ends).adjacency
    matrix = csr_array((roads.length_m[arc >> 1], head, first_out.astype(np.int32)), (roads.node_count,) * 2)
    return csgraph.dijkstra(matrix, indices=sites)[:, sites]


def fast_table(roads: Roads, sites: Ints) -> Floats:
    graph = Graph(roads.node_count, roads.ends)
    router = Router(build_hierarchy(graph), np.column_stack((roads.length_m, roads.length_m)))
    spots = graph.spots_at(sites)
    return router.table(spots, spots).cost


CONTENDERS = {REFERENCE: scipy_table, "LPL fast": fast_table}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.table", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=MOSCOW, help="holds *.co.bin and *.gr.bin")
    parser.add_argument("--sites", type=int, default=120)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()

    roads = read_roads(options.folder)
    sites = roads.pick_sites(options.sites, options.seed)
    print(f"{roads.node_count:,} nodes, {len(roads.ends):,} links, {len(sites)} sites; {machine()}")
    for table in CONTENDERS.values():  # loads the compiled code
        table(Roads(2, np.array([[0, 1]]), np.ones(1)), np.arange(2))
    timings = race({name: partial(table, roads, sites) for name, table in CONTENDERS.items()}, options.rounds)

    reference = timings[REFERENCE]
    for name, timing in timings.items():
        if not np.allclose(timing.answer, reference.answer, rtol=1e-9, atol=0):
            sys.exit(f"{name} disagrees with {REFERENCE}.")
        print(f"{name:24}{timing}, {reference.median_s / timing.median_s:.1f} times SciPy's speed")
    print(f"All {reference.answer.size:,} answers agree; {np.isinf(reference.answer).sum():,} have no route.")


if __name__ == "__main__":
    main()
