"""What routes cost, by arithmetic."""

from datetime import date
from pathlib import Path

import pytest
from builders import LOADING, about, empty_cost, line, loaded_cost, lonlat, project_of, site, write_layer
from network_checks import ends, notes, route

from lpl_gui.errors import InputError
from lpl_gui.jobs.routes import route_table
from lpl_gui.model.project import LayerSource, Project
from solvers.watch import Cancelled, Watch

SITES = ends((0, 0), (10, 0))
DETOUR = line((0, 0), (0, 2), (10, 2), (10, 0))


def test_the_worked_example_in_the_manual(tmp_path):
    roads = [line((0, 0), (10, 0), road_class="gravel"), line((10, 0), (130, 0))]
    sites = [site("B", "block", 0, 0), site("S", "station", 10, 0), site("M", "mill", 130, 0, siding=True)]
    by_rail = project_of(tmp_path, roads, sites, [line((10, 0), (130, 0))])
    wagon, truck = route(by_rail), route(by_rail.changed(rail=()))
    assert wagon.via == ("S",)
    assert wagon.costs == about((loaded_cost(10, 40, 50), LOADING, 120 * 0.02 + 1.5, 2))
    assert wagon.hours == about(10 / 40 + 120 / 30)
    assert truck.cost_per_m3 == about(loaded_cost(10, 40, 50) + loaded_cost(120) + LOADING)
    back = route(by_rail, "M", "B")
    assert back.cost_per_m3 == about(empty_cost(10, 50) + empty_cost(120))
    manual = (Path(__file__).parents[2] / "docs" / "costs.md").read_text(encoding="utf-8")
    paved = truck.legs[0].stretches[0].cost_per_m3
    for figure in (*wagon.costs, paved, wagon.cost_per_m3, truck.cost_per_m3, back.cost_per_m3):
        assert f" {figure:.2f}" in manual


def test_a_site_has_its_own_handling(tmp_path):
    sites = [site("S", "station", 0, 0, handling_per_m3=0), site("M", "station", 10, 0, handling_per_m3=3)]
    assert route(project_of(tmp_path, [], sites, [line((0, 0), (10, 0))]), "S").costs.handling == 3


def test_a_weight_limit_bars_only_the_loaded_truck(tmp_path):
    project = project_of(tmp_path, [line((0, 0), (10, 0), max_t=30), DETOUR], SITES)
    assert (route(project).km, route(project, "M", "B").km) == (about(14), about(10))
    assert "54.4 t. Roads that it may not use: 10.0 km" in notes(project)
    for settings in ({"network": {"use_maxweight": False}}, {"trucks": {"light": {"payload_t": 10}}}):
        assert route(project.changed(settings=settings)).km == about(10)


def test_a_road_has_its_own_speed(tmp_path):
    project = project_of(tmp_path, [line((0, 0), (4, 0), speed=20), line((4, 0), (10, 0), speed=0)], SITES)
    assert route(project).cost_per_m3 == about(loaded_cost(4, 20, 20) + loaded_cost(6) + LOADING)


@pytest.mark.parametrize(("used", "empty_kmh"), [(True, 65), (False, 70)])
def test_a_speed_limit_only_lowers_a_speed(tmp_path, used, empty_kmh):
    nodes = (f'<node id="{n + 1}" lon="{s.lon:.7f}" lat="{s.lat:.7f}"/>' for n, s in enumerate(SITES))
    way = (
        '<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/><tag k="maxspeed" v="65"/></way>'
    )
    (path := tmp_path / "map.osm").write_text(f'<osm version="0.6">{"".join(nodes)}{way}</osm>')
    project = Project(
        roads=[LayerSource(path=path)], sites=SITES, settings={"network": {"use_maxspeed": used}}
    )
    assert route(project).cost_per_m3 == about(loaded_cost(10, 60, empty_kmh) + LOADING)


def test_an_unknown_class_takes_the_default(tmp_path):
    project = project_of(tmp_path, [line((0, 0), (10, 0), road_class="qq")], SITES)
    assert route(project).cost_per_m3 == about(loaded_cost(10, 40, 50) + LOADING)
    assert "taken as “gravel”: 10.0 km (qq)" in notes(project)


@pytest.mark.parametrize(
    ("season", "shut_days", "open_days"),
    [
        ("12-20..01-10", ["2027-12-20", "2027-12-31", "2028-01-10"], ["2027-12-19", "2028-01-11"]),
        ("02-01..02-29", ["2027-02-28", "2028-02-29"], ["2027-03-01", "2028-03-01"]),
        ("02-29..03-05", ["2027-03-01", "2028-02-29"], ["2027-02-28"]),
    ],
)
def test_closures(tmp_path, season, shut_days, open_days):
    speeds = {"loaded_kmh": 60, "empty_kmh": 70}
    settings = {"classes": {"paved": speeds, "gravel": {**speeds, "closed": [season]}}}
    project = project_of(
        tmp_path, [line((0, 0), (10, 0), road_class="gravel"), DETOUR], SITES, settings=settings
    )
    assert route(project).km == about(10)
    for day in shut_days + open_days:
        assert route(project, day=date.fromisoformat(day)).km == about(14 if day in shut_days else 10)


def test_a_haul_with_no_way_back_is_priced_and_noted(tmp_path):
    one_way = line((0, 0), (10, 0), oneway="yes")
    project = project_of(tmp_path, [one_way], SITES)
    assert route(project).cost_per_m3 == about(loaded_cost(10) + LOADING)
    for algorithm in ("fast", "dijkstra"):
        assert "no open road allows: 1 (B → M)" in notes(project, algorithm=algorithm)
    assert "no open road" not in notes(project_of(tmp_path, [one_way, DETOUR], SITES))


def test_where_driving_is_free_the_shortest_way_wins(tmp_path):
    free = {"trucks": {"free": {"cost_per_km": 0, "cost_per_h": 0}}}
    assert route(project_of(tmp_path, [DETOUR, line((0, 0), (10, 0))], SITES, settings=free)).km == about(10)


def test_a_file_changed_on_disk_is_read_again(tmp_path):
    project = project_of(tmp_path, [DETOUR], SITES)
    assert route(project).km == about(14)
    write_layer(project.roads[0].path, [line((0, 0), (0, 3), (10, 3), (10, 0))])
    assert route(project).km == about(16)
    project.roads[0].path.unlink()
    with pytest.raises(InputError, match=r"roads\.geojson"):
        route_table(project)


def test_a_moved_site_joins_again(tmp_path):
    project = project_of(tmp_path, [line((0, 0), (10, 0))], SITES)
    assert route(project).km == about(10)
    lon, lat = lonlat(6, 0)
    assert route(project.changed(sites=[SITES[0], SITES[1].changed(lon=lon, lat=lat)])).km == about(6)


@pytest.mark.parametrize("algorithm", ["fast", "dijkstra", "manhattan"])
@pytest.mark.parametrize("stage", ["Joining the lines", "Preparing the search", "Finding routes"])
def test_cancel_leaves_nothing_half_made(tmp_path, algorithm, stage):
    project = project_of(tmp_path, [DETOUR], SITES)
    watch = Watch(lambda name, _share: name == stage and watch.cancel())
    with pytest.raises(Cancelled):
        route_table(project, algorithm=algorithm, watch=watch)
    assert route(project).km == about(14)
