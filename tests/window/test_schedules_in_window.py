from dataclasses import replace
from datetime import date, datetime, time, timedelta
from zipfile import ZipFile

import pytest
from PySide6.QtCore import QDate, QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QHelpEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QToolTip

from lpl_gui.charts.gantt import ACTIVITY_COLOURS
from lpl_gui.model.project import Project
from lpl_gui.model.records import Demand
from lpl_gui.reports.stops import place_numbers, stops_of
from lpl_gui.window import dialogs
from lpl_gui.window.dialogs import ask_save_path
from lpl_gui.window.gantt import Gantt
from lpl_gui.window.gantt_rows import GanttRows
from lpl_gui.window.replan_dialog import ReplanDialog
from lpl_gui.window.schedule_options import likely_first_day

LEFT, PLAIN, Key = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, Qt.Key


def set_up(user, seconds=1, days=2):
    panel = user.bench.run_panel
    user.pick(panel.chooser, "Truck schedule")
    for key, number in {"seconds": seconds, "days": days}.items():
        box = panel.task.options[key].box
        box.selectAll()
        user.qtbot.keyClicks(box, str(number))
    panel.task.options["first_day"].editor.setDate(QDate(2027, 2, 1))
    return panel.task.options


def gantt_of(user):
    return user.tab("Results").sheets.widget(0).gantt


def spot(gantt, duty, event):
    middle_h = gantt.rows.hours(event.start) + event.hours / 2
    return gantt.frame.box(gantt.rows.spans[duty][0], middle_h, middle_h).center().toPoint()


def longest_haul(duty):
    return max((one for one in duty.events if one.activity == "drive_loaded"), key=lambda one: one.hours)


def colour_at(gantt, point):
    return gantt.viewport().grab().toImage().pixelColor(point)


def dialog_of(user):
    (dialog,) = [one for one in user.bench.findChildren(ReplanDialog) if one.isVisible()]
    return dialog


@pytest.fixture
def user(demo):
    """With a schedule of two days on show."""
    set_up(demo)
    demo.press("Run")
    return demo


def test_the_chart_the_table_and_the_map_choose_the_same_duty(user):
    gantt, panel, schedule = gantt_of(user), user.tab("Results"), user.session.presentation.result
    assert schedule.days == 2
    assert gantt.isVisible()
    assert user.bench.panels.height() > user.bench.map.height()
    duty = schedule.duties[3]
    user.qtbot.mouseClick(gantt.viewport(), LEFT, pos=spot(gantt, 3, longest_haul(duty)))
    user.wait()
    assert gantt.isVisible()
    assert [index.row() for index in panel.main_view.selectionModel().selectedRows()] == [3]
    assert {trace.key for trace in user.bench.map.selection.extra} == {3}
    assert duty.shift.truck in panel.detail_title.text()
    assert len(panel.detail_sheets.widget(0).rows.sheet) == len(duty.events)
    numbered = {(mark.lon, mark.lat): int(mark.label) for mark in user.bench.map.badges}
    on_paper = {user.project.site(name): number for name, number in place_numbers(stops_of(duty)).items()}
    assert numbered == {(site.lon, site.lat): number for site, number in on_paper.items()}
    user.key(Key.Key_Left)
    assert user.session.row == gantt.chosen == 2

    tabs, last = panel.sheets.tabBar(), len(schedule.duties) - 1
    user.qtbot.mouseClick(tabs, LEFT, pos=tabs.tabRect(1).center())
    user.click_cell(panel.main_view, last, "Truck")
    assert gantt.chosen == last
    assert gantt.frame.plot.contains(gantt.frame.box(*gantt.rows.spans[last]).center())

    user.run("Transport plan")
    assert user.bench.panels.height() < user.bench.map.height()
    assert not user.bench.map.badges


