"""The towns and the railway. Every name is invented."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from demo.curves import Floats, from_km, nearest, normals, smooth, to_line
from demo.grid import CENTRES, cells, route
from demo.terrain import Terrain

# Rough positions in km; each town then settles by the railway or on a shore.
RAIL_TOWNS_KM = {"Tuvrala": (18, 44), "Sorvenga": (58, 46), "Jelmakoski": (112, 62), "Ostrelma": (154, 82)}
LAKE_TOWNS_KM = {
    "Hautrama": (14, 98),
    "Ilvanka": (40, 70),
    "Nirvasalmi": (52, 98),
    "Pelvanmäki": (84, 72),
    "Lumbrila": (106, 98),
    "Koldava": (16, 14),
    "Ruhmenga": (52, 16),
    "Velmaniemi": (98, 28),
    "Ambrusa": (138, 12),
    "Keldrola": (136, 44),
    "Torvakka": (160, 34),
    "Nolmas": (144, 100),
}
RAIL_KM = ((0, 44), (112, 62), (170, 92))
TOWN_TO_RAIL_M = 700


@dataclass(frozen=True)
class Town:
    name: str
    point: Floats
    on_rail: bool


def lay_railway(terrain: Terrain) -> shapely.LineString:
    # Wide curves cut corners, so the line keeps well away from the shores.
    cost = 3 + terrain.bog + 60 * np.exp(-terrain.shore_m / 350)
    dry = CENTRES[terrain.shore_m > 1500]
    stops = [nearest(dry, from_km(*stop)) for stop in RAIL_KM]
    legs = [route(cost, start, goal[None], 12_000)[:-1] for start, goal in pairwise(stops)]
    railway = to_line(smooth(np.vstack(legs), 2300), 3)
    if terrain.water.intersects(railway):
        raise ValueError("the railway runs through a lake: move its stops or change the seed")
    return railway


def found_towns(terrain: Terrain, railway: shapely.LineString) -> dict[str, Town]:
    track = shapely.get_coordinates(railway)
    trackside = track + normals(track) * TOWN_TO_RAIL_M
    trackside = trackside[terrain.shore_m[cells(trackside)] > 600]
    shores = CENTRES[(terrain.shore_m > 550) & (terrain.shore_m < 750) & (terrain.cost < 2)]
    towns = [Town(name, nearest(trackside, from_km(*at)), True) for name, at in RAIL_TOWNS_KM.items()]
    towns += [Town(name, nearest(shores, from_km(*at)), False) for name, at in LAKE_TOWNS_KM.items()]
    return {town.name: town for town in towns}
