"""How sites join the lines."""

from datetime import date

import pytest
from builders import LOADING, about, line, project_of, site
from network_checks import ends, notes, route

from lpl_gui.jobs.loading import joins_of

SUMMER = date(2027, 7, 1)
MAIN = line((0, 0), (10, 0))


def test_the_way_to_the_road_is_reported_and_free(tmp_path):
    project = project_of(tmp_path, [MAIN], ends((2, 1.5), (7, -0.2)))
    assert route(project).km == pytest.approx(5, abs=0.002)
    # A long segment is kept as chords of up to 1 km, which stray by 4 cm at this latitude.
    assert [join.road.distance_m for join in joins_of(project)] == pytest.approx([1500, 200], abs=0.04)


@pytest.mark.parametrize(("reach_m", "found"), [(1499, False), (1501, True)])
def test_reach(tmp_path, reach_m, found):
    project = project_of(tmp_path, [MAIN], ends((2, 1.5), (7, 0)), settings={"network": {"reach_m": reach_m}})
    assert route(project).found == found
    assert ("nothing can reach it" in notes(project)) != found


def test_two_sites_on_one_one_way_edge(tmp_path):
    roads = [line((0, 0), (10, 0), oneway="yes"), line((10, 0), (10, 1), (0, 1), (0, 0))]
    project = project_of(tmp_path, roads, ends((2, 0), (7, 0)))
    assert (route(project).km, route(project, "M", "B").km) == (about(5), about(17))


@pytest.mark.parametrize("apart_km", [0, 0.00005])
def test_two_sites_at_one_point_of_a_closed_road(tmp_path, apart_km):
    project = project_of(
        tmp_path, [line((0, 0), (9, 0), road_class="winter")], ends((2, 0), (2 + apart_km, 0))
    )
    assert route(project, day=SUMMER).cost_per_m3 == about(LOADING)
    assert route(project, "M", "B", day=SUMMER).cost_per_m3 == 0


@pytest.mark.parametrize("other", [{"road_class": "winter"}, {"oneway": "yes"}])
@pytest.mark.parametrize(("off_km", "found"), [(0, True), (0.00008, True), (0.0002, False)])
def test_a_site_at_a_junction_needs_none_of_its_other_roads(tmp_path, other, off_km, found):
    project = project_of(tmp_path, [line((10, 0), (15, 0), **other), MAIN], ends((10 + off_km, 0), (0, 0)))
    assert route(project, day=SUMMER).km == (about(10) if found else None)


@pytest.mark.parametrize(("oneway", "there", "back"), [("no", 2, 2), ("yes", 14, 2), ("-1", 2, 14)])
def test_a_loop(tmp_path, oneway, there, back):
    ring = line((0, 0), (4, 0), (4, 4), (0, 4), (0, 0), oneway=oneway)
    project = project_of(tmp_path, [ring], ends((1, 0), (0, 1)))
    assert (route(project).km, route(project, "M", "B").km) == (about(there), about(back))


def scrap(x, y, km=0.1):
    return line((x, y), (x + km, y))


def test_a_site_passes_over_a_scrap_and_says_so(tmp_path):
    project = project_of(tmp_path, [MAIN, scrap(2, 1)], ends((2, 1), (7, 0)))
    assert route(project).km == pytest.approx(5, abs=0.002)
    assert "“B” joins a road 1000 m away" in notes(project)


def test_a_scrap_is_kept_if_nothing_better_is_in_reach(tmp_path):
    project = project_of(tmp_path, [MAIN, scrap(2, 3), scrap(2, 4, km=5)], ends((2, 3), (7, 0)))
    assert not route(project).found
    assert joins_of(project)[0].road.distance_m < 0.01


def test_a_short_road_between_two_sites_is_no_scrap(tmp_path):
    sites = [*ends((2, 1), (2.1, 1)), site("G", "garage", 9, 0)]
    project = project_of(tmp_path, [MAIN, scrap(2, 1)], sites)
    assert route(project).km == about(0.1)
    assert not route(project, "G").found


@pytest.mark.parametrize("mill_y", [0, 1])
def test_sites_on_neighbouring_scraps_all_reach_the_network(tmp_path, mill_y):
    roads = [MAIN, scrap(2, 1), scrap(2.3, 1, km=0.2), scrap(9, 1, km=0.3)]
    project = project_of(tmp_path, roads, [*ends((2, 1), (9, mill_y)), site("C", "block", 2.3, 1)])
    assert [route(project, name).km for name in "BC"] == pytest.approx([7, 6.7], abs=0.002)


def test_a_station_with_no_road_is_served_by_rail(tmp_path):
    sites = [site("S", "station", 0, 5), site("M", "mill", 10, 5, siding=True), site("G", "garage", 0, 0)]
    for roads in ([MAIN], []):
        project = project_of(tmp_path, roads, sites, [line((0, 5), (10, 5))])
        assert route(project, "S").cost_per_m3 == about(10 * 0.02 + 1.5 + 2)
        assert not route(project, "M", "S").found
        assert "served by rail alone" in notes(project)


def test_a_station_with_no_railway_takes_trucks(tmp_path):
    project = project_of(tmp_path, [MAIN], [site("B", "block", 0, 0), site("S", "station", 4, 0)])
    assert route(project, "B", "S").km == about(4)
    assert "takes no wagons" in notes(project)


def test_a_siding_passes_no_wood_on(tmp_path):
    sites = [site("S", "station", 0, 20), site("Near", "mill", 0, 0, siding=True), site("M", "mill", 10, 0)]
    project = project_of(tmp_path, [MAIN], sites, [line((0, 20), (0, 0))])
    assert route(project, "S", "Near").found
    assert not route(project, "S").found
