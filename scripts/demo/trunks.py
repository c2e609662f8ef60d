"""The public roads between the towns, and the ways into their yards."""

from itertools import pairwise

import numpy as np
import shapely
from scipy import ndimage
from scipy.spatial import KDTree

from demo.curves import Floats, distances_m, from_km, nearest, resample
from demo.grid import CENTRES, cells, route
from demo.network import Network
from demo.terrain import Terrain, corridor
from demo.towns import Town

# Where roads leave the map, in km.
EXITS_KM = {"west": (0, 52), "east": (170, 74), "south": (88, 0), "north": (66, 110), "south-east": (170, 20)}
TRUNKS = (
    ("paved", "west Tuvrala Sorvenga Jelmakoski Ostrelma east"),
    ("paved", "south Velmaniemi Sorvenga"),
    ("paved", "Jelmakoski Pelvanmäki Nirvasalmi north"),
    ("paved", "Jelmakoski Keldrola Torvakka south-east"),
    ("gravel", "Tuvrala Ilvanka Nirvasalmi Hautrama"),
    ("gravel", "Tuvrala Koldava Ruhmenga Sorvenga"),
    ("gravel", "Pelvanmäki Lumbrila Nolmas Ostrelma"),
    ("gravel", "Velmaniemi Ambrusa Torvakka"),
    ("gravel", "Ilvanka Sorvenga"),
    ("gravel", "Velmaniemi Jelmakoski"),
    ("gravel", "Keldrola Ostrelma"),
)
BEND_M = {"paved": 600, "gravel": 300}
MERGE_M = 450  # a new road this close to an old one is the old one
YARD_TO_RAIL_M = 70
YARD_TO_TOWN_M = 1500


def lay_trunks(network: Network, terrain: Terrain, cost: Floats, towns: dict[str, Town]) -> None:
    firm_ground = CENTRES[terrain.cost < 3]
    stops = {name: nearest(firm_ground, from_km(*at)) for name, at in EXITS_KM.items()}
    stops |= {name: town.point for name, town in towns.items()}
    for road_class, names in TRUNKS:
        for start, goal in pairwise(names.split()):
            # Old roads are cheap to follow, so new ones fork off them and do not run alongside.
            shared = np.where(corridor(network.lines()) * (cost < 100), 0.45, cost)
            path = resample(route(shared, stops[start], stops[goal][None], 14_000))
            for stretch in _new_stretches(path, network):
                if not network.add(road_class, stretch, BEND_M[road_class]):
                    raise ValueError(f"no room for the road {start}-{goal}: move a town or change the seed")


def _new_stretches(path: Floats, network: Network) -> list[Floats]:
    """The parts of `path` that no road serves yet, each tied to the roads that it leaves and reaches."""
    gap_m, closest = KDTree(network.vertices).query(path)
    stretches = []
    for (run,) in ndimage.find_objects(ndimage.label(gap_m > MERGE_M)[0]):
        # Tying in a little way along gives a fork instead of a kink.
        before = [network.vertices[closest[max(run.start - 4, 0)]]] if run.start > 0 else []
        after = [network.vertices[closest[min(run.stop + 3, len(path) - 1)]]] if run.stop < len(path) else []
        if run.stop - run.start > 10:
            stretches.append(np.vstack([*before, path[run], *after]))
    return stretches


def lay_yard(network: Network, cost: Floats, railway: shapely.LineString, town: Town) -> Floats:
    """Lay a short road to a yard at the edge of town, by the railway if there is one; return the yard."""
    centre = shapely.Point(town.point)
    outline = railway.buffer(YARD_TO_RAIL_M) if town.on_rail else centre.buffer(YARD_TO_TOWN_M)
    spots = resample(shapely.get_coordinates(outline.exterior))
    gap_m, _ = KDTree(network.vertices).query(spots)
    spots = spots[(gap_m > 500) & (gap_m < 1200) & (cost[cells(spots)] < 100)]
    for yard in spots[distances_m(spots, town.point).argsort()]:
        path = route(cost, yard, nearest(network.vertices, yard)[None], 1000)
        if not railway.intersects(shapely.LineString(path)) and network.add("gravel", path, 200):
            return np.array(yard)
    raise ValueError(f"no room for a yard in {town.name}: move the town or change the seed")
