"""Plans by months, rounds and the fleet study, by mouse and keys."""

import pytest
from builders import lonlat
from long_plans import MONTHS, spring
from PySide6.QtCore import Qt

from lpl_gui.charts.scene import EMPTY_COLOUR
from lpl_gui.window.chart_page import ChartPage
from lpl_gui.window.month_bar import MonthBar


@pytest.fixture
def user(planner, tmp_path):
    planner.session.open(spring(tmp_path))
    planner.wait()
    return planner


def open_sheet(user, title):
    tabs = user.tab("Results").sheets
    place = [tabs.tabText(at) for at in range(tabs.count())].index(title)
    user.qtbot.mouseClick(tabs.tabBar(), Qt.MouseButton.LeftButton, pos=tabs.tabBar().tabRect(place).center())
    return tabs.currentWidget()


def test_the_slider_shows_each_months_flows_and_closed_roads(user):
    plan = user.run("Transport plan").result
    assert tuple(balance.month for balance in plan.months) == MONTHS
    bar, stage = user.bench.findChild(MonthBar), user.bench.stage
    for month, closed in zip(MONTHS, (False, True, False), strict=True):
        user.qtbot.keyClick(bar.slider, Qt.Key.Key_Right)
        user.wait()
        assert {plan.flows[trace.key].month for trace in stage.scene.traces} == {month}
        assert stage.scene.roads.closed.any() == ("gravel (days 15–30)" in bar.text.text()) == closed
    user.click_cell(open_sheet(user, "Flows"), 0, "Block")
    assert bar.text.text().startswith(MONTHS[0])
    assert isinstance(open_sheet(user, "Charts by month"), ChartPage)
    user.run("All routes")
    assert not bar.isVisible()


def test_a_round_is_drawn_and_can_be_chosen(user):
    user.qtbot.keyClick(user.bench.run_panel.task.options["backhauls"].box, Qt.Key.Key_Space)
    plan = user.run("Transport plan").result
    assert any(trace.colour == EMPTY_COLOUR and not trace.dashed for trace in user.bench.stage.scene.traces)
    user.click_cell(open_sheet(user, "Rounds"), 1, "First haul")
    assert user.session.row == len(plan.flows) + 1
    assert user.bench.stage.details.title.count("→") == len(user.bench.map.selection.extra) == 4
    user.click_map(lonlat(10, 0))
    assert user.session.row is not None


def test_the_fleet_found_goes_into_the_table_and_carries_the_plan(user):
    assert user.run("Fleet size").result.best.trucks == {"log": 2}
    user.press("Put these trucks into Fleet")
    assert [(shift.type, shift.garage, shift.hours) for shift in user.project.fleet] == [
        ("log", "Yard", 12)
    ] * 2
    plan = user.run("Transport plan").result
    assert (plan.shortfall_m3, plan.months[0].available_h) == (0, {"log": 2 * 12 * 31})
    user.ctrl("Z")
    assert not user.project.fleet
