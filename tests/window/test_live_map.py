"""The route that follows the mouse, and results that follow edits on the map."""

import numpy as np
import pytest
from flawed_roads import at, flawed_project
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtWidgets import QApplication

from lpl_gui.jobs.live_route import Probe, probe_route
from lpl_gui.jobs.plan import make_plan
from lpl_gui.jobs.routes import route_table
from lpl_gui.model import editing
from lpl_gui.window import refresh
from lpl_gui.window.live_route import LiveRoute

LEFT = Qt.MouseButton.LeftButton


def hover(user, where):
    user.qtbot.mouseMove(user.bench.map, user.pixel(where))
    user.wait()
    return user.bench.findChild(LiveRoute)


@pytest.fixture
def flawed(planner, tmp_path):
    planner.session.open(flawed_project(tmp_path))
    planner.wait()
    planner.bench.map.show_area([at(-500, -4000), at(9000, 3500)])
    return planner


@pytest.mark.parametrize("kind", ["block", "station", "mill", "garage"])
def test_a_point_costs_what_a_site_placed_there_would(demo, kind):
    project, name = demo.project, demo.project.names_of(kind)[0]
    spots = demo.bench.stage.scene.roads.network.node_lonlat
    costs = set()
    for spot in np.random.default_rng(1).choice(spots, 15) + 0.001:
        placed = editing.add_site(project, "mill" if kind in ("block", "station") else "block", *spot)
        point = placed.sites[-1]
        (right,) = route_table(placed, [(point.name, name) if kind == "mill" else (name, point.name)])
        route = probe_route(project, Probe(name, point.lon, point.lat))
        assert (route.cost_per_m3, route.via) == (pytest.approx(right.cost_per_m3), right.via)
        costs.add(route.cost_per_m3)
    assert len(costs) > 5


def test_the_route_follows_the_mouse_without_redrawing_the_map(demo):
    view, block = demo.bench.map, demo.project.names_of("block")[0]
    demo.click_map(block)
    demo.qtbot.waitUntil(lambda: view.settled, timeout=60_000)
    drawn = view.pictures_drawn
    for mill in demo.project.names_of("mill"):
        demo.qtbot.mouseMove(view, demo.pixel(mill) + QPoint(60, 60))  # overtaken by the next move
        assert not demo.bench.worker.shown
        hover(demo, mill)
        (right,) = route_table(demo.project, [(block, mill)])
        assert view.live_text.startswith(f"{right.cost_per_m3:.2f} ")
        assert f"{block} → {mill}" in view.live_text
        assert [trace.dashed for trace in view.live_traces] == [leg.mode == "rail" for leg in right.legs]
        view.grab()
    assert view.pictures_drawn == drawn
    QApplication.sendEvent(view, QEvent(QEvent.Type.Leave))
    assert (view.live_traces, view.live_text) == ((), "")


def test_it_says_where_there_is_no_road_or_route_and_can_be_switched_off(flawed):
    view = flawed.bench.map
    flawed.click_map("Mill")
    hover(flawed, at(4000, -3900))
    assert (view.live_traces, view.live_text) == ((), "No road within 2000 m.")
    hover(flawed, "Far")
    assert (view.live_traces, view.live_text) == ((), "There is no route.")
    assert hover(flawed, at(3000, 0)).route.found
    assert "here → Mill" in view.live_text
    flawed.menu("Show the route to the cursor")
    assert hover(flawed, at(3500, 0)).route is None
    assert not view.live_text


def test_a_dragged_block_shows_its_cheapest_mill(demo):
    view, block = demo.bench.map, demo.project.names_of("block")[0]
    start = demo.pixel(block)
    demo.qtbot.mousePress(view, LEFT, pos=start)
    demo.qtbot.mouseMove(view, start + QPoint(8, 6))
    demo.wait()
    route = demo.bench.findChild(LiveRoute).route
    demo.qtbot.mouseRelease(view, LEFT, pos=start + QPoint(8, 6))
    demo.wait()
    table = route_table(demo.project, [(block, mill) for mill in demo.project.names_of("mill")])
    assert route.cost_per_m3 == pytest.approx(np.nanmin(table.cost_per_m3), abs=1e-3)
    assert not view.live_text


def test_a_drop_renews_the_table_and_keeps_its_options_row_and_order(demo):
    demo.pick(demo.bench.run_panel.chooser, "All routes")
    day = demo.bench.run_panel.task.options["day"]
    demo.qtbot.keyClick(day.tick, Qt.Key.Key_Space)
    old = demo.run("All routes").result
    demo.qtbot.keyClick(day.tick, Qt.Key.Key_Space)
    results = demo.tab("Results")
    results.main_view.sortByColumn(4, Qt.SortOrder.DescendingOrder)
    demo.click_cell(results.main_view, 40, "From")
    row, place = demo.session.row, results.main_view.place()
    sites = demo.tab("Sites")
    demo.drag(old[row].origin, QPoint(8, 6))
    new = demo.session.presentation.result
    assert (new.project, new.day, demo.session.row) == (demo.project, old.day, row)
    assert new.cost_per_m3 == pytest.approx(route_table(demo.project, day=old.day).cost_per_m3, nan_ok=True)
    assert new.cost_per_m3[row] != old.cost_per_m3[row]
    assert demo.bench.panels.currentWidget() is sites
    assert results.main_view.place() == place


def test_the_chosen_pair_stays_chosen_when_rows_move(demo):
    old = demo.run("All routes").result
    demo.session.choose_row(len(old) - 1)
    demo.click_map(demo.project.sites[0].name)
    demo.key(Qt.Key.Key_Delete)
    route = demo.session.presentation.result[demo.session.row]
    assert (route.origin, route.destination) == (old[-1].origin, old[-1].destination)


def test_a_shut_road_marks_the_routes_and_then_renews_them(demo):
    old = demo.run("All routes").result
    line = max(old[0].legs, key=lambda leg: leg.km * (leg.mode == "road")).lonlat
    marks = []
    demo.session.changed.connect(lambda: marks.append(demo.session.is_outdated))
    demo.press("Edit road")
    demo.click_map(tuple(line[len(line) // 2]))
    demo.press("Shut")
    new = demo.session.presentation.result
    assert (marks, demo.session.is_outdated) == ([True], False)
    assert new.cost_per_m3 == pytest.approx(route_table(demo.project).cost_per_m3, nan_ok=True)
    assert not np.allclose(new.cost_per_m3, old.cost_per_m3, equal_nan=True)


def test_a_quick_plan_follows_the_map_but_not_the_tables(demo, monkeypatch):
    monkeypatch.setattr(refresh, "QUICK_S", np.inf)
    demo.run("Transport plan")
    demo.drag(demo.project.supply[0].block, QPoint(8, 6))
    assert not demo.session.is_outdated
    assert demo.session.presentation.result.total_cost == pytest.approx(make_plan(demo.project).total_cost)
    demo.session.apply("", demo.project.changed(supply=demo.project.supply[1:]))
    demo.wait()
    assert demo.session.is_outdated


def test_a_route_whose_site_is_gone_stays_marked(demo):
    demo.pick(demo.bench.run_panel.chooser, "One route")
    for site in demo.project.sites[:2]:
        demo.click_map(site.name)
    demo.press("Run")
    demo.click_map(demo.project.sites[0].name)
    demo.key(Qt.Key.Key_Delete)
    assert demo.session.is_outdated
    assert demo.bench.status.message.text().startswith("The results could not be updated.")
