"""Compares the route algorithms on a project's own sites."""

from dataclasses import replace
from datetime import date
from functools import partial

import numpy as np

from lpl_gui.i18n import _
from lpl_gui.jobs.loading import hauls_of, notes_of
from lpl_gui.jobs.routes import limit_notes, pairs_of
from lpl_gui.jobs.stopwatch import Stopwatch
from lpl_gui.model.algorithms import METHODS, AlgorithmStudy, Method, Searched, Trial
from lpl_gui.model.project import Project
from lpl_gui.model.routes import Route
from lpl_gui.network.classic_routes import ClassicRoutes
from lpl_gui.network.fast_routes import FastRoutes
from lpl_gui.network.hauls import COSTS, Hauls, Hop
from lpl_gui.network.prices import rig_of
from lpl_gui.network.search_areas import NotedHauls, edges_at
from solvers.arrays import Bools, Ints
from solvers.routing.hierarchy import build_hierarchy
from solvers.watch import Watch

USUAL_MOST_PAIRS = 500
Pairs = tuple[Ints, Ints, Bools]  # origins, destinations, and which are loaded legs


def compare_algorithms(
    project: Project,
    *,
    most_pairs: int = USUAL_MOST_PAIRS,
    day: date | None = None,
    truck: str | None = None,
    watch: Watch | None = None,
) -> AlgorithmStudy:
    """On every ordered pair of sites, or on all pairs from as many sites as `most_pairs` allows."""
    watch, truck, clock = watch or Watch(), project.truck_name(truck), Stopwatch()
    every = pairs_of(project, None)
    pairs = _thinned(every, len(project.sites), most_pairs)
    with clock.timing("loading"):
        hauls = hauls_of(project, rig_of(project.settings.trucks[truck]), day, watch)
    graph = hauls.prices.roads.network.graph
    watch.stage(_("Preparing the fast search"))
    with clock.timing("ordering"):  # the network comes with its order, so it is made again to be timed
        build_hierarchy(graph, watch)
    trials = tuple(_trial(method, hauls, pairs, clock, watch) for method in METHODS)
    notes = [*notes_of(project, watch), *limit_notes(hauls)]
    if len(pairs[0]) < len(every[0]):
        note = _("Pairs compared: {count} of {all}, from sites spread evenly over the list.")
        notes.insert(0, note.format(count=len(pairs[0]), all=len(every[0])))
    return AlgorithmStudy(
        project, truck, day, pairs[0], pairs[1], graph.node_count,
        clock.seconds["loading"], clock.compiling_s, clock.seconds["ordering"],
        trials, tuple(notes), partial(_search, hauls, pairs),
    )  # fmt: skip


def _thinned(pairs: Pairs, site_count: int, most_pairs: int) -> Pairs:
    """Whole origins are kept, since the exact searches share their work between an origin's pairs."""
    count = int(np.clip(most_pairs // (site_count - 1), 1, site_count))
    kept = np.isin(pairs[0], np.arange(count) * site_count // count)
    return pairs[0][kept], pairs[1][kept], pairs[2][kept]


def _trial(method: Method, hauls: Hauls, pairs: Pairs, clock: Stopwatch, watch: Watch) -> Trial:
    watch.stage(method.title)
    # A copy of the prices remembers nothing of earlier searches.
    fresh = NotedHauls(replace(hauls.prices), hauls.rig, hauls.sites, hauls.joins)
    kinds = set(pairs[2].tolist())
    if method.algorithm == "fast":
        with clock.timing("preparing"):
            for loaded in kinds:
                fresh.prices.router(loaded)
        with clock.timing("searching"):
            accounts = FastRoutes(fresh, *pairs, watch).accounts
        visits = len(fresh.climbed())
    else:
        heuristic = method.algorithm == "manhattan"
        with clock.timing("preparing"):
            classic = ClassicRoutes(fresh, *pairs, heuristic=heuristic, both_ways=method.both_ways)
            for loaded in kinds:
                classic.whole.search(loaded)
        with clock.timing("searching"):
            classic.solve(watch)
        accounts, visits = classic.accounts, sum(classic.visits)
    costs = accounts[:, COSTS].sum(axis=1)
    return Trial(method, clock.seconds["preparing"], clock.seconds["searching"], visits, costs)


def _search(hauls: Hauls, pairs: Pairs, row: int) -> tuple[Searched, ...]:
    pair = pairs[0][[row]], pairs[1][[row]], pairs[2][[row]]
    origin, destination, loaded = int(pairs[0][row]), int(pairs[1][row]), bool(pairs[2][row])

    def searched(method: Method, hops: list[Hop], nodes: Ints) -> Searched:
        ends = hauls.sites[origin].name, hauls.sites[destination].name
        route = Route(*ends, loaded, tuple(map(hauls.leg, hops)))
        return Searched(method, route, len(nodes), edges_at(hauls.prices.roads.network, nodes))

    def search(method: Method) -> Searched:
        if method.algorithm == "fast":
            noted = NotedHauls(hauls.prices, hauls.rig, hauls.sites, hauls.joins)
            fast = FastRoutes(noted, *pair, Watch())
            return searched(method, fast.hops(0), noted.climbed())
        classic = ClassicRoutes(hauls, *pair, heuristic=True, both_ways=method.both_ways)
        whole = classic.whole
        if method.algorithm == "manhattan":
            arcs, visited = classic.search(0)
        else:  # for one pair, Dijkstra's search may stop at the goal
            goal = whole.node(destination, loaded)
            tree = whole.search(loaded).dijkstra(whole.node(origin, loaded), goal)
            arcs, visited = tree.arcs_to(goal), tree.visited
        return searched(method, whole.hops(origin, destination, loaded, arcs), np.flatnonzero(visited))

    return tuple(map(search, METHODS))
