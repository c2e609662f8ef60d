"""The roads that logging adds: branching forest roads, winter roads and spurs."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse.csgraph import connected_components, dijkstra

from demo.curves import Floats, distances_m, from_km, meander, nearest, normals, resample
from demo.grid import CENTRES, SIZE_M, cells, noise, route
from demo.network import Network
from demo.terrain import Terrain

# Long roads come first and shorter ones branch off them: class, count, least and greatest reach in km.
GROWTH = (("gravel", 14, 9, 18), ("forest", 110, 4.5, 12), ("forest", 300, 2.3, 6), ("forest", 200, 1.4, 3))
WINTER_AREAS_KM = ((10, 70), (152, 6), (86, 100), (72, 6))
SHORT_CUTS = 7
SPURS = 1000


@dataclass(frozen=True)
class SpurEnd:
    point: Floats
    landing: Floats  # dry ground just past the end, nearer to it than to any other road
    winter_only: bool  # no way out while the winter roads are closed


def lay_winter_access(network: Network, terrain: Terrain, cost: Floats) -> None:
    """Lay winter roads into remote areas; whatever later branches off them is cut off in summer."""
    for area in WINTER_AREAS_KM:
        _branch(network, cost, "winter", nearest(CENTRES[terrain.shore_m > 800], from_km(*area)))


def grow_branches(network: Network, terrain: Terrain, cost: Floats, rng: np.random.Generator) -> None:
    # Some forests are worked hard and some hardly at all.
    worked = noise(rng, 45_000, falloff=3)
    tips = CENTRES[
        (terrain.shore_m > 500) & (terrain.bog < 0.5) & (worked > rng.normal(-0.7, 0.6, worked.shape))
    ]
    tips = tips[np.minimum(tips, SIZE_M - tips).min(axis=1) > 2000]
    for road_class, count, least_km, most_km in GROWTH:
        target = len(network.roads) + count
        for tip in rng.choice(tips, 4000, replace=False):
            if least_km < distances_m(network.vertices, tip).min() / 1000 < most_km:
                _branch(network, cost, road_class, tip)
            if len(network.roads) == target:
                break


def _branch(network: Network, cost: Floats, road_class: str, tip: Floats) -> None:
    # Nobody gravels a road that can be reached only in winter.
    public = road_class == "gravel"
    roots = shapely.get_coordinates(network.lines("paved", "gravel")) if public else network.vertices
    gap_m = distances_m(roots, tip)
    path = route(cost, tip, roots[gap_m < 1.3 * gap_m.min()], 2000)
    network.add(road_class, path[::-1], 160)


def lay_short_cuts(network: Network, terrain: Terrain, cost: Floats) -> None:
    """Join dead ends that face each other over a bog but lie far apart by road."""
    tips = np.array([road.points[-1] for road in network.roads if road.road_class == "forest"])
    nodes, graph = network.graph()
    index = [nodes[tip.tobytes()] for tip in tips]
    by_road_m = dijkstra(graph, directed=False, indices=index)[:, index]
    direct_m = distances_m(tips[:, None], tips)
    pairs = tips[np.argwhere(np.triu((direct_m > 4000) & (direct_m < 9000) & (by_road_m > 45_000)))]
    bogginess = np.array([terrain.bog[cells(resample(pair))].mean() for pair in pairs])
    frozen = cost / (1 + 3 * terrain.bog)  # a frozen bog needs no road bed
    laid: list[Floats] = []
    for start, goal in pairs[np.argsort(-bogginess, kind="stable")]:
        apart = all(distances_m(start, other) > 20_000 for other in laid)
        if apart and network.add("winter", route(frozen, start, goal[None], 1500), 350):
            laid.append(start)
        if len(laid) == SHORT_CUTS:
            break


def lay_spurs(
    network: Network, terrain: Terrain, obstacles: shapely.Geometry, rng: np.random.Generator
) -> None:
    """Lay short dead ends off the forest roads. None is worth a bridge or a level crossing."""
    parents = [road.points for road in network.roads if road.road_class in ("forest", "winter")]
    roots = np.vstack([points[2:] for points in parents])
    sides = np.vstack([normals(points)[2:] for points in parents])
    target = len(network.roads) + SPURS
    for i in rng.permutation(len(roots)):
        heading = sides[i] * rng.choice([-1, 1]) + rng.normal(0, 0.35, 2)
        length_m = rng.uniform(450, 1400)
        end = roots[i] + heading / np.hypot(*heading) * length_m
        roomy = distances_m(network.vertices, end).min() > max(420, 0.7 * length_m)
        if roomy and terrain.shore_m[cells(end)] >= 400:
            path = meander(resample(np.array([roots[i], end])), 70, 200, rng)
            if not obstacles.intersects(shapely.LineString(path).buffer(100)):
                network.add("spur", path, 100)
        if len(network.roads) == target:
            break


def spur_ends(network: Network, terrain: Terrain) -> list[SpurEnd]:
    """The spur ends that have room for a cut block."""
    nodes, graph = network.graph(without="winter")
    _, part = connected_components(graph, directed=False)
    lines = shapely.STRtree(network.lines())
    ends = []
    for spur in network.lines("spur"):
        before, end = shapely.get_coordinates(spur)[-2:]
        landing = end + (end - before) / distances_m(end, before) * 120
        near = lines.query(shapely.Point(landing), "dwithin", 250)
        if len(near) == 1 and not terrain.water.intersects(shapely.Point(landing)):
            ends.append(SpurEnd(end, landing, bool(part[nodes[end.tobytes()]] != part[0])))
    return ends
