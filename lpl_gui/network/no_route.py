"""Why two sites have no route between them, and the narrowest gap that would give them one."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from lpl_gui.i18n import _, length_text
from lpl_gui.model.settings import title_of
from lpl_gui.network.edges import taken
from lpl_gui.network.fast_routes import FastRoutes
from lpl_gui.network.geodesy import SAME_POINT_M, along_m
from lpl_gui.network.hauls import Hauls
from lpl_gui.network.network import Network
from lpl_gui.network.prices import Prices
from lpl_gui.network.roads import few
from solvers.arrays import Bools, Floats, Ints
from solvers.watch import Watch

_ANYWHERE_M = 2e7
_PROBES = 2000


def explain(hauls: Hauls, origin: int, destination: int, loaded: bool) -> tuple[str, Floats | None]:
    """The cause with its remedy, and the two ends of the gap if that is the cause."""
    network = hauls.prices.roads.network
    for place in (origin, destination):
        site, join = hauls.sites[place], hauls.joins[place]
        if join.road is None and not (loaded and join.rail):
            if (joint := network.nearest(site.lon, site.lat, _ANYWHERE_M)) is None:
                return _("The project has no roads. Add a road layer."), None
            why = _("“{site}” is {distance} from the nearest road. Move it, or draw the missing road.")
            link = np.array([[site.lon, site.lat], [joint.lon, joint.lat]])
            return why.format(site=site.name, distance=length_text(joint.distance_m)), link
    ahead, behind = _parts_from(hauls, origin, loaded), _parts_from(hauls, destination, loaded)
    if ahead & behind:
        return _obstacle(hauls, origin, destination, loaded), None
    gaps = {rail: gap for rail in (False, True) if (gap := _narrowest_gap(network, ahead, behind, rail))}
    if not gaps:
        return _("No station connects the railway with a road here. Add one."), None
    rail = min(gaps, key=lambda rail: gaps[rail][0])
    width_m, link = gaps[rail]
    if rail:
        why = _("The railways do not connect. The narrowest gap is {width}, at {lat:.5f}, {lon:.5f}.")
    elif width_m <= SAME_POINT_M:
        why = _("The roads cross with no junction at {lat:.5f}, {lon:.5f}. Join them if that is no bridge.")
    else:
        why = _("The roads do not connect. The narrowest gap is {width}, at {lat:.5f}, {lon:.5f}.")
    # Only roads can be drawn, so a gap in a railway is named but not offered as a link.
    return why.format(width=length_text(width_m), lon=link[0, 0], lat=link[0, 1]), None if rail else link


def _parts_from(hauls: Hauls, site: int, loaded: bool) -> frozenset[int]:
    """The pieces of the network that a site touches, and for a load those that stations lead on to."""
    part = hauls.prices.roads.network.part

    def touched(place: int) -> set[int]:
        join = hauls.joins[place]
        return {int(part[joint.edge]) for joint in (join.road, join.rail if loaded else None) if joint}

    parts = touched(site)
    stations = [touched(place) for place, site in enumerate(hauls.sites) if loaded and site.kind == "station"]
    while more := [station for station in stations if station & parts and station - parts]:
        parts = parts.union(*more)
    return frozenset(parts)


@lru_cache(1)
def _unhindered(prices: Prices) -> Prices:
    """The same network with every road open, both ways, to any truck."""
    roads = prices.roads
    roads = replace(roads, closed=np.zeros_like(roads.closed), direction=np.zeros_like(roads.direction))
    return replace(prices, roads=roads, heeds_limits=False)


def _obstacle(hauls: Hauls, origin: int, destination: int, loaded: bool) -> str:
    """What stands on the way that would be taken if nothing did."""
    prices, roads = hauls.prices, hauls.prices.roads
    free = replace(hauls, prices=_unhindered(prices))
    hops = FastRoutes(free, np.array([origin]), np.array([destination]), np.array([loaded]), Watch()).hops(0)
    causes = []
    for hop in hops:
        moving = hop.path.start != hop.path.end
        edges, way = hop.path.link[moving], np.sign(hop.path.end - hop.path.start)[moving]
        hindrances: list[tuple[Bools, str]] = [
            (roads.closed[edges], _("A road on the way is closed, at {place} ({classes}).")),
            (prices.barred(loaded)[edges], _("This truck may not use the road at {place} ({classes}).")),
            (roads.direction[edges] == -way, _("A one-way road runs against it, at {place} ({classes}).")),
        ]
        for hindered, cause in hindrances:
            if hindered.any():
                lon, lat = roads.network.middle(edges[hindered][0])
                classes = [
                    title_of(roads.class_names[c]) for c in np.unique(roads.edge_class[edges[hindered]])
                ]
                causes.append(cause.format(place=f"{lat:.5f}, {lon:.5f}", classes=few(classes)))
    return " ".join(causes) or _("No station connects the railway with a road here. Add one.")


@lru_cache(64)
def _narrowest_gap(
    network: Network, one: frozenset[int], other: frozenset[int], rail: bool = False
) -> tuple[float, Floats] | None:
    """The nearest two points of two sets of lines. One of them is always a vertex, unless the lines cross."""
    sides = [np.isin(network.part, list(parts)) & (network.is_rail == rail) for parts in (one, other)]
    if not all(side.any() for side in sides):
        return None
    sides.sort(key=np.count_nonzero)
    if (crossings := network.index.crossings(sides[0], sides[1])).line.size:
        return 0.0, crossings.lonlat[:2]
    width_m, link = _ANYWHERE_M, np.empty((2, 2))
    for here, there in (sides, sides[::-1]):
        edges = np.flatnonzero(here)
        if width_m < _ANYWHERE_M:
            edges = np.intersect1d(edges, _around(network, sides[0], width_m))
        points = taken(network.edges, edges).lonlat
        # A sample goes first: the width that it finds cuts the full search short.
        for probes in (points[:: len(points) // _PROBES + 1], points):
            hits = network.index.nearest(probes, width_m, there)
            if len(probes) and hits.distance_m[best := hits.distance_m.argmin()] < width_m:
                width_m, link = float(hits.distance_m[best]), np.array([probes[best], hits.lonlat[best]])
    return float(along_m(link)[-1]), link


def _around(network: Network, edges: Bools, margin_m: float) -> Ints:
    boxes = network.index.boxes[: len(edges)][edges]
    (west, south), (east, north) = boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)
    lat = margin_m / 110_000
    lon = lat / max(np.cos(np.radians(min(max(-south, north) + lat, 90))), 1e-3)
    if west - lon < -180 or east + lon > 180:
        west, east = -180, 180
    return network.index.within(west - lon, south - lat, east + lon, north + lat)
