from types import SimpleNamespace

import numpy as np
import pytest
from map_samples import EAST, MIDDLE, NORTH, WEST

from lpl_gui.charts import scene
from lpl_gui.charts.scene import NO_COLOUR, plan_scene, table_scene, width_px
from lpl_gui.charts.traces import trace_at
from lpl_gui.charts.viewport import Viewport
from lpl_gui.files.project_file import open_project
from lpl_gui.jobs.demo import demo_projects
from lpl_gui.jobs.routes import route_table
from lpl_gui.model.plans import Flow
from lpl_gui.model.project import Project
from lpl_gui.model.records import Site
from lpl_gui.model.routes import Costs, Leg, Route

MILLS = Project(sites=[Site(name=name, kind="mill", lon=30, lat=62) for name in "AB"])


def flow(mill, volume_m3, *points, mode="road", month=None):
    leg = Leg(mode, "block", mill, 1, 1, Costs(), (), np.empty(0, int), np.array(points))
    route = Route("block", mill, True, (leg,))
    return Flow(month, "block", mill, "pine", volume_m3, 1, route)


def traces_of(*flows, month=None):
    return plan_scene(SimpleNamespace(project=MILLS, flows=flows, backhauls=()), month)[0]


def test_a_line_widens_where_flows_to_one_mill_meet():
    traces = traces_of(flow("A", 100, WEST, MIDDLE, EAST), flow("A", 300, NORTH, MIDDLE, EAST))
    assert [(trace.key, trace.width) for trace in traces] == [(0, 0.25), (0, 1), (1, 0.75), (1, 1)]


@pytest.mark.parametrize("other_way", [(WEST, EAST), (EAST, WEST)])
def test_flows_to_two_mills_run_side_by_side_and_each_can_be_picked(other_way):
    traces = traces_of(flow("A", 10, WEST, EAST), flow("B", 1000, *other_way))
    view = Viewport(600, 400).showing([WEST, EAST], 50)
    across = [trace_at(view, traces, 300, y) for y in np.arange(180, 220, 0.5)]
    assert {trace.key for trace in across if trace} == {0, 1}
    one, other = traces
    apart = abs(one.shift_px - other.shift_px * (1 if other_way[0] == WEST else -1))
    assert apart >= width_px([one.width, other.width]).mean()


def test_a_month_keeps_the_places_of_its_flows_and_rail_is_dashed():
    flows = flow("A", 1, WEST, EAST, month="2027-01"), flow("B", 1, WEST, EAST, mode="rail", month="2027-02")
    (trace,) = traces_of(*flows, month="2027-02")
    assert (trace.key, trace.colour, trace.dashed, trace.shift_px) == (1, 1, True, 0)
    assert traces_of(*flows, month="2027-03") == ()


def test_a_table_shows_whole_routes_and_says_when_it_leaves_some_out(monkeypatch):
    table = route_table(open_project(demo_projects()[0]))
    traces, _key = table_scene(table)
    loaded = np.flatnonzero(table.found & table.loaded)
    assert {trace.key for trace in traces} == set(loaded)
    for row in loaded:
        drawn = np.concatenate([trace.lonlat[1:] for trace in traces if trace.key == row])
        assert np.array_equal(drawn, np.concatenate([leg.lonlat[1:] for leg in table[row].legs]))

    monkeypatch.setattr(scene, "MOST_TABLE_ROUTES", 10)
    traces, key = table_scene(table)
    assert key[-1] == (NO_COLOUR, f"Routes drawn: 10 of {len(loaded)}")
    assert {table.origin[trace.key] for trace in traces} == set(table.origin[loaded])
