"""Random districts: the table equals a separate calculation, however the files are written."""

from datetime import date
from itertools import pairwise, product

import fiona
import numpy as np
import pytest
from builders import ELLIPSOID, LOADING, empty_cost, line, loaded_cost, lonlat, project_of, site
from network_checks import check_routes
from pyproj import Transformer
from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

from lpl_gui.jobs.routes import route_table

SPEEDS = {"paved": (60, 70), "gravel": (40, 50), "winter": (25, 30)}
KINDS = ["block"] * 3 + ["station"] * 3 + ["mill"] * 3 + ["garage"]
SUMMER = date(2027, 7, 1)
# Rail is cheap enough to win some hauls in so small a district. So short a reach keeps each site on its road.
SETTINGS = {"rail": {"cost_per_m3": 0.1, "handling_per_m3": 0.05}, "network": {"reach_m": 1}}


def district(seed):
    """Winding roads on a shaken grid, with sites on their vertices and a railway through some of those."""
    random = np.random.default_rng(seed)
    corner = {
        cell: 14 * np.array(cell) - 28 + random.uniform(-3, 3, 2) for cell in product(range(5), repeat=2)
    }
    roads = []
    for (x, y), (east, north) in product(corner, ((1, 0), (0, 1))):
        if (x + east, y + north) in corner and random.random() < 0.85:
            points = np.linspace(corner[x, y], corner[x + east, y + north], 4)
            points[1:3] += random.uniform(-1, 1, (2, 2))
            fields = {"oneway": random.choice(["no", "yes", "-1"], p=[0.7, 0.15, 0.15]).item()}
            fields["max_t"] = random.choice([0, 10, 30], p=[0.85, 0.05, 0.1]).item()
            road_class = random.choice(list(SPEEDS), p=[0.4, 0.45, 0.15]).item()
            roads.append(line(*map(tuple, points), road_class=road_class, **fields))
    vertices = sorted({point for points, _ in roads for point in points})
    places = [vertices[at] for at in random.choice(len(vertices), len(KINDS), replace=False)]
    sites = [
        site(f"S{n}", kind, *places[n], siding=n == 6, handling_per_m3=0.2 if n == 3 else None)
        for n, kind in enumerate(KINDS)
    ]
    return roads, [line(*(places[n] for n in (3, 6, 4, 5)))], sites, places


def separate_costs(roads, rail, sites, places, day):
    """Every vertex, site and layer as a node of one matrix."""
    loaded, empty = {}, {}

    def km(a, b):
        return ELLIPSOID.inv(*lonlat(*a), *lonlat(*b))[2] / 1000

    for points, fields in roads:
        if fields["class"] == "winter" and day:
            continue
        ways = {"no": (1, -1), "yes": (1,), "-1": (-1,)}[fields["oneway"]]
        for a, b in (step[::way] for step in pairwise(points) for way in ways):
            if (fields["max_t"] or 99) > 54.4:
                loaded[("road", a), ("road", b)] = loaded_cost(km(a, b), *SPEEDS[fields["class"]])
            if (fields["max_t"] or 99) > 20:
                empty[a, b] = empty_cost(km(a, b), SPEEDS[fields["class"]][1])
    for a, b in pairwise(rail[0][0]):
        loaded[("rail", a), ("rail", b)] = loaded[("rail", b), ("rail", a)] = 0.02 * km(a, b)
    for each, place in zip(sites, places, strict=True):
        handling = each.handling_per_m3 or 0.05
        if each.kind in ("block", "station"):
            loaded[place, ("road", place)] = LOADING
        if each.kind in ("mill", "station"):
            loaded[("road", place), place] = 0
        if each.kind == "station":
            loaded[place, ("rail", place)] = 0.1 + handling
        if each.kind == "station" or each.siding:
            loaded[("rail", place), place] = handling

    def table(arcs):
        number = {node: n for n, node in enumerate(dict.fromkeys([*places, *(n for a in arcs for n in a)]))}
        matrix = np.full((len(number), len(number)), np.inf)
        for (a, b), cost in arcs.items():
            matrix[number[a], number[b]] = cost
        return dijkstra(csgraph_from_dense(matrix, np.inf), indices=range(len(sites)))[:, : len(sites)]

    is_loaded = np.outer(np.isin(KINDS, ("block", "station")), np.isin(KINDS, ("mill", "station")))
    costs = np.where(is_loaded, table(loaded), table(empty))[~np.eye(len(sites), dtype=bool)]
    return np.where(np.isinf(costs), np.nan, costs)


