"""Ground scoured by ice: its lakes, rivers and bogs, and what it costs to build on."""

from dataclasses import dataclass

import numpy as np
import shapely
from contourpy import contour_generator
from scipy import ndimage

from demo.curves import Floats, from_km, meander, nearest, resample, smooth, to_line
from demo.grid import CELL_M, CENTRES, SHAPE, SIZE_M, Paths, along_grain, cells, noise

# The great lakes: name, then centre x, y and half length, half width in km.
BASINS = (
    ("Ulvrajärvi", 64, 72, 19, 5.0),
    ("Keldrojärvi", 118, 30, 17, 4.5),
    ("Sivranjärvi", 30, 24, 11, 3.0),
    ("Nolmasjärvi", 128, 92, 10, 3.0),
    ("", 78, 20, 9, 1.8),
    ("", 20, 82, 9, 1.8),
    ("", 96, 84, 9, 1.6),
    ("", 152, 52, 9, 2.0),
)
RIVER_MOUTHS_KM = ((0, 58), (98, 0), (170, 30), (84, 110))
RIVER_NAMES = ("Jelmanjoki", "Tuvranjoki", "Ostrejoki")
RIVER_COUNT = 22
MIN_LAKE_M2 = 150_000
MIN_ISLAND_M2 = 70_000


@dataclass(frozen=True)
class Water:
    name: str
    shape: shapely.Geometry


@dataclass(frozen=True)
class Terrain:
    lakes: list[Water]
    rivers: list[Water]
    water: shapely.MultiPolygon  # all the lakes, prepared for fast tests
    shore_m: Floats  # raster: distance to the nearest lake
    bog: Floats  # raster: 0 on firm ground, 1 in deep bog
    cost: Floats  # raster: relative cost of a metre of road


def invent_terrain(rng: np.random.Generator) -> Terrain:
    height = _height(rng)
    lakes = _lakes(height)
    water = shapely.MultiPolygon([lake.shape for lake in lakes])
    shapely.prepare(water)
    wet = shapely.contains_xy(water, CENTRES[..., 0], CENTRES[..., 1])
    shore_m = ndimage.distance_transform_edt(~wet) * CELL_M
    rivers = _rivers(height, wet, water, rng)

    bog = np.clip(noise(rng, 12_000, stretch=2) - 0.6, 0, 1)
    cost = np.exp(0.7 * noise(rng, 3_500, stretch=1.5)) + 2 * bog
    cost += 400 * (shore_m < 1.5 * CELL_M) + 2 * (shore_m < 2.5 * CELL_M)
    cost += 8 * corridor([river.shape for river in rivers])  # bridges are dear
    return Terrain(lakes, rivers, water, shore_m, bog, cost)


def corridor(lines: list[shapely.Geometry]) -> Floats:
    """A raster that is 1 within a cell of the lines and 0 elsewhere."""
    mask = np.zeros(SHAPE)
    mask[cells(shapely.get_coordinates(shapely.segmentize(lines, CELL_M / 2)))] = 1
    return np.asarray(ndimage.maximum_filter(mask, 3))


def _height(rng: np.random.Generator) -> Floats:
    """Height above the water table, in no particular unit."""
    height = 1.55 + noise(rng, 8_000, stretch=2.8, falloff=1.9) + 0.3 * noise(rng, 60_000, falloff=3)
    warp_m = 1800 * np.stack([noise(rng, 25_000, falloff=2.5) for _ in "xy"], axis=-1)
    for _, x_km, y_km, length_km, width_km in BASINS:
        along_m, across_m = along_grain(CENTRES + warp_m - from_km(x_km, y_km))
        height -= 2.8 * np.exp(-0.6 * ((along_m / length_km) ** 2 + (across_m / width_km) ** 2) / 1e6)
    # A rim keeps the edge of the map from cutting any lake.
    edge_m = np.minimum(CENTRES, SIZE_M - CENTRES).min(axis=-1)
    return np.asarray(height + 5 * np.exp(-edge_m / 1200))


def _lakes(height: Floats) -> list[Water]:
    """The lakes, largest first."""
    fine = ndimage.zoom(height, 2, grid_mode=True, mode="nearest")
    outlines, offsets = contour_generator(z=fine.T, fill_type="OuterOffset").filled(fine.min() - 1, 0)[:2]
    shapes = []
    for outline, starts in zip(outlines, offsets, strict=True):
        shore, *islands = np.split((np.asarray(outline) + 0.5) * CELL_M / 2, np.asarray(starts)[1:-1])
        lake = shapely.Polygon(
            shore, [ring for ring in islands if shapely.Polygon(ring).area > MIN_ISLAND_M2]
        )
        if lake.area > MIN_LAKE_M2:
            shapes.append(lake.simplify(9))
    shapes.sort(key=lambda lake: -lake.area)
    names = {
        int(shapely.distance(shapes[: len(BASINS)], shapely.Point(from_km(x_km, y_km))).argmin()): name
        for name, x_km, y_km, _, _ in BASINS
        if name
    }
    return [Water(names.get(rank, ""), lake) for rank, lake in enumerate(shapes)]


def _rivers(
    height: Floats, wet: Floats, water: shapely.MultiPolygon, rng: np.random.Generator
) -> list[Water]:
    """Drain the largest lakes along the valleys, and so through other lakes, to the edge of the map."""
    mouths = np.array([from_km(*mouth) for mouth in RIVER_MOUTHS_KM])
    valleys = Paths(np.where(wet, 0.15, 0.5 + np.clip(height, 0, 4) ** 1.5), mouths, mouths, SIZE_M.max())
    courses: list[Floats] = []
    taken: set[bytes] = set()
    for lake in water.geoms[:RIVER_COUNT].geoms:
        path = valleys.back_from(shapely.get_coordinates(lake.representative_point())[0])
        own = np.array([point for point in path if point.tobytes() not in taken])
        taken.update(point.tobytes() for point in own)
        if len(own) < 10:
            continue
        if len(own) < len(path):  # a tributary ends on the river that it feeds
            own = np.vstack([own[:-2], nearest(np.vstack(courses), own[-1])])
        courses.append(resample(meander(smooth(own, 250), 110, 220, rng), 50))
    reaches = shapely.get_parts([to_line(course, 10).difference(water) for course in courses])
    # A reach between two points of one shore is only the course clipping a headland.
    kept = [reach for reach in reaches if reach.length and not _is_headland_cut(reach, water)]
    kept.sort(key=lambda reach: -reach.length)
    return [Water(RIVER_NAMES[i] if i < len(RIVER_NAMES) else "", reach) for i, reach in enumerate(kept)]


def _is_headland_cut(reach: shapely.LineString, water: shapely.MultiPolygon) -> bool:
    ends = shapely.points(shapely.get_coordinates(reach)[[0, -1]])
    return any(shapely.dwithin(lake, ends, 1).all() for lake in water.geoms)
