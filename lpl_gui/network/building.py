"""From lines to a network that is ready to be searched."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lpl_gui.i18n import N_, _
from lpl_gui.model.lines import Lines, Note, plain_traits
from lpl_gui.model.project import DrawnRoad
from lpl_gui.model.settings import NetworkSettings
from lpl_gui.network.edges import Draft, draft_of
from lpl_gui.network.gaps import close_gaps, find_crossings, find_gaps, join_crossings, loose_ends
from lpl_gui.network.geodesy import densified
from lpl_gui.network.network import Network
from solvers.arrays import Floats, offsets_of
from solvers.routing.graph import Graph
from solvers.routing.hierarchy import build_hierarchy
from solvers.watch import Watch

EDIT_REACH_M = 5.0  # an edit made on the map finds its road again within this distance
_TOUCHING_M = 0.01  # an end on a line is never exactly on it, once its coordinates have been rounded


def build_network(lines: Lines, settings: NetworkSettings, watch: Watch) -> Network:
    watch.stage(_("Joining the lines"))
    draft = draft_of(lines)
    watch.check()
    if settings.join_crossings and (crossings := find_crossings(draft)).line.size:
        draft = join_crossings(draft, crossings)
        draft = draft.noting(N_("Crossings made into junctions: {count}."), count=len(crossings.line) // 2)
    watch.check()
    snaps = np.empty((0, 2, 2))
    if settings.snap_m:
        gaps = find_gaps(draft, loose_ends(draft), max(settings.snap_m, _TOUCHING_M))
        if gaps.arc.size:
            template = N_("Loose ends joined to a line within {metres:g} m: {count}.")
            draft = close_gaps(draft, gaps).noting(template, metres=settings.snap_m, count=len(gaps.arc))
            snaps = gaps.lonlat
    return _finished(draft, snaps, watch)


def with_drawn_roads(network: Network, roads: Sequence[DrawnRoad], watch: Watch) -> Network:
    draft = Draft(network.edges, network.graph, network.road)
    traits = plain_traits(len(roads))
    traits["value"] = np.arange(len(roads))
    lines = Lines(
        np.concatenate([road.points for road in roads]),
        offsets_of(np.array([len(road.points) for road in roads])),
        traits,
        tuple((road.road_class, road.road_class) for road in roads),
    )
    tips = np.arange(2 * len(roads))
    drawn = draft.with_edges(densified(lines), draft.graph.node_count + tips.reshape(-1, 2))
    gaps = find_gaps(drawn, 2 * len(draft.edges) + tips, EDIT_REACH_M, any_level=True)
    drawn = close_gaps(drawn, gaps).noting(N_("Roads drawn on the map: {count}."), count=len(roads))
    own = np.flatnonzero(drawn.roads() >= len(draft.edges))
    finished = _finished(drawn, network.snaps, watch)
    on_files = finished.part[(finished.road >= 0) & (finished.road < len(draft.edges))]
    if adrift := len(np.unique(finished.road[own[~np.isin(finished.part[own], on_files)]])):
        note = Note(N_("Drawn roads that join no road in the files: {count}."), {"count": adrift})
        return replace(finished, edges=replace(finished.edges, notes=(*finished.edges.notes, note)))
    return finished


def _finished(draft: Draft, snaps: Floats, watch: Watch) -> Network:
    watch.stage(_("Preparing the search"))
    # Numbering the nodes in the edges' order keeps neighbours close in memory, which the searches need.
    ends = draft.graph.ends.ravel()
    last_use = np.zeros(draft.graph.node_count, np.int64)
    last_use[ends] = np.arange(len(ends))
    is_last = np.zeros(len(ends), bool)
    is_last[last_use[ends]] = True
    graph = Graph(int(is_last.sum()), (np.cumsum(is_last) - 1)[last_use[ends]])
    hierarchy = build_hierarchy(graph, watch)
    return Network(draft.edges, graph, draft.length_m, hierarchy, draft.index, snaps, draft.roads())
