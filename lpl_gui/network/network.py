"""Roads and railways as one graph, with its geometry. The two never share a node."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lpl_gui.model.lines import Lines
from lpl_gui.model.routes import Joint
from lpl_gui.network.geodesy import SAME_POINT_M, along_m
from solvers.arrays import Bools, Floats, Ints, ranges
from solvers.components import components
from solvers.routing.graph import Graph, Path
from solvers.routing.hierarchy import Hierarchy
from solvers.spatial import LineIndex, wrapped


@dataclass(frozen=True, eq=False)
class Network:
    """Edge `e` is line `e` of `edges` and link `e` of `graph`, and runs from one junction to the next."""

    edges: Lines
    graph: Graph
    length_m: Floats
    hierarchy: Hierarchy
    index: LineIndex  # finds the edges in a box of degrees, or near a point
    snaps: Floats  # [gap, end, lon or lat]: the loose ends that were joined
    # Pieces of an edge cut by drawn roads share a number. A link from a loose end of road `n` has `~n`.
    road: Ints

    @cached_property
    def is_rail(self) -> Bools:
        return np.ascontiguousarray(self.edges.traits["rail"])

    @cached_property
    def is_road(self) -> Bools:
        return ~self.is_rail

    @cached_property
    def node_lonlat(self) -> Floats:
        lonlat = np.empty((self.graph.node_count, 2))
        lonlat[self.graph.ends[:, 0]] = self.edges.lonlat[self.edges.first[:-1]]
        lonlat[self.graph.ends[:, 1]] = self.edges.lonlat[self.edges.first[1:] - 1]
        return lonlat

    @cached_property
    def part(self) -> Ints:
        """For each edge, the number of the connected piece that holds it, whatever the directions."""
        return components(self.graph)[1][self.graph.ends[:, 0]]

    @cached_property
    def part_m(self) -> Floats:
        return np.bincount(self.part, self.length_m).astype(np.float64)

    @cached_property
    def road_km_by_value(self) -> Floats:
        """For each of `edges.values`."""
        road_m = self.length_m * self.is_road
        return np.bincount(self.edges.traits["value"], road_m, len(self.edges.values)) / 1000

    @cached_property
    def weight_limits_t(self) -> list[float]:
        limits = self.edges.traits["max_t"]
        return np.unique(limits[np.isfinite(limits)]).tolist()

    def shape(self, edge: int) -> Floats:
        return self.edges.lonlat[self.edges.first[edge] : self.edges.first[edge + 1]]

    def middle(self, edge: int) -> Floats:
        return self._piece(edge, 0.5, 0.5)[0]

    def nearest(self, lon: float, lat: float, within_m: float, among: Bools | None = None) -> Joint | None:
        """The nearest point of the nearest edge `among` those marked, by default the roads."""
        among = self.is_road if among is None else among
        return self.nearest_each(np.array([[lon, lat]]), within_m, among)[0]

    def nearest_each(self, lonlat: Floats, within_m: float, among: Bools) -> list[Joint | None]:
        found = self.index.nearest(lonlat, within_m * 1.01 + SAME_POINT_M, among)
        hits = zip(lonlat, found.line.tolist(), found.vertex, found.share, found.lonlat, strict=True)
        joints = (self._joint(spot, edge, *rest) if edge >= 0 else None for spot, edge, *rest in hits)
        return [joint if joint and joint.distance_m <= within_m + SAME_POINT_M else None for joint in joints]

    def line_of(self, path: Path) -> Floats:
        """The vertices of a path. Only its first and last links may be driven in part."""
        inner, backwards = path.link[1:-1], (path.end < path.start)[1:-1]
        first, last = self.edges.first[inner], self.edges.first[inner + 1] - 1
        vertices = ranges(first + 1, last - first)
        mirrored = np.repeat(first + last, last - first) - vertices
        driven = np.where(np.repeat(backwards, last - first), mirrored, vertices)
        middle = np.take(self.edges.lonlat, driven, axis=0)
        pieces = [self._piece(path.link[0], path.start[0], path.end[0]), middle]
        if len(path.link) > 1:
            pieces.append(self._piece(path.link[-1], path.start[-1], path.end[-1])[1:])
        return np.concatenate(pieces)

    def _joint(self, spot: Floats, edge: int, vertex: int, onward: float, point: Floats) -> Joint:
        """The joint at `point`, which lies a share of the way `onward` from a vertex to the next."""
        shape, own = self.shape(edge), vertex - self.edges.first[edge]
        reach_m = along_m(shape)
        at_m = reach_m[own] + onward * (reach_m[own + 1] - reach_m[own])
        share = at_m / reach_m[-1] if reach_m[-1] else 0.0
        if min(at_m, reach_m[-1] - at_m) <= SAME_POINT_M:
            share, point = (0.0, shape[0]) if share < 0.5 else (1.0, shape[-1])
        distance_m = float(along_m(np.array([spot, point]))[-1])
        return Joint(edge, float(share), float(point[0]), float(point[1]), distance_m)

    def _piece(self, edge: int, start: float, end: float) -> Floats:
        shape = self.shape(edge)
        reach_m = along_m(shape)
        low_m, high_m = sorted((start * reach_m[-1], end * reach_m[-1]))
        stops_m = np.concatenate(([low_m], reach_m[(reach_m > low_m) & (reach_m < high_m)], [high_m]))
        lon, lat = shape.T
        axes = np.unwrap(lon, period=360) if lon.max() - lon.min() >= 180 else lon, lat
        piece = wrapped(np.column_stack([np.interp(stops_m, reach_m, axis) for axis in axes]))
        return piece if start <= end else piece[::-1]
