"""How lines join each other."""

from datetime import date

import pytest
from builders import about, line, project_of, site
from network_checks import ends, notes, route

SUMMER = date(2027, 7, 1)
MAIN = line((0, 0), (10, 0))
CROSS = {"network": {"join_crossings": True}}


@pytest.mark.parametrize(
    ("tip_km", "snap_m", "km"),
    [(0, 1, 7), (0.0008, 1, 7), (-0.0008, 1, 7.0016), (0.0012, 1, None), (0.04, 50, 7), (0.0008, 0, None)],
)
def test_a_loose_end_joins_a_line_within_the_snap(tmp_path, tip_km, snap_m, km):
    roads = [MAIN, line((4, 3), (4, tip_km))]
    project = project_of(tmp_path, roads, ends((4, 3), (0, 0)), settings={"network": {"snap_m": snap_m}})
    assert route(project).km == (km and about(km))
    assert ("Loose ends joined" in notes(project)) == bool(km)


def test_ends_that_face_each_other_are_joined_once(tmp_path):
    project = project_of(tmp_path, [line((0, 0), (5, 0)), line((5.0009, 0), (10, 0))], ends((0, 0), (10, 0)))
    assert route(project).km == about(10)
    assert "within 1 m: 1." in notes(project)


def test_a_large_snap_cuts_no_corner_of_a_connected_road(tmp_path):
    roads = [line((0, 0), (5, 0), (5, 0.1), (5.1, 0.1))]
    project = project_of(tmp_path, roads, ends((5.1, 0.1), (0, 0)), settings={"network": {"snap_m": 500}})
    assert route(project).km == about(5.2)


def test_a_road_drawn_once_for_each_direction_still_has_a_loose_end(tmp_path):
    spur = (4, 3), (4, 0.0005)
    roads = [MAIN, line(*spur, oneway="yes"), line(*spur[::-1], oneway="yes")]
    assert route(project_of(tmp_path, roads, ends((4, 3), (0, 0)))).km == about(7)


@pytest.mark.parametrize("between", [{"road_class": "winter"}, {"oneway": "yes"}])
def test_two_ends_meet_across_a_closed_or_one_way_road(tmp_path, between):
    roads = [line((0, 0), (10, 0), **between), line((4, 3), (4, 0.0008)), line((4.00002, -0.0008), (4, -3))]
    project = project_of(tmp_path, roads, ends((4, 3), (4, -3)))
    assert route(project, day=SUMMER).km == about(6)
    assert route(project, "M", "B", day=SUMMER).km == about(6)


def test_an_end_beside_a_junction_joins_its_open_road_too(tmp_path):
    roads = [
        line((0, 0), (4, 0)),
        line((4, 0), (9, 0), road_class="winter"),
        line((4.0004, 3), (4.0004, 0.0005)),
    ]
    project = project_of(tmp_path, roads, ends((4, 3), (0, 0)))
    assert route(project, day=SUMMER).km == pytest.approx(7, abs=0.001)


def test_a_site_at_a_t_with_no_vertex_is_at_the_junction(tmp_path):
    roads = [MAIN, line((4, 3), (4, 0.00005), road_class="winter")]
    assert route(project_of(tmp_path, roads, ends((4, 0.00005), (0, 0))), day=SUMMER).km == about(4)


CROSSINGS = {
    "plain": [line((4, 3), (4, -3))],
    "at a vertex of one": [line((4, 3), (4, 0), (4, -3))],
    "where one is cut in two": [line((4, 3), (4, 0)), line((4, 0), (4, -3))],
    "with a closed third": [line((1, 3), (7, -3), road_class="winter"), line((4, 3), (4, -3))],
}


@pytest.mark.parametrize("others", CROSSINGS.values(), ids=CROSSINGS)
def test_a_crossing_is_a_bridge_unless_crossings_are_joined(tmp_path, others):
    roads, sites = [*others, line((0, 0), (9.7, 0))], ends((4, 3), (0, 0))
    assert not route(project_of(tmp_path, roads, sites)).found
    assert route(project_of(tmp_path, roads, sites, settings=CROSS), day=SUMMER).km == about(7)


def test_a_line_that_crosses_itself_is_joined_there(tmp_path):
    roads, sites = [line((0, 0), (6, 0), (6, -2), (4, -2), (4, 3))], ends((4, 3), (0, 0))
    assert route(project_of(tmp_path, roads, sites)).km == about(15)
    project = project_of(tmp_path, roads, sites, settings=CROSS)
    assert route(project).km == about(7)
    assert "junctions: 1." in notes(project)


LEVELS = {
    "over": ([MAIN, line((4, 3), (4, -3), level=1)], None),
    "over a shared vertex": ([line((0, 0), (4, 0), (9, 0)), line((4, 3), (4, 0), (4, -3), level=1)], None),
    "ending under a bridge": ([line((0, 0), (9, 0), level=1), line((4, 3), (4, 0.0005))], None),
    "ending under a cut bridge": (
        [line((0, 0), (4, 0), level=1), line((4, 0), (9, 0), level=1), line((4, 3), (4, 0.0005))],
        None,
    ),
    "ramp at a vertex": ([line((0, 0), (4, 0), (9, 0)), line((4, 3), (4, 0), level=1)], 7),
    "ramp with no vertex": ([MAIN, line((4, 3), (4, 0.0005), level=1)], 7),
    "short of a bridge's end": ([line((0, 0), (4, 0), level=1), line((4, 3), (4, 0.0005))], 7),
}


@pytest.mark.parametrize(("roads", "km"), LEVELS.values(), ids=LEVELS)
def test_levels(tmp_path, roads, km):
    assert route(project_of(tmp_path, roads, ends((4, 3), (0, 0)), settings=CROSS)).km == (km and about(km))


def test_a_level_crossing_is_no_junction(tmp_path):
    roads, rail = [line((0, 0), (5, 0), (9, 0))], [line((5, -5), (5, 0), (5, 20))]
    sites = [site("B", "block", 0, 0), site("M", "mill", 5, 20, siding=True)]
    assert not route(project_of(tmp_path, roads, sites, rail, CROSS)).found


@pytest.mark.parametrize("middle", [[], [(0, 0)]])
def test_a_network_across_the_180th_meridian(tmp_path, middle):
    fiji = 180, -16.8
    roads = [line((-4.5, 0), *middle, (5, 0)), line((0.1, 3), (0.1, 0.0005)), line((-0.1, -3), (-0.1, 3))]
    sites = [*ends((0.1, 3), (-0.05, -0.01), origin=fiji), site("G", "garage", -0.1, -3, fiji)]
    sites.append(site("Far", "garage", 0, 0, (20, -16.8)))
    project = project_of(tmp_path, roads, sites, settings=CROSS, origin=fiji)
    assert route(project).km == about(3.15)
    assert route(project, "G", "B").km == about(6.2)
    assert "from the nearest road" in route(project, "Far").why
