"""Catchments against route tables from blocks placed at the middle of every road."""

from datetime import date

import fiona
import numpy as np
import pytest
from builders import LOADING, about, line, loaded_cost, project_of, site
from tangled_roads import CHEAP_RAIL, tangle

from lpl_gui.errors import InputError
from lpl_gui.jobs.catchments import find_catchments
from lpl_gui.jobs.export import export_result, report_of
from lpl_gui.jobs.loading import network_of
from lpl_gui.jobs.routes import route_table
from lpl_gui.model.records import Demand, Site
from lpl_gui.model.report import records_of
from lpl_gui.reports.bands import bands_of
from lpl_gui.reports.catchments import catchments_scene


def costs_from_middles(project, mills, day):
    """[road, mill], infinite where there is no route."""
    network = network_of(project)
    middles = [network.middle(edge) for edge in np.flatnonzero(network.is_road)]
    blocks = [Site(name=f"B{at}", kind="block", lon=lon, lat=lat) for at, (lon, lat) in enumerate(middles)]
    pairs = [(block.name, mill) for block in blocks for mill in mills]
    table = route_table(project.changed(sites=[*project.sites, *blocks]), pairs, day=day)
    return np.nan_to_num(table.cost_per_m3, nan=np.inf).reshape(-1, len(mills))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("mill", "day"), [(None, None), (None, date(2027, 7, 1)), ("M2", None)])
def test_every_road_has_the_cost_and_the_mill_of_a_block_on_it(tmp_path, seed, mill, day):
    project = tangle(tmp_path, seed)
    found = find_catchments(project, mill=mill, day=day)
    best = costs_from_middles(project, found.mills, day)
    no_stations = project.changed(sites=[one for one in project.sites if one.kind == "mill"])
    by_road = costs_from_middles(no_stations, found.mills, day)
    for own, expected in ((found.cost_per_m3, best), (found.road_only_per_m3, by_road)):
        assert np.nan_to_num(own[found.is_road], nan=np.inf) == about(expected.min(axis=1))
    reached = found.reached[found.is_road]
    assert (reached == np.isfinite(best).any(axis=1)).all()
    assert best[reached, found.mill[found.reached]] == about(best[reached].min(axis=1))


@pytest.fixture
def valley(tmp_path):
    roads = [line((0, 0), (10, 0)), line((10, 0), (30, 0)), line((30, 0), (36, 0)), line((0, 9), (5, 9))]
    sites = [
        site("West", "mill", 0, 0, siding=True),
        site("East", "mill", 36, 0),
        site("Halt", "station", 30, 0),
        site("Far", "block", 32, 0),
        site("Island", "block", 2, 9),
    ]
    demand = [Demand(mill="West", assortment="Pine", volume_m3=1)]
    return project_of(tmp_path, roads, sites, [line((0, 0.1), (30, 0.1))], CHEAP_RAIL, demand=demand)


def test_blocks_go_to_the_mills_that_want_the_assortment(valley):
    assert records_of(report_of(find_catchments(valley)).sheets[0])[0]["mill"] == "East"
    far, island = records_of(report_of(find_catchments(valley, assortment="pine")).sheets[0])
    by_rail, by_road = LOADING + loaded_cost(2) + 0.15 + 0.2, LOADING + loaded_cost(32)
    assert (far["mill"], far["via"], far["cost_per_m3"]) == ("West", "Halt", about(by_rail))
    assert far["rail_saving_per_m3"] == about(by_road - by_rail)
    assert {island[key] for key in ("mill", "cost_per_m3", "road_only_per_m3", "rail_saving_per_m3")} == {
        None
    }


@pytest.mark.parametrize("colouring", ["mill", "cost", "rail"])
def test_a_road_with_no_route_stays_plain_and_is_counted(valley, colouring):
    found = find_catchments(valley, colouring=colouring, mill="West")
    scene = catchments_scene(found)
    assert np.sort(found.length_m[scene.edge_tint.step < 0]).round(-2).tolist() == [5000, 30000]
    assert set(scene.edge_tint.step) == {-1, *range(len(scene.edge_tint.steps))}
    assert scene.key[0][1] == "Plain roads, with no route: 1"


def test_a_value_lies_in_the_range_that_the_legend_names():
    titles, band = bands_of(np.array([1, 9.99, 10, 25, 38, 39, np.nan]), 4)
    assert [titles[at] for at in band[:5]] == ["under 10", "under 10", "10 – 20", "20 – 30", "from 30"]


def test_the_geopackage_has_every_road_and_no_number_without_a_route(valley, tmp_path):
    export_result(find_catchments(valley, mill="West"), tmp_path / "out.gpkg")
    with fiona.open(tmp_path / "out.gpkg", layer="roads") as layer:
        costs = [feature.properties["road_only_per_m3"] for feature in layer]
    assert costs.count(None) == 1
    assert sorted(filter(None, costs)) == about([LOADING + loaded_cost(km) for km in (5, 20, 33)])


@pytest.mark.parametrize(
    ("options", "said"), [({"mill": "Far"}, "not a mill"), ({"assortment": "Oak"}, "No mill wants")]
)
def test_a_question_with_no_mill_is_refused(valley, options, said):
    with pytest.raises(InputError, match=said):
        find_catchments(valley, **options)
