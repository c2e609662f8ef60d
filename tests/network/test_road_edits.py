"""Roads drawn and changed on the map."""

from datetime import date

import pytest
from builders import LOADING, about, line, loaded_cost, lonlat, project_of
from network_checks import ends, notes, route

from lpl_gui.model.project import DrawnRoad, RoadChange

SUMMER = date(2027, 7, 1)
MAIN = line((0, 0), (10, 0))


def drawn(*points):
    return DrawnRoad(points=[lonlat(*point) for point in points], road_class="paved")


def change(x, y, **fields):
    lon, lat = lonlat(x, y)
    return RoadChange(lon=lon, lat=lat, **fields)


DRAWINGS = {
    "to an end": ([drawn((4, 5), (10, 5), (10, 0))], 21),
    "to mid-road": ([drawn((4, 5), (4, 0))], 9),
    "nearly to the road": ([drawn((4, 5), (4, 0.004))], 9),
    "end to end": ([drawn((4, 5), (4, 3)), drawn((4, 0), (4, 3))], 9),
    "to the middle of another": ([drawn((4, 5), (6, 5)), drawn((6, 8), (6, 0))], 13),
}


@pytest.mark.parametrize(("roads", "km"), DRAWINGS.values(), ids=DRAWINGS)
def test_a_drawn_road_reaches_a_far_site(tmp_path, roads, km):
    project = project_of(tmp_path, [MAIN], ends((4, 5), (0, 0)))
    assert not route(project).found
    assert route(project.changed(drawn_roads=roads)).cost_per_m3 == about(loaded_cost(km) + LOADING)
    assert "join no road" not in notes(project.changed(drawn_roads=roads))


def test_a_road_drawn_beside_a_junction_joins_the_junction(tmp_path):
    roads = [line((0, 0), (4, 0)), line((4, 0), (9, 0), road_class="winter")]
    project = project_of(tmp_path, roads, ends((4, 5), (0, 0)), drawn_roads=[drawn((4, 5), (4.002, 0))])
    assert route(project, day=SUMMER).km == about(9.002)


def test_a_road_drawn_to_a_bridge_joins_it(tmp_path):
    roads = [line((0, 0), (9, 0), level=1)]
    project = project_of(tmp_path, roads, ends((4, 5), (0, 0)), drawn_roads=[drawn((4, 5), (4, 0))])
    assert route(project).km == about(9)


@pytest.mark.parametrize("roads", [[MAIN], []])
def test_a_drawn_road_that_joins_nothing_works_and_is_noted(tmp_path, roads):
    project = project_of(tmp_path, roads, ends((0, 5), (3, 5)), drawn_roads=[drawn((0, 5), (3, 5))])
    assert route(project).km == about(3)
    assert "join no road in the files: 1" in notes(project)


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("cut_by", [[], [drawn((4, 5), (4, 0)), drawn((7, 5), (7, 0))]])
def test_a_change_holds_from_junction_to_junction(tmp_path, way, cut_by):
    roads = [line(*[(0, 0), (10, 0)][::way]), line((10, 0), (12, 0))]
    changes = [change(2, 0, road_class="gravel", oneway=True, heading_deg=90)]
    sites = ends((0, 0), (12, 0))
    project = project_of(tmp_path, roads, sites, road_changes=changes, drawn_roads=cut_by)
    assert route(project).cost_per_m3 == about(loaded_cost(10, 40, 50) + loaded_cost(2) + LOADING)
    assert not route(project.changed(sites=ends((9, 0), (8, 0)))).found
    assert route(project.changed(sites=ends((11, 0), (10, 0)))).found


def test_a_drawn_road_bypasses_a_shut_place(tmp_path):
    project = project_of(tmp_path, [MAIN], ends((0, 0), (10, 0)), road_changes=[change(5, 0, closed=True)])
    assert not route(project).found
    assert route(project.changed(drawn_roads=[drawn((4, 0), (4, 1), (6, 1), (6, 0))])).km == about(12)


def test_a_change_of_class_reaches_across_a_snapped_gap(tmp_path):
    roads = [MAIN, line((4, 3), (4, 0.0008), road_class="winter")]
    project = project_of(
        tmp_path, roads, ends((4, 3), (0, 0)), road_changes=[change(4, 2, road_class="paved")]
    )
    assert route(project, day=SUMMER).cost_per_m3 == about(loaded_cost(7) + LOADING)


def test_a_one_way_road_is_opened_both_ways(tmp_path):
    roads, changes = [line((0, 0), (10, 0), oneway="-1")], [change(5, 0, oneway=False)]
    assert route(project_of(tmp_path, roads, ends((0, 0), (10, 0)), road_changes=changes)).km == about(10)


def test_a_change_with_no_road_is_reported(tmp_path):
    project = project_of(tmp_path, [MAIN], ends((0, 0), (10, 0)), road_changes=[change(5, 1, closed=True)])
    assert route(project).found
    assert "is not used: no road is there now" in notes(project)