@pytest.mark.parametrize("seed", range(8))
def test_the_algorithms_against_a_separate_calculation(tmp_path, seed):
    roads, rail, sites, places = district(seed)
    project, day = project_of(tmp_path, roads, sites, rail, SETTINGS), SUMMER if seed % 2 else None
    expected = separate_costs(roads, rail, sites, places, day)
    for algorithm in ("fast", "dijkstra"):
        table = route_table(project, algorithm=algorithm, day=day)
        np.testing.assert_allclose(table.cost_per_m3, expected, rtol=1e-7)
        assert np.nansum(table.rail_km) > 0 and table.gap is None
        check_routes(table)
    one_way, both_ways = (route_table(project, algorithm="manhattan", both_ways=b, day=day) for b in (0, 1))
    for table in (one_way, both_ways):
        np.testing.assert_allclose(table.cost_per_m3, expected * (1 + table.gap), rtol=1e-7)
        assert (table.found == np.isfinite(expected)).all()
    assert not (both_ways.gap > one_way.gap + 1e-9).any()
    check_routes(both_ways)


def dirty_district(seed):
    """With tracks that cross the roads and end short of them or past them, and sites off the roads."""
    roads, rail, sites, places = district(seed)
    random = np.random.default_rng(seed)
    for at in random.choice(len(roads), 12, replace=False):
        a, b = np.array(roads[at][0][1:3])
        tip = a + random.uniform(0.2, 0.8) * (b - a) + random.uniform(-0.0005, 0.0005, 2)
        points = tip + np.cumsum([(0, 0), *random.uniform(-9, 9, (3, 2))], axis=0)
        roads.append(line(*map(tuple, points), oneway="no", max_t=0))
    moved = [
        site(each.name, each.kind, *(place + random.uniform(-0.5, 0.5, 2)), siding=each.siding)
        for each, place in zip(sites, places, strict=True)
    ]
    return roads, rail, moved


def shuffled(roads, random):
    return [roads[at] for at in random.permutation(len(roads))]


def turned(roads, random):
    opposite = {"yes": "-1", "-1": "yes", "no": "no"}
    return [
        (p[::-1], {**f, "oneway": opposite[f["oneway"]]}) if random.random() < 0.5 else (p, f)
        for p, f in roads
    ]


def split(roads, _random):
    return [(step, fields) for points, fields in roads for step in pairwise(points)]


def repeated(roads, random):
    return roads + turned(roads[::2], random) + split(roads[::3], random)


@pytest.mark.parametrize("crossings", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_the_table_does_not_depend_on_how_lines_are_written(tmp_path, seed, crossings):
    roads, rail, sites = dirty_district(seed)
    settings = {**SETTINGS, "network": {"join_crossings": crossings}}
    expected = route_table(project_of(tmp_path, roads, sites, rail, settings), day=SUMMER)
    assert "Loose ends joined" in "".join(expected.notes) and expected.found.any()
    check_routes(expected)
    for rewrite in (shuffled, turned, split, repeated):
        project = project_of(tmp_path, rewrite(roads, np.random.default_rng(seed)), sites, rail, settings)
        found = route_table(project, day=SUMMER).cost_per_m3
        np.testing.assert_allclose(found, expected.cost_per_m3, atol=1e-6, err_msg=rewrite.__name__)


FEET = "+proj=tmerc +lon_0=31 +datum=WGS84 +units=us-ft"


@pytest.mark.parametrize("crs", ["EPSG:32636", "EPSG:28406", "EPSG:3857", FEET])
def test_the_table_does_not_depend_on_the_coordinate_system(tmp_path, crs):
    roads, rail, sites = dirty_district(0)
    project = project_of(tmp_path, roads, sites, rail, {**SETTINGS, "network": {"join_crossings": True}})
    source, path = project.roads[0], tmp_path / "roads.gpkg"
    to_plane = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
    with fiona.open(source.path) as old, fiona.open(path, "w", "GPKG", old.schema, crs) as new:
        for feature in old:
            points = [to_plane(*point) for point in feature.geometry.coordinates]
            geometry = fiona.Geometry(type="LineString", coordinates=points)
            new.write(fiona.Feature(geometry=geometry, properties=feature.properties))
    found = route_table(project.changed(roads=[source.changed(path=path)]))
    np.testing.assert_allclose(found.cost_per_m3, route_table(project).cost_per_m3, atol=1e-5)
