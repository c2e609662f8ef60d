"""A road network that only takes lines which keep it clean."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse

from demo.curves import Floats, distances_m, smooth, to_line

CLEARANCE_M = 90  # between roads that do not meet
FORK_M = 300  # roads that meet have this far to draw apart
SHORE_CLEARANCE_M = 40


@dataclass(frozen=True)
class Road:
    road_class: str
    line: shapely.LineString

    @property
    def points(self) -> Floats:
        return np.asarray(shapely.get_coordinates(self.line))


class Network:
    def __init__(self, water: shapely.MultiPolygon) -> None:
        self.roads: list[Road] = []
        self.vertices: Floats = np.empty((0, 2))
        self._water = water

    def lines(self, *classes: str) -> list[shapely.LineString]:
        """The lines of the given classes, or of all."""
        return [road.line for road in self.roads if not classes or road.road_class in classes]

    def add(self, road_class: str, path: Floats, bend_m: float) -> bool:
        """Add a road along `path`, with tighter bends if it must. False if it does not fit."""
        for tighter in (1, 2, 4):
            # Straights keep a vertex now and then for later roads to join.
            line = to_line(smooth(path, bend_m / tighter), 5).segmentize(500)
            if self._fits(line):
                self.roads.append(Road(road_class, line))
                self.vertices = np.vstack([self.vertices, self.roads[-1].points])
                return True
        return False

    def _fits(self, line: shapely.LineString) -> bool:
        shapely.prepare(line)
        if not line.is_simple or shapely.dwithin(self._water, line, SHORE_CLEARANCE_M):
            return False
        near = shapely.STRtree(self.lines()).query(line, "dwithin", CLEARANCE_M)
        return all(_meet_cleanly(line, self.roads[i].line) for i in near)

    def graph(self, without: str = "") -> tuple[dict[bytes, int], sparse.csr_array]:
        """Each vertex's node number, by its bytes, and the metres between neighbouring nodes."""
        nodes = {key: i for i, key in enumerate(dict.fromkeys(point.tobytes() for point in self.vertices))}
        lines = [road.points for road in self.roads if road.road_class != without]
        tails, heads = np.vstack([line[:-1] for line in lines]), np.vstack([line[1:] for line in lines])
        ends = tuple([nodes[point.tobytes()] for point in side] for side in (tails, heads))
        return nodes, sparse.csr_array((distances_m(tails, heads), ends), shape=(len(nodes), len(nodes)))


def _meet_cleanly(new: shapely.LineString, old: shapely.LineString) -> bool:
    """Whether the lines touch only at the new one's ends, and come close nowhere else."""
    joints = new.intersection(old)
    if joints.is_empty or not new.boundary.covers(joints):
        return False
    other_ends = [(new.boundary.difference(joints), old), (old.boundary.difference(joints), new)]
    away = new.difference(joints.buffer(FORK_M))
    return not any(shapely.dwithin(a, b, CLEARANCE_M) for a, b in [*other_ends, (away, old)])
