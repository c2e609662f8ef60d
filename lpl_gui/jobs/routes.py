"""The cheapest routes: for one pair of sites, or for all at once."""

import time
from collections.abc import Collection, Mapping, Sequence
from datetime import date

import numpy as np

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.jobs.loading import hauls_of, notes_of
from lpl_gui.model.base import suggestion
from lpl_gui.model.project import Project
from lpl_gui.model.routes import ALGORITHM_TITLES, Algorithm, Route, RouteTable
from lpl_gui.network.classic_routes import ClassicRoutes
from lpl_gui.network.fast_routes import FastRoutes
from lpl_gui.network.hauls import COSTS, HOURS, RAIL_KM, ROAD_KM, Hauls
from lpl_gui.network.no_route import explain
from lpl_gui.network.prices import rig_of
from lpl_gui.network.roads import few
from solvers.arrays import Bools, Floats, Ints
from solvers.watch import Watch, on_all_cores


def route_table(
    project: Project,
    pairs: Sequence[tuple[str, str]] | None = None,
    *,
    algorithm: Algorithm = "fast",
    both_ways: bool = False,
    day: date | None = None,
    truck: str | None = None,
    watch: Watch | None = None,
) -> RouteTable:
    """Routes for the pairs of site names, or else for every ordered pair. With no day every road is open."""
    watch = watch or Watch()
    if algorithm not in ALGORITHM_TITLES:
        cause = _("There is no algorithm “{name}”.").format(name=algorithm)
        raise InputError(f"{cause} {suggestion(algorithm, ALGORITHM_TITLES)}")
    truck = project.truck_name(truck)
    origin, destination, loaded = pairs_of(project, pairs)
    hauls = hauls_of(project, rig_of(project.settings.trucks[truck]), day, watch)

    watch.stage(_("Finding routes"))
    started = time.perf_counter()
    found: FastRoutes | ClassicRoutes
    if algorithm == "fast":
        if loaded.any():  # the way back is checked too, so both are needed
            on_all_cores(hauls.prices.router, (True, False), watch.quiet())
        found = FastRoutes(hauls, origin, destination, loaded, watch)
    else:
        heuristic = algorithm == "manhattan"
        found = ClassicRoutes(hauls, origin, destination, loaded, heuristic=heuristic, both_ways=both_ways)
        found.solve(watch)
    seconds = time.perf_counter() - started
    gap = None
    if algorithm == "manhattan":
        gap = _gap(found.accounts, FastRoutes(hauls, origin, destination, loaded, watch).accounts)

    names = [site.name for site in project.sites]
    via: list[tuple[str, ...]] = [()] * len(origin)
    for pair, steps in found.chains.items():
        via[pair] = tuple(names[stop] for _mode, _start, stop in steps[:-1])

    def trace(pair: int) -> Route:
        ends = names[origin[pair]], names[destination[pair]], bool(loaded[pair])
        if hops := found.hops(pair):
            return Route(*ends, tuple(map(hauls.leg, hops)), None if gap is None else float(gap[pair]))
        return Route(*ends, (), None, *explain(hauls, int(origin[pair]), int(destination[pair]), ends[2]))

    accounts = found.accounts
    has_route = np.isfinite(accounts[:, HOURS])
    direct = loaded & has_route
    direct[list(found.chains)] = False
    driven = set(zip(origin[direct].tolist(), destination[direct].tolist(), strict=True))
    driven |= {step[1:] for steps in found.chains.values() for step in steps if step[0] == "loaded"}
    if pairs is None:  # the table holds the ways back, so only those in doubt need a search
        has_way = np.zeros((len(names), len(names)), bool)
        has_way[origin, destination] = ~loaded & has_route
        driven = {(start, end) for start, end in driven if not has_way[end, start]}
    notes = (*notes_of(project, watch), *limit_notes(hauls), *return_notes({hauls: driven}, watch))
    return RouteTable(
        project, algorithm, truck, day, origin, destination, loaded,
        accounts[:, COSTS], accounts[:, ROAD_KM], accounts[:, RAIL_KM], accounts[:, HOURS],
        via, gap, seconds, notes, trace,
    )  # fmt: skip


def pairs_of(project: Project, pairs: Sequence[tuple[str, str]] | None) -> tuple[Ints, Ints, Bools]:
    """The pairs as places in the project's sites, and which of them are loaded legs."""
    sites = project.sites
    if pairs is None:
        origin, destination = np.nonzero(~np.eye(len(sites), dtype=bool))
    else:
        place = {site.name: index for index, site in enumerate(sites)}
        places = [
            place[name if name in place else project.site(name).name] for pair in pairs for name in pair
        ]
        origin, destination = np.array(places, np.int64).reshape(-1, 2).T
    if not len(origin) or (origin == destination).any():
        raise InputError(_("A route needs two different sites. Add or choose another one."))
    sends, receives = np.array([(site.sends_wood, site.receives_wood) for site in sites]).T
    return origin, destination, sends[origin] & receives[destination]


def limit_notes(hauls: Hauls) -> list[str]:
    prices = hauls.prices
    if not (barred_km := prices.roads.network.length_m[prices.barred(True)].sum() / 1000):
        return []
    note = _("A loaded truck is taken to weigh {tonnes:.1f} t. Roads that it may not use: {km:.1f} km.")
    return [note.format(tonnes=hauls.rig.loaded_t, km=barred_km)]


def return_notes(driven: Mapping[Hauls, Collection[tuple[int, int]]], watch: Watch) -> list[str]:
    """Names the truck hauls, given as places of sites, after which the empty truck cannot get back."""
    names = list(dict.fromkeys(name for each in driven.items() for name in _without_return(*each, watch)))
    note = _("Hauls priced with a return that no open road allows: {count} ({hauls}). Check one-way roads.")
    return [note.format(count=len(names), hauls=few(names))] if names else []


def _without_return(hauls: Hauls, driven: Collection[tuple[int, int]], watch: Watch) -> list[str]:
    if not driven:
        return []
    pairs = np.array(sorted(driven))
    (starts, start), (ends, end) = (np.unique(column, return_inverse=True) for column in pairs.T)
    stuck = pairs[np.isnan(hauls.measures("empty", ends, starts, watch)[end, start, 0])]
    return [" → ".join(hauls.sites[site].name for site in pair) for pair in stuck]


def _gap(guessed: Floats, best: Floats) -> Floats:
    cost, optimum = guessed[:, COSTS].sum(axis=1), best[:, COSTS].sum(axis=1)
    gap = (cost - optimum) / np.maximum(optimum, 1e-12)
    return np.where(gap < 1e-9, 0, gap)
