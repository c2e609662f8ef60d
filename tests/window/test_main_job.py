"""From a road file to a workbook, by mouse and keys."""

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import QPoint, Qt

from lpl_gui.jobs.plan import make_plan
from lpl_gui.jobs.routes import route_table
from lpl_gui.window import refresh


def rows_of(path):
    return [row for sheet in openpyxl.load_workbook(path, data_only=True) for row in sheet.values]


def has_row(rows, *cells):
    return any(all(cell in row for cell in cells) for row in rows)


def enter_volume(planner, table, volume):
    planner.tab(table)
    planner.press("Add row")
    planner.type(volume)


def test_from_openstreetmap_to_a_workbook(planner, shared, tmp_path):
    planner.press("Open", shared / "real" / "north-bayreuth.osm.pbf")
    planner.press("Block")
    planner.click_map((11.52, 50.03))
    assert "“Block 1” is" in planner.bench.status.message.text()
    assert "m from the road" in planner.bench.status.message.text()
    planner.click_map((11.59, 50.02))
    planner.press("Mill")
    planner.click_map((11.56, 49.99))
    assert [site.name for site in planner.project.sites] == ["Block 1", "Block 2", "Mill 1"]

    enter_volume(planner, "Supply", "300")
    enter_volume(planner, "Supply", "250,5")
    enter_volume(planner, "Demand", "600")
    plan = planner.run("Transport plan").result
    assert plan.delivered_m3 == pytest.approx(550.5)
    assert plan.shortfall_m3 == pytest.approx(49.5)
    assert {trace.key for trace in planner.bench.stage.scene.traces} == {0, 1}

    planner.press("Export results…", tmp_path / "plan.xlsx")
    rows = rows_of(tmp_path / "plan.xlsx")
    assert has_row(rows, "Block 1", "Mill 1", 300)
    assert has_row(rows, "Block 2", "Mill 1", 250.5)


def test_from_the_demo_to_a_workbook(demo, tmp_path):
    mill = demo.project.site(demo.project.demand[0].mill)
    before = make_plan(demo.project)
    demo.press("Block")
    demo.click_map((mill.lon + 0.2, mill.lat))
    name = demo.project.sites[-1].name
    enter_volume(demo, "Supply", "120")
    assert (demo.project.supply[-1].block, demo.project.supply[-1].volume_m3) == (name, 120)

    plan = demo.run("Transport plan").result
    assert plan.total_cost < before.total_cost
    demo.press("Export results…", tmp_path / "plan.xlsx")
    assert has_row(rows_of(tmp_path / "plan.xlsx"), name, mill.name, 120)


def test_one_route_is_picked_on_the_map(demo):
    block, mill = demo.project.names_of("block")[0], demo.project.names_of("mill")[-1]
    assert demo.run("One route") is None
    assert "Choose two sites" in demo.error()
    demo.click_map(block)
    demo.click_map(mill)
    demo.press("Run")
    (route,) = demo.session.presentation.result
    assert (route.origin, route.destination) == (block, mill)
    assert route.cost_per_m3 == route_table(demo.project, [(block, mill)])[0].cost_per_m3
    results = demo.tab("Results")
    assert results.detail_title.text() == f"{block} → {mill}"
    assert results.detail_sheets.isVisible()


def test_the_options_reach_the_search(demo):
    demo.pick(demo.bench.run_panel.chooser, "All routes")
    options = demo.bench.run_panel.task.options
    assert not options["both_ways"].box.isEnabled()
    demo.pick(options["algorithm"].box, "Manhattan (heuristic)")
    one_way = demo.run("All routes").result
    demo.qtbot.keyClick(options["both_ways"].box, Qt.Key.Key_Space)
    both_ways = demo.run("All routes").result
    assert (one_way.algorithm, one_way.day) == ("manhattan", None)
    assert np.nansum(both_ways.gap) < np.nansum(one_way.gap)
    demo.qtbot.keyClick(options["day"].tick, Qt.Key.Key_Space)
    assert demo.run("All routes").result.day == options["day"].editor.date().toPython()


def test_no_route_says_why(demo):
    demo.tab("Sites")
    demo.click_cell(demo.tab("Sites").grid, 0, "Latitude")
    demo.type("70")
    demo.run("All routes")
    results = demo.tab("Results")
    demo.click_cell(results.main_view, 0, "From")
    assert results.detail_text.text() == demo.session.presentation.result[0].why != ""
    assert not results.detail_sheets.isVisible()


def test_the_sorted_table_and_the_map_choose_each_other(demo):
    plan = demo.run("Transport plan").result
    view = demo.tab("Results").main_view
    place = [column.key for column in view.rows.sheet.columns].index("cost_per_m3")
    header = view.horizontalHeader()
    spot = QPoint(header.sectionViewportPosition(place) + header.sectionSize(place) // 2, 8)
    demo.qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    demo.click_cell(view, 0, "Block")
    assert plan.flows[demo.session.row].cost_per_m3 == min(flow.cost_per_m3 for flow in plan.flows)

    line = max(plan.flows, key=lambda flow: flow.cost_per_m3).route.legs[0].lonlat
    spot = line[len(line) // 2]
    cheapest = demo.session.row
    demo.click_map(tuple(spot))
    assert demo.session.row != cheapest
    assert any((leg.lonlat == spot).all(axis=1).any() for leg in plan.flows[demo.session.row].route.legs)
    assert [view.rows.order[index.row()] for index in view.selectionModel().selectedRows()] == [
        demo.session.row
    ]


def test_an_edit_outdates_the_results_until_it_is_undone(demo, monkeypatch):
    monkeypatch.setattr(refresh, "QUICK_S", 0)  # a slow plan waits to be run again
    demo.run("Transport plan")
    panels = demo.bench.panels
    demo.drag(demo.project.sites[0].name, QPoint(30, 20))
    assert panels.tabText(panels.currentIndex()) == "Results (out of date)"
    demo.press("Export results…", None)  # asked first, and cancelled
    demo.press("Undo")
    assert panels.tabText(panels.currentIndex()) == "Results"
