"""Why there is no route."""

from datetime import date
from itertools import pairwise

import numpy as np
import pytest
import shapely
from builders import about, line, plane_km, project_of, site
from network_checks import ends, route, steps_m

from lpl_gui.model.project import DrawnRoad

SITES = ends((0, 0), (10, 0))


def test_no_roads(tmp_path):
    assert "has no roads" in route(project_of(tmp_path, [], SITES)).why


def test_a_site_out_of_reach(tmp_path):
    found = route(project_of(tmp_path, [line((0, 0), (7, 0))], SITES))
    assert "“M” is 3.0 km from the nearest road" in found.why
    assert steps_m(found.missing_link)[0] == about(3000)


@pytest.mark.parametrize(
    ("fields", "why"),
    [
        ({"road_class": "winter"}, "A road on the way is closed"),
        ({"max_t": 30}, "This truck may not use"),
        ({"oneway": "-1"}, "A one-way road runs against it"),
    ],
)
def test_an_obstacle_is_named_with_its_place(tmp_path, fields, why):
    roads = [line((0, 0), (4, 0)), line((4, 0), (5, 1), (6, 0), **fields), line((6, 0), (10, 0))]
    found = route(project_of(tmp_path, roads, SITES), day=date(2027, 7, 1))
    place = site("Top", "block", 5, 1)
    assert found.why.startswith(why) and found.why.count(" at ") == 1
    assert f"{place.lat:.5f}, {place.lon:.5f}" in found.why
    assert found.missing_link is None


def test_a_railway_with_no_station(tmp_path):
    sites = [site("B", "block", 0, 0), site("M", "mill", 10, 9, siding=True)]
    assert (
        "No station"
        in route(project_of(tmp_path, [line((0, 0), (9, 0))], sites, [line((0, 9), (10, 9))])).why
    )


def test_a_gap_in_the_railway(tmp_path):
    sites = [site("B", "station", 0, 0), site("M", "mill", 10, 0, siding=True)]
    found = route(project_of(tmp_path, [], sites, [line((0, 0), (5, 0)), line((5.02, 0), (10, 0))]))
    assert "railways do not connect. The narrowest gap is 20 m," in found.why


def test_a_gap_beyond_the_railway(tmp_path):
    roads = [line((0, 0), (3, 0)), line((20, 0), (25, 0)), line((25.03, 0), (30, 0))]
    sites = [*ends((0, 0), (30, 0)), site("S", "station", 3, 0), site("T", "station", 20, 0)]
    assert "gap is 30 m," in route(project_of(tmp_path, roads, sites, [line((3, 0), (20, 0))])).why


def test_roads_that_cross_with_no_junction(tmp_path):
    project = project_of(
        tmp_path, [line((0, 0), (9.3, 0)), line((4.4, 3), (4.4, -2.5))], ends((4.4, 3), (0, 0))
    )
    found = route(project)
    assert "cross with no junction" in found.why
    link = DrawnRoad(points=found.missing_link.tolist(), road_class="paved")
    assert route(project.changed(drawn_roads=[link])).km == about(7.4)


@pytest.mark.parametrize("origin", [(33, 62), (179.9, -16)])
@pytest.mark.parametrize("seed", range(6))
def test_the_gap_is_the_narrowest_and_joining_it_gives_a_route(tmp_path, seed, origin):
    random = np.random.default_rng(seed)
    walks = [random.uniform((x, 0), (x + 9, 9), (8, 2)) for x in (0, 8)]
    roads = [line(*step) for walk in walks for step in pairwise(walk)]
    sites = ends(walks[0][0], walks[1][0], origin=origin)
    project = project_of(tmp_path, roads, sites, settings={"network": {"reach_m": 1}}, origin=origin)
    found, shapes = route(project), shapely.linestrings(walks)
    assert steps_m(found.missing_link)[0] == pytest.approx(1000 * shapes[0].distance(shapes[1]), abs=0.5)
    tips = shapely.points([plane_km(*tip, origin) for tip in found.missing_link])
    assert (shapely.distance(shapes[:, None], tips).min(axis=1) < 1e-4).all()
    link = DrawnRoad(points=found.missing_link.tolist(), road_class="paved")
    assert route(project.changed(drawn_roads=[link])).found
