"""Flaws in how a network's lines connect. Nothing here depends on the sites."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product
from typing import Literal, NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from lpl_gui.i18n import _
from lpl_gui.model.problems import MOST_LISTED, NEAR_MISS_M
from lpl_gui.network.edges import Draft, taken
from lpl_gui.network.gaps import find_crossings, find_gaps, loose_ends
from lpl_gui.network.network import Network
from lpl_gui.network.roads import Roads
from solvers.arrays import Bools, Floats, Ints
from solvers.routing.graph import Graph
from solvers.watch import Watch

_EDGES_PER_TILE = 20_000
_PROBES = 200
_ANYWHERE_M = 2e7


class Piece(NamedTuple):
    """A part that is cut off, and its narrowest gap to a longer one, if both have lines on the ground."""

    part: int
    edges: Ints
    gap_m: float
    link: Floats | None


class Meetings(NamedTuple):
    """Places where two edges come together without joining."""

    edges: Ints  # [meeting, side]
    lonlat: Floats  # [meeting, side, lon or lat]
    gap_m: Floats


class Survey(NamedTuple):
    pieces: list[Piece]  # the longest of the roads and of the railways, without the main ones
    near_misses: Meetings
    crossings: Meetings
    bridges: int


class Traps(NamedTuple):
    """Groups of roads that one-way rules part from the rest of their piece."""

    of_edge: Ints  # a trap's number, or -1
    gate: Ints  # for each trap, a one-way edge between it and the rest
    has_way_in: Bools
    has_way_out: Bools


def survey_of(network: Network, watch: Watch) -> Survey:
    watch.stage(_("Looking for disconnected parts"))
    pieces = [
        piece for layer in (network.is_road, network.is_rail) for piece in _pieces(network, layer, watch)
    ]
    watch.stage(_("Looking for near misses"))
    draft = Draft(network.edges, network.graph)
    gaps = find_gaps(draft, loose_ends(draft), NEAR_MISS_M)
    near_misses = Meetings(
        np.column_stack((gaps.arc >> 1, gaps.hits.line)), gaps.lonlat, gaps.hits.distance_m
    )
    watch.stage(_("Looking for crossings"))
    edges, lonlat = _crossings(network, watch)
    level = network.edges.traits["level"][edges]
    flat = level[:, 0] == level[:, 1]
    crossings = Meetings(edges[flat], lonlat[flat], np.zeros(flat.sum()))
    return Survey(pieces, near_misses, crossings, int((~flat).sum()))


def parts_by_length(network: Network, layer: Bools) -> Ints:
    """The pieces that hold those edges, the longest first."""
    parts = np.flatnonzero(np.bincount(network.part[layer]))
    return parts[np.argsort(-network.part_m[parts], kind="stable")]


def traps_of(roads: Roads) -> Traps:
    """The core of a piece is the longest set of roads between which a truck can drive there and back."""
    network, direction = roads.network, roads.direction
    count, ends = network.graph.node_count, network.graph.ends
    ring = _components(count, np.vstack((ends[direction >= 0], ends[direction <= 0, ::-1])), "strong")
    ring_m = np.bincount(ring[ends[:, 0]], network.length_m * (ring[ends[:, 0]] == ring[ends[:, 1]]), count)
    ring_part = np.zeros(count, np.int64)
    ring_part[ring[ends]] = network.part[:, None]
    rings = np.flatnonzero(ring_m)
    rings = rings[np.argsort(-ring_m[rings], kind="stable")]
    cores = rings[np.unique(ring_part[rings], return_index=True)[1]]

    outside = ~np.isin(ring, cores)[ends]
    group = _components(count, ends[outside.all(axis=1)], "weak")
    edge_group = group[np.where(outside[:, 0], ends[:, 0], ends[:, 1])]
    gates = np.flatnonzero(outside[:, 0] != outside[:, 1])
    groups, first, trap = np.unique(edge_group[gates], return_index=True, return_inverse=True)
    number = np.full(count, -1)
    number[groups] = np.arange(len(groups))
    leads_in = outside[gates, 1] == (direction[gates] > 0)
    ways = (np.bincount(trap[way], minlength=len(groups)) > 0 for way in (leads_in, ~leads_in))
    return Traps(np.where(outside.any(axis=1), number[edge_group], -1), gates[first], *ways)


def _components(count: int, arcs: Ints, connection: Literal["weak", "strong"]) -> Ints:
    links = coo_array((np.ones(len(arcs), bool), (arcs[:, 0], arcs[:, 1])), shape=(count, count))
    return connected_components(links, connection=connection)[1]


def _pieces(network: Network, layer: Bools, watch: Watch) -> Iterator[Piece]:
    on_ground, longer = network.edges.traits["level"] == 0, np.zeros(len(layer), bool)
    parts = parts_by_length(network, layer)[: MOST_LISTED + 1].tolist()
    for rank, part in enumerate(parts):
        watch.progress(rank / len(parts))
        own = network.part == part
        if rank:
            yield Piece(part, np.flatnonzero(own), *_gap(network, own & on_ground, longer))
        longer |= own & on_ground


def _gap(network: Network, own: Bools, others: Bools) -> tuple[float, Floats | None]:
    """From a vertex of one side to a line of the other. Each search narrows the next."""
    width_m, link = _ANYWHERE_M, None
    if not own.any() or not others.any():
        return width_m, link
    points = taken(network.edges, np.flatnonzero(own)).lonlat

    def narrow(probes: Floats, among: Bools) -> None:
        nonlocal width_m, link
        hits = network.index.nearest(probes, width_m, among)
        if len(probes) and hits.distance_m[best := hits.distance_m.argmin()] < width_m:
            width_m, link = float(hits.distance_m[best]), np.array([probes[best], hits.lonlat[best]])

    for probes in (points[:1], points[:: len(points) // _PROBES + 1], points):
        narrow(probes, others)
    lat = width_m / 110_000
    margin = np.array([lat / max(np.cos(np.radians(min(np.abs(points[:, 1]).max() + lat, 90))), 1e-3), lat])
    around = network.index.within(*(points.min(axis=0) - margin), *(points.max(axis=0) + margin))
    narrow(taken(network.edges, around[others[around]]).lonlat, own)
    return width_m, link


def _crossings(network: Network, watch: Watch) -> tuple[Ints, Floats]:
    """On any levels. It goes tile by tile, which keeps the memory small and lets it be cancelled."""
    edges: list[Ints] = [np.empty((0, 2), np.int64)]
    places: list[Floats] = [np.empty((0, 2, 2))]
    tiles = list(_tiles(network))
    for done, (low, high) in enumerate(tiles):
        watch.progress(done / len(tiles))
        if len(inside := network.index.within(*low, *high)) < 2:
            continue
        lines = taken(network.edges, inside)
        traits = lines.traits.copy()
        traits["level"] = 0
        graph = Graph(network.graph.node_count, network.graph.ends[inside])
        hits = find_crossings(Draft(replace(lines, traits=traits), graph))
        lonlat = hits.lonlat.reshape(-1, 2, 2)
        own = ((lonlat[:, 0] >= low) & (lonlat[:, 0] < high)).all(axis=1)
        edges.append(inside[hits.line].reshape(-1, 2)[own])
        places.append(lonlat[own])
    return np.concatenate(edges), np.concatenate(places)


def _tiles(network: Network) -> Iterator[tuple[Floats, Floats]]:
    if not (count := len(network.edges)):
        return
    shares = np.linspace(0, 1, int(np.sqrt(count / _EDGES_PER_TILE)) + 2)[1:-1]
    cuts = np.quantile(network.index.boxes[:count, :2], shares, axis=0)
    for (west, east), (south, north) in product(*(pairwise([-361, *axis, 361]) for axis in cuts.T)):
        yield np.array([west, south], float), np.array([east, north], float)
