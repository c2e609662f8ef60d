"""A planner's repairs to the roads. Each gives a new project; the layers' files stay as they are."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.jobs.loading import network_of, roads_of
from lpl_gui.jobs.memory import Memory
from lpl_gui.model.base import LonLat
from lpl_gui.model.problems import NEAR_MISS_M
from lpl_gui.model.project import DrawnRoad, Project, RoadChange
from lpl_gui.network.building import EDIT_REACH_M
from lpl_gui.network.network import Network
from lpl_gui.network.picking import ON_LINE_M, changed_edges, drawn_at, first_steps, spot_on
from lpl_gui.network.roads import Roads, heading_at
from solvers.arrays import Floats, Ints
from solvers.routing.fast import Router
from solvers.watch import Watch

_PICK_REACH_M = 0.5

_routers: Memory[Router] = Memory(1)


@dataclass(frozen=True, eq=False)
class Picked:
    """Whole edges, in order from the first point that was picked."""

    roads: Roads
    edges: Ints
    way: Ints  # 1 where that order runs along the edge, and -1 where against it
    changes: frozenset[int]  # places in the project's road_changes
    drawn: frozenset[int]  # places in its drawn_roads


def pick_roads(project: Project, points: Sequence[LonLat], watch: Watch) -> Picked | None:
    """The road at one point, or the shortest way between two, whatever is shut or one-way."""
    roads = roads_of(project, None, watch)
    network = roads.network
    start, end = (network.nearest(lon, lat, _PICK_REACH_M) for lon, lat in (points[0], points[-1]))
    if start is None or end is None:
        return None
    edges, way = np.array([start.edge]), np.array([1])
    if start != end:
        router = _routers.get(network, lambda: _by_length(network), watch)
        length_m, path = router.path(start.edge, start.share, end.edge, end.share)
        if np.isinf(length_m):
            raise InputError(_("No road connects these two points. Pick them again."))
        if (moving := path.start != path.end).any():
            edges, way = path.link[moving], np.sign(path.end - path.start)[moving].astype(np.int64)
    edges, way = _whole_roads(network, edges, way)
    changes = np.flatnonzero(np.isin(changed_edges(network, project.road_changes), edges))
    drawn = set(drawn_at(project.drawn_roads, first_steps(network, edges), ON_LINE_M).tolist()) - {-1}
    return Picked(roads, edges, way, frozenset(changes.tolist()), frozenset(drawn))


def change_roads(project: Project, picked: Picked, *, backwards: bool = False, **fields: Any) -> Project:
    """Set fields of RoadChange. One-way roads run in the picked order, unless `backwards`."""
    network = picked.roads.network
    old = [project.road_changes[place] for place in sorted(picked.changes)]
    old_of = dict(zip(changed_edges(network, old), old, strict=True))
    changes = list(without_edits(project, changes=picked.changes).road_changes)
    for edge, way in zip(picked.edges.tolist(), picked.way.tolist(), strict=True):
        if network.length_m[edge] < ON_LINE_M:  # a link inside a junction, which no point can name
            continue
        change = _moved(old_of.get(edge), network, edge).changed(**fields)
        if fields.get("oneway"):
            turn_deg = 180 * ((way < 0) != backwards)
            change = change.changed(heading_deg=(spot_on(network, edge).heading_deg + turn_deg) % 360)
        if change.closed or change.road_class or change.oneway is not None:
            changes.append(change)
    return project.changed(road_changes=changes)


def without_edits(
    project: Project, *, changes: frozenset[int] = frozenset(), drawn: frozenset[int] = frozenset()
) -> Project:
    """The changes to a drawn road go with it."""
    spots = np.reshape([(change.lon, change.lat) for change in project.road_changes], (-1, 2))
    on_drawn = drawn_at([project.drawn_roads[place] for place in drawn], spots, ON_LINE_M) >= 0
    changes |= set(np.flatnonzero(on_drawn).tolist())
    return project.changed(
        road_changes=[change for place, change in enumerate(project.road_changes) if place not in changes],
        drawn_roads=[road for place, road in enumerate(project.drawn_roads) if place not in drawn],
    )


def without_edit_at(project: Project, lon: float, lat: float) -> Project:
    """Remove the change that lies exactly there, or the drawn road that starts there."""
    return project.changed(
        road_changes=[change for change in project.road_changes if (change.lon, change.lat) != (lon, lat)],
        drawn_roads=[road for road in project.drawn_roads if road.points[0] != (lon, lat)],
    )


def draw_roads(project: Project, lines: Sequence[Sequence[LonLat]], road_class: str, watch: Watch) -> Project:
    drawn = [DrawnRoad.checked({"points": line, "road_class": road_class}) for line in lines]
    return _keeping_changes(project, project.changed(drawn_roads=[*project.drawn_roads, *drawn]), watch)


def join_gap(project: Project, link: Floats, watch: Watch) -> Project:
    """A straight road between two points, of the slower class of the roads there."""
    roads, settings = roads_of(project, None, watch), project.settings
    ends = [(lon, lat) for lon, lat in link.tolist()]
    edges = [joint.edge for end in ends if (joint := roads.network.nearest(*end, EDIT_REACH_M))]
    names = [roads.class_names[roads.edge_class[edge]] for edge in edges] or [settings.network.default_class]
    slowest = min(names, key=lambda name: settings.classes[name].loaded_kmh)
    return draw_roads(project, [ends], slowest, watch)


def join_near_misses(project: Project, watch: Watch) -> Project:
    """Railways too, by widening the setting that joins loose ends."""
    rules = project.settings.network
    settings = project.settings.changed(network=rules.changed(snap_m=max(rules.snap_m, NEAR_MISS_M)))
    return _keeping_changes(project, project.changed(settings=settings), watch)


def edited_edges(project: Project, network: Network) -> tuple[Ints, Ints]:
    """The edges that were drawn, and those that were changed."""
    drawn: list[Ints] = [np.empty(0, np.int64)]
    for road in project.drawn_roads:
        near = network.index.within(*np.min(road.points, axis=0), *np.max(road.points, axis=0))
        drawn.append(near[drawn_at([road], first_steps(network, near), ON_LINE_M) >= 0])
    changed = np.array(changed_edges(network, project.road_changes), np.int64)
    return np.concatenate(drawn), changed[changed >= 0]


def _whole_roads(network: Network, edges: Ints, way: Ints) -> tuple[Ints, Ints]:
    """With the rest of each road that a drawn one cuts, since a class or a direction covers all of it."""
    cut = np.flatnonzero(np.isin(network.road, network.road[edges]) & (network.road >= 0))
    way_of: dict[int, int] = {}
    for edge, sign in zip(edges.tolist(), way.tolist(), strict=True):
        for piece in cut[network.road[cut] == network.road[edge]].tolist()[::sign] or [edge]:
            way_of.setdefault(piece, sign)
    return np.array(list(way_of)), np.array(list(way_of.values()))


def _by_length(network: Network) -> Router:
    return Router(network.hierarchy, np.column_stack((network.length_m, network.length_m)))


def _keeping_changes(before: Project, after: Project, watch: Watch) -> Project:
    """A change reaches to the next junction, so where a new junction cuts its road each half gets one."""
    if not before.road_changes:
        return after
    old, new = network_of(before, watch), network_of(after, watch)
    changes = []
    for change, edge in zip(before.road_changes, changed_edges(old, before.road_changes), strict=True):
        halves = []
        if edge >= 0:
            near = new.index.within(*old.index.boxes[edge])
            near = near[new.is_road[near] & (new.length_m[near] >= ON_LINE_M)]
            halves = near[old.index.nearest(first_steps(new, near), 1e-3, old.is_road).line == edge].tolist()
        if len(halves) < 2:
            changes.append(change)
        else:
            changes += [_moved(change, new, half, _runs_against(change, old)) for half in halves]
    return after.changed(road_changes=changes)


def _runs_against(change: RoadChange, network: Network) -> bool:
    joint = network.nearest(change.lon, change.lat, EDIT_REACH_M)
    return bool(joint and np.cos(np.radians(heading_at(network, joint) - change.heading_deg)) < 0)


def _moved(change: RoadChange | None, network: Network, edge: int, against: bool | None = None) -> RoadChange:
    """The same change, or a blank one, at the edge's own spot."""
    if change and against is None:
        against = _runs_against(change, network)
    lon, lat, heading_deg = spot_on(network, edge)
    place = {"lon": lon, "lat": lat, "heading_deg": (heading_deg + 180 * bool(against)) % 360}
    return RoadChange.checked({**dict(change or {}), **place})
