import pytest
from flawed_roads import at, flawed_project
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication

from lpl_gui import api
from lpl_gui.window import problems_panel

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def user(planner, tmp_path):
    planner.session.open(flawed_project(tmp_path))
    planner.wait()
    planner.bench.map.show_area([at(-500, -1000), at(9000, 3500)])
    return planner


def problems(user):
    panel = user.tab("Problems")
    user.wait()
    return panel


def test_nothing_is_checked_until_the_tab_is_looked_at(user, monkeypatch):
    monkeypatch.setattr(problems_panel, "check_project", None)
    user.tab("Sites")
    user.session.apply("", user.project.changed(name="Other"))
    user.wait()
    assert user.bench.findChild(problems_panel.ProblemsPanel).diagnosis is None


def test_a_click_zooms_to_a_crossing_and_join_mends_it(user):
    panel = problems(user)
    user.click_cell(panel.table, [problem.kind for problem in panel.listed].index("crossing"), "Problem")
    view = user.bench.map
    assert view.metres_per_pixel() < 5
    assert view.rect().contains(user.pixel(at(2500, 0)))
    assert [mark.label for mark in view.scene.marks] == ["Unjoined crossing"]
    user.press("Join")
    assert panel.diagnosis.counts["crossing"] == 0
    user.press("Join all near misses")
    assert panel.diagnosis.counts["near_miss"] == 0
    user.press("Undo")
    user.press("Undo")
    assert (panel.diagnosis.counts["crossing"], panel.diagnosis.counts["near_miss"]) == (1, 1)


def test_no_route_offers_its_gap(user):
    user.pick(user.bench.run_panel.chooser, "One route")
    user.click_map("Far")
    user.click_map("Mill")
    user.press("Run")
    assert [mark.label for mark in user.bench.map.scene.marks] == ["Gap: 300 m"]
    user.press("Show the gap")
    assert user.bench.map.metres_per_pixel() < 5
    user.press("Join the gap")
    assert user.run("One route").result[0].km == pytest.approx(8.4, abs=0.01)


@pytest.mark.parametrize("ending", ["enter", "double click", "escape"])
def test_a_drawn_road_snaps_to_the_roads(user, ending, tmp_path):
    layer = user.project.roads[0].path.read_bytes()
    user.press("Draw road")
    user.pick(user.bench.tools.current.classes, "paved")
    for place in (4400, 40), (5200, 600), (6000, 40):
        user.click_map(at(*place))
    if ending == "double click":
        user.qtbot.mouseDClick(user.bench.map, LEFT, pos=user.pixel(at(6000, 40)))
        user.wait()
    else:
        user.key(Qt.Key.Key_Return if ending == "enter" else Qt.Key.Key_Escape)
    if ending == "escape":
        assert not user.session.undo_steps
        return
    (road,) = user.project.drawn_roads
    assert (road.road_class, len(road.points), len(user.session.undo_steps)) == ("paved", 3, 1)
    assert [step.text for step in user.bench.map.scene.edge_tint.steps] == ["drawn road"]
    api.save_project(user.project, tmp_path / "firm.lpl")
    assert api.route(api.open_project(tmp_path / "firm.lpl"), "Far", "Mill").found
    assert user.project.roads[0].path.read_bytes() == layer
    user.press("Edit road")
    user.click_map(at(5200, 600))
    user.press("Shut")
    user.press("Remove the drawn road")
    assert (user.project.drawn_roads, user.project.road_changes) == ((), ())
    assert user.bench.map.scene.edge_tint is None


def test_two_clicks_shut_the_way_between_them(user):
    user.press("Edit road")
    user.click_map(at(4400, 0))
    assert user.bench.tools.current.bar.text.text().startswith("2.0 km: paved.")
    user.click_map(at(700, 0))
    user.press("Shut")
    roads = user.bench.map.scene.roads
    assert roads.network.length_m[roads.closed].sum() == pytest.approx(5000, abs=1)
    assert len(user.session.undo_steps) == 1
    user.press("Reopen")
    assert not user.project.road_changes


def test_the_context_menu_turns_a_road_two_way(user):
    view, spot = user.bench.map, user.pixel(at(1000, -400))
    QApplication.sendEvent(
        view, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, spot, view.mapToGlobal(spot))
    )
    menu = QApplication.activePopupWidget()
    (action,) = [action for action in menu.actions() if action.text() == "Change or shut this road"]
    user.qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    user.wait()
    directions = user.bench.tools.current.directions
    assert directions.currentText() == "One-way, along the arrow"
    user.pick(directions, "Two-way")
    user.wait()
    assert problems(user).diagnosis.counts["one_way_trap"] == 0
    user.press("Undo its edits")
    assert not user.project.road_changes
