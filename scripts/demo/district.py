"""The whole district: the map on which firms are placed."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from demo import forest_roads
from demo.curves import Floats
from demo.files import write_geojson
from demo.forest_roads import SpurEnd
from demo.network import Network, Road
from demo.terrain import Terrain, corridor, invent_terrain
from demo.towns import Town, found_towns, lay_railway
from demo.trunks import lay_trunks, lay_yard

SEED = 1


@dataclass(frozen=True)
class District:
    terrain: Terrain
    railway: shapely.LineString
    roads: list[Road]
    towns: dict[str, Town]
    yards: dict[str, Floats]  # by town: a place for a mill, garage or (if the town is on the rail) station
    spur_ends: list[SpurEnd]


def invent_district(seed: int = SEED) -> District:
    rng = np.random.default_rng(seed)
    terrain = invent_terrain(rng)
    railway = lay_railway(terrain)
    towns = found_towns(terrain, railway)
    cost = terrain.cost + 8 * corridor([railway])  # level crossings are few and square

    network = Network(terrain.water)
    lay_trunks(network, terrain, cost, towns)
    yards = {name: lay_yard(network, cost, railway, town) for name, town in towns.items()}
    forest_roads.lay_winter_access(network, terrain, cost)
    forest_roads.grow_branches(network, terrain, cost, rng)
    forest_roads.lay_short_cuts(network, terrain, cost)
    obstacles = shapely.MultiLineString([railway, *(river.shape for river in terrain.rivers)])
    shapely.prepare(obstacles)
    forest_roads.lay_spurs(network, terrain, obstacles, rng)
    return District(terrain, railway, network.roads, towns, yards, forest_roads.spur_ends(network, terrain))


def write_map(district: District, folder: Path) -> None:
    waters = district.terrain.lakes + district.terrain.rivers
    layers: dict[str, list[tuple[dict[str, str], shapely.Geometry]]] = {
        "roads": [({"class": road.road_class, "oneway": ""}, road.line) for road in district.roads],
        "rail": [({}, district.railway)],
        "water": [({"name": water.name}, water.shape) for water in waters],
        "places": [({"name": name}, shapely.Point(town.point)) for name, town in district.towns.items()],
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, features in layers.items():
        write_geojson(folder / f"{name}.geojson", features)
