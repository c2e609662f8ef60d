"""Roads picked on the map, and how a project's edits find their edges."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lpl_gui.model.lines import Lines, plain_traits
from lpl_gui.model.project import DrawnRoad, RoadChange
from lpl_gui.model.routes import Joint
from lpl_gui.network.building import EDIT_REACH_M
from lpl_gui.network.geodesy import along_m, densified, heading_deg
from lpl_gui.network.network import Network
from solvers.arrays import Floats, Ints, offsets_of
from solvers.spatial import index_lines

ON_LINE_M = 0.05
# Not the middle, which is where a bridge is most likely to cross.
_SHARES = (0.382, 0.618, 0.146, 0.854)


class Spot(NamedTuple):
    lon: float
    lat: float
    heading_deg: float  # of the edge as it is drawn


def spot_on(network: Network, edge: int) -> Spot:
    """A point by which the edge can be found again."""
    shape = network.shape(edge)
    reach_m = along_m(shape)
    for share in _SHARES:
        lon, lat = (float(np.interp(share * reach_m[-1], reach_m, axis)) for axis in shape.T)
        if (joint := network.nearest(lon, lat, ON_LINE_M)) and joint.edge == edge:
            break
    ahead = int(np.clip(np.searchsorted(reach_m, share * reach_m[-1]), 1, len(shape) - 1))
    return Spot(lon, lat, heading_deg(shape[ahead - 1], shape[ahead]))


def snapped(network: Network, lon: float, lat: float, within_m: float) -> Joint | None:
    """Where a drawn road can join: a road's end if one is near, or else its nearest point."""
    if (joint := network.nearest(lon, lat, within_m)) is None:
        return None
    side, length_m = round(joint.share), network.length_m[joint.edge]
    if abs(joint.share - side) * length_m <= within_m:
        end_lon, end_lat = network.shape(joint.edge)[-side].tolist()
        return joint._replace(share=side, lon=end_lon, lat=end_lat)
    return joint


def changed_edges(network: Network, changes: Sequence[RoadChange]) -> list[int]:
    """The edge of each change, or -1 if it has lost its road."""
    joints = (network.nearest(change.lon, change.lat, EDIT_REACH_M) for change in changes)
    return [joint.edge if joint else -1 for joint in joints]


def drawn_at(roads: Sequence[DrawnRoad], points: Floats, within_m: float) -> Ints:
    """For each point, the place among `roads` of the one that it lies on, or -1."""
    if not roads:
        return np.full(len(points), -1)
    first = offsets_of(np.array([len(road.points) for road in roads]))
    lines = densified(Lines(np.concatenate([r.points for r in roads]), first, plain_traits(len(roads)), ()))
    return index_lines(lines.lonlat, lines.first).nearest(points, within_m, np.ones(len(roads), bool)).line


def first_steps(network: Network, edges: Ints) -> Floats:
    """A point inside the first segment of each edge."""
    start, lonlat = network.edges.first[edges], network.edges.lonlat
    return (1 - _SHARES[0]) * lonlat[start] + _SHARES[0] * lonlat[start + 1]