def test_the_wheel_zooms_about_the_pointer_and_a_drag_pans(user):
    gantt, duty = gantt_of(user), user.session.presentation.result.duties[0]
    at = QPointF(spot(gantt, 0, longest_haul(duty)))
    before = gantt.frame
    turn = QWheelEvent(
        at, at, QPoint(), QPoint(0, 480), Qt.MouseButton.NoButton, PLAIN, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(gantt.viewport(), turn)
    closer = gantt.frame
    assert closer.span_h < before.span_h / 3
    assert closer.hours(at.x()) == pytest.approx(before.hours(at.x()), abs=0.02)
    user.qtbot.mousePress(gantt.viewport(), LEFT, pos=QPoint(300, 80))
    user.qtbot.mouseMove(gantt.viewport(), QPoint(200, 80))
    user.qtbot.mouseRelease(gantt.viewport(), LEFT, pos=QPoint(200, 80))
    assert gantt.frame.start_h == pytest.approx(closer.start_h + 100 / closer.hour_px, abs=0.02)
    assert user.session.row == 0
    user.press("All days")
    assert gantt.frame == before


def test_a_name_stays_text_in_a_tooltip(user):
    schedule = user.session.presentation.result
    shift = schedule.duties[0].shift.changed(truck="<b>1</b>")
    duty = replace(schedule.duties[0], shift=shift)
    gantt = Gantt(
        GanttRows(replace(schedule, project=schedule.project.changed(fleet=[shift]), duties=(duty,)))
    )
    user.qtbot.addWidget(gantt)
    gantt.resize(900, 200)
    gantt.show()
    at = spot(gantt, 0, haul := longest_haul(duty))
    QApplication.sendEvent(gantt.viewport(), QHelpEvent(QEvent.Type.ToolTip, at, gantt.mapToGlobal(at)))
    assert "&lt;b&gt;1&lt;/b&gt;" in QToolTip.text()
    assert f"{haul.origin} → {haul.destination}" in QToolTip.text()
    QToolTip.hideText()


@pytest.mark.parametrize("way_out", ["stop_button", "cancel_button"])
def test_stop_keeps_the_best_and_cancel_keeps_nothing(demo, way_out):
    set_up(demo, seconds=3600)
    status = demo.bench.status
    demo.qtbot.mouseClick(demo.bench.run_panel.button, LEFT)
    demo.qtbot.waitUntil(
        lambda: status.stop_button.isVisible() and "Best so far" in status.stage.text(), timeout=180_000
    )
    demo.qtbot.mouseClick(getattr(status, way_out), LEFT)
    demo.wait()
    shown = demo.session.presentation
    assert shown.result.delivered_m3 > 0 if way_out == "stop_button" else shown is None


def test_a_truck_breaks_down_and_the_rest_is_planned_again(user):
    gantt, before = gantt_of(user), user.session.presentation.result
    truck, noon = before.duties[0].shift.truck, datetime.combine(before.first_day, time(12))
    at = gantt.frame.box(gantt.rows.spans[0][0], 12, 12).center().toPoint()
    QApplication.sendEvent(gantt.viewport(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, at))
    menu = QApplication.activePopupWidget()
    user.qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[1]).center())
    dialog = dialog_of(user)
    assert (dialog.moment, dialog.broken) == (noon, [truck])
    user.qtbot.mouseClick(gantt.viewport(), LEFT, pos=QPoint(round(gantt.frame.x(14)), 10))
    assert dialog.moment == noon + timedelta(hours=2)
    dialog.when.setSelectedSection(dialog.when.Section.HourSection)
    user.qtbot.keyClicks(dialog.when, "13")
    assert gantt.moment == (moment := noon + timedelta(hours=1))
    user.press("Plan again")

    after, gantt = user.session.presentation.result, gantt_of(user)
    assert (after.replanned_at, after.broken) == (moment, (truck,))
    assert all(duty.events[-1].end <= moment for duty in after.duties if duty.shift.truck == truck)
    assert not user.session.is_outdated
    hauls = {longest_haul(duty).kept: place for place, duty in enumerate(after.duties) if duty.deliveries}
    for kept, place in hauls.items():
        gantt.show_duty(place)
        seen = colour_at(gantt, spot(gantt, place, longest_haul(after.duties[place])))
        assert (seen == QColor(ACTIVITY_COLOURS["drive_loaded"])) is not kept
    assert set(hauls) == {True, False}
    user.press("Back")
    assert user.session.presentation.result is before


def test_a_road_shut_on_the_map_counts_and_a_wrong_moment_loses_nothing(user):
    before = user.session.presentation.result
    line = longest_haul(before.duties[-1]).leg.lonlat
    user.press("Plan the rest again…")
    dialog = dialog_of(user)
    user.press("Edit road")
    user.click_map(tuple(line[len(line) // 2]))
    user.press("Shut")
    assert user.session.is_outdated
    assert "made: 0" not in dialog.roads.text()
    for step in Key.Key_Up, Key.Key_Down:
        dialog.when.setSelectedSection(dialog.when.Section.YearSection)
        user.qtbot.keyClick(dialog.when, step)
        user.press("Plan again")
        if step == Key.Key_Up:
            assert "Choose a moment from" in user.error()
            assert dialog.isVisible()
    after = user.session.presentation.result
    assert after.project.road_changes == user.project.road_changes != before.project.road_changes
    assert not user.session.is_outdated


def test_export_offers_the_drivers_sheets_and_tracks(demo, tmp_path, monkeypatch):
    set_up(demo, days=1)
    demo.press("Run")
    monkeypatch.setattr(dialogs, "ask_save_path", ask_save_path)
    for words, name in ("driver", "day.pdf"), ("GPX", "day.xlsx"), ("Excel", "day"), ("CSV", "day"):

        def answer(_parent, _title, _proposal, kinds, words=words, name=name):
            return str(tmp_path / name), next(kind for kind in kinds.split(";;") if words in kind)

        monkeypatch.setattr(QFileDialog, "getSaveFileName", answer)
        demo.press("Export results…", *["standard"] * (words == "CSV"))
    names = {path.name for path in tmp_path.glob("day*")}
    assert names == {"day.drivers.pdf", "day.zip", "day.xlsx", "day.csv"}
    with ZipFile(tmp_path / "day.zip") as tracks:
        assert {name[-4:] for name in tracks.namelist()} == {".gpx"}


def test_a_project_with_no_fleet_says_what_to_do(demo):
    demo.session.apply("No trucks", demo.project.changed(fleet=()))
    assert demo.run("Truck schedule") is None
    assert "Open Fleet under the map" in demo.error()


def test_volumes_come_from_the_year_plan(planner):
    planner.menu("Open the demo of a year")
    options = set_up(planner, days=1)
    planner.pick(options["from_plan"].box, "From the year plan")
    planner.press("Run")
    schedule = planner.session.presentation.result
    assert schedule.delivered_m3 > 0
    assert {row.month for row in schedule.project.demand} == {f"{schedule.first_day:%Y-%m}"}
    assert any("no up-to-date year plan" in note for note in planner.bench.stage.notes)


@pytest.mark.parametrize(
    ("months", "expected"),
    [
        ([None], date(2027, 4, 5)),
        (["2027-03", "2027-04"], date(2027, 4, 5)),
        (["2027-03", "2027-08"], date(2027, 8, 2)),
        (["2026-01", "2026-02"], date(2026, 1, 5)),
    ],
)
def test_the_first_day_is_a_monday_with_demand(months, expected):
    demand = [Demand(mill="Mill", assortment="pine", volume_m3=1, month=month) for month in months]
    assert likely_first_day(Project.model_construct(demand=demand), date(2027, 3, 30)) == expected
