"""The loaded traffic on each road under a plan, and the roads whose loss would cost the most."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, zip_longest
from typing import NamedTuple

import numpy as np

from lpl_gui.i18n import _
from lpl_gui.jobs.loading import network_of, roads_of
from lpl_gui.jobs.plan import finished_plan
from lpl_gui.jobs.planning.lanes import Lane
from lpl_gui.jobs.planning.layout import TRUCK, Layout
from lpl_gui.jobs.planning.outcome import Outcome
from lpl_gui.jobs.planning.periods import periods_of
from lpl_gui.jobs.planning.trucks import given_trucks
from lpl_gui.jobs.planning.wood import wood_of
from lpl_gui.jobs.road_edits import Picked, change_roads
from lpl_gui.model.project import Project
from lpl_gui.model.road_use import Haul, Loss, RoadUse, UsedStretch
from lpl_gui.network.geodesy import along_m
from lpl_gui.network.picking import ON_LINE_M
from lpl_gui.network.prices import Prices
from lpl_gui.network.roads import Roads
from lpl_gui.network.traffic import shared_stretches
from solvers.arrays import Floats, Ints
from solvers.planning.flows import NOTHING_M3, FlowSolver
from solvers.planning.problem import FlowSolution
from solvers.routing.fast import Router
from solvers.routing.graph import Path
from solvers.watch import Watch, on_all_cores

USUAL_REPLANS = 6
# A detour prices the whole network again, so on a large one only the busiest stretches get one.
_MOST_PRICED_EDGES, _FEWEST_DETOURS = 60_000_000, 40


class _Drive(NamedTuple):
    haul: Haul
    prices: Prices
    path: Path


def find_road_use(
    project: Project,
    *,
    first_month: str | None = None,
    last_month: str | None = None,
    backhauls: bool = False,
    truck: str | None = None,
    replans: int = USUAL_REPLANS,
    watch: Watch | None = None,
) -> RoadUse:
    """The plan is that of `make_plan`. It is made again without each of the `replans` worst stretches."""
    watch = watch or Watch()
    periods = periods_of(project.settings, first_month, last_month)
    wood, trucks = wood_of(project, periods), given_trucks(project, truck, first_month is not None)

    def solve(case: Project, watch: Watch) -> tuple[Layout, FlowSolver, FlowSolution]:
        layout = Layout(case, periods, wood, trucks, watch)
        solver = FlowSolver(layout.problem(backhauls=backhauls), watch)
        solution = solver.solve()
        return layout, solver, solver.solve(backhauls=True) if backhauls else solution

    network_of(project, watch)
    watch.stage(_("Choosing where the wood goes"))
    layout, solver, solution = solve(project, watch)
    plan, usual = finished_plan(layout, solver, solution, watch), Outcome(layout, solver.problem, solution)
    roads = roads_of(project, None, watch)
    stretches, on_them = _stretches(project, roads, _drives(layout, solution.flow_m3, watch))
    watch.stage(_("Trying a detour round each stretch"))
    for place, detour in enumerate(_detours(roads, stretches, on_them, watch)):
        stretches[place] = replace(stretches[place], detour=detour)

    watch.stage(_("Planning again without the worst stretches"))
    suspects, before = _suspects(stretches)[:replans], usual.yardstick()
    for done, place in enumerate(suspects):
        watch.progress(done / len(suspects))
        layout, solver, solution = solve(with_shut(project, stretches[place].edges), watch.quiet())
        after = Outcome(layout, solver.problem, solution).yardstick()
        loss = _rounded(before.delivered_m3 - after.delivered_m3, after.cost - before.cost)
        stretches[place] = replace(stretches[place], replanned=loss)
    stretches.sort(key=lambda one: (one.replanned is not None, one.replanned), reverse=True)
    return RoadUse(plan, tuple(stretches))


def with_shut(project: Project, edges: Ints) -> Project:
    """As if the planner had shut them on the map."""
    picked = Picked(roads_of(project), edges, np.ones_like(edges), frozenset(), frozenset())
    return change_roads(project, picked, closed=True)


def _drives(layout: Layout, flow_m3: Floats, watch: Watch) -> list[_Drive]:
    used = (layout.arcs["kind"] == TRUCK) & (flow_m3 > NOTHING_M3)
    carried_m3: dict[tuple[Lane, int, int], float] = {}
    ends = layout.arcs[used][["lane", "origin", "destination"]].tolist()
    for (lane, origin, destination), volume_m3 in zip(ends, flow_m3[used].tolist(), strict=True):
        key = layout.lanes[lane], origin, destination
        carried_m3[key] = carried_m3.get(key, 0) + volume_m3
    drives, sites = [], layout.project.sites
    for (lane, origin, destination), volume_m3 in carried_m3.items():
        watch.check()
        if hop := lane.hauls.hop("loaded", origin, destination):
            loads = volume_m3 / lane.hauls.rig.payload_m3
            haul = Haul(sites[origin].name, sites[destination].name, volume_m3, loads)
            drives.append(_Drive(haul, lane.hauls.prices, hop.path))
    return drives


def _stretches(
    project: Project, roads: Roads, drives: Sequence[_Drive]
) -> tuple[list[UsedStretch], list[list[_Drive]]]:
    """The busiest first, and the drives on each."""
    network, found = roads.network, []
    spots = np.array([(site.lon, site.lat) for site in project.sites])
    for path, places in shared_stretches([drive.path for drive in drives]):
        km = network.length_m[path.link] * np.abs(path.end - path.start) / 1000
        edges = path.link[network.length_m[path.link] >= ON_LINE_M]  # a link inside a junction cannot be shut
        if not len(edges):
            continue
        lonlat, own = network.line_of(path), [drives[place] for place in places]
        reach_m = along_m(lonlat)
        axes = np.unwrap(lonlat[:, 0], period=360), lonlat[:, 1]
        lon, lat = (float(np.interp(reach_m[-1] / 2, reach_m, axis)) for axis in axes)
        east = ((spots[:, 0] - lon + 180) % 360 - 180) * np.cos(np.radians(lat))
        near = project.sites[int(np.hypot(east, spots[:, 1] - lat).argmin())].name
        class_km = np.bincount(roads.edge_class[path.link], km)
        classes = tuple(roads.class_names[at] for at in np.argsort(-class_km) if class_km[at])
        found.append(
            (UsedStretch(edges, lonlat, (lon, lat), float(km.sum()), classes, near, _hauls(own)), own)
        )
    found.sort(key=lambda pair: -pair[0].volume_m3)
    return [stretch for stretch, _own in found], [own for _stretch, own in found]


def _hauls(drives: Sequence[_Drive]) -> tuple[Haul, ...]:
    """One for each pair of sites, whatever the season or the truck. The largest comes first."""
    sums: dict[tuple[str, str], tuple[float, float]] = {}
    for origin, destination, volume_m3, loads in (drive.haul for drive in drives):
        earlier = sums.get((origin, destination), (0, 0))
        sums[origin, destination] = earlier[0] + volume_m3, earlier[1] + loads
    return tuple(sorted((Haul(*ends, *own) for ends, own in sums.items()), key=lambda haul: -haul.volume_m3))


def _detours(
    roads: Roads, stretches: Sequence[UsedStretch], on_them: Sequence[list[_Drive]], watch: Watch
) -> list[Loss]:
    """For the first stretches, as many as the size of the network allows."""
    priced = [dict.fromkeys(drive.prices for drive in own) for own in on_them]
    weights = {prices: prices.weights(loaded=True) for prices in dict.fromkeys(chain(*priced))}
    work = np.cumsum([len(own) * len(roads.closed) for own in priced])
    count = min(len(stretches), max(_FEWEST_DETOURS, int(np.searchsorted(work, _MOST_PRICED_EDGES))))

    def detour(place: int) -> Loss:
        cut_off_m3 = extra_cost = 0.0
        for prices in priced[place]:
            watch.check()
            shut = weights[prices].copy()
            shut[stretches[place].edges] = np.inf
            router = Router(roads.network.hierarchy, shut)
            for haul, _prices, path in (drive for drive in on_them[place] if drive.prices is prices):
                ends = path.link[0], path.start[0], path.link[-1], path.end[-1]
                if np.isfinite(cost := router.path(*ends)[0]):
                    extra_cost += haul.loads * (cost - prices.router(loaded=True).path(*ends)[0])
                else:
                    cut_off_m3 += haul.volume_m3
        return _rounded(cut_off_m3, extra_cost)

    return on_all_cores(detour, range(count), watch)


def _suspects(stretches: Sequence[UsedStretch]) -> list[int]:
    """By turns, the stretch that strands the most wood and the one with the dearest detour."""
    detours = {place: one.detour for place, one in enumerate(stretches) if one.detour}
    stranding = sorted(detours, key=lambda at: -detours[at].cut_off_m3)
    dear = sorted(detours, key=lambda at: -detours[at].extra_cost)
    turns = zip_longest(
        (at for at in stranding if detours[at].cut_off_m3), (at for at in dear if detours[at].extra_cost)
    )
    return list(dict.fromkeys(at for at in chain(*turns, detours) if at is not None))


def _rounded(cut_off_m3: float, extra_cost: float) -> Loss:
    """The solver's noise must not decide the order of two losses."""
    return Loss(round(cut_off_m3, 3) + 0.0, round(extra_cost, 4) + 0.0)
