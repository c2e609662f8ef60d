import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication


def test_a_drag_is_one_step(demo):
    before, name = demo.project, demo.project.sites[1].name
    target = demo.pixel(name) + QPoint(40, -25)
    demo.drag(name, QPoint(40, -25))
    assert (demo.pixel(name) - target).manhattanLength() <= 2
    assert demo.bench.isWindowModified()
    moved = demo.project
    demo.ctrl("z")
    assert demo.project == before
    assert not demo.bench.isWindowModified()
    demo.ctrl("y")
    assert demo.project == moved


@pytest.mark.parametrize("by_key", [True, False])
def test_renaming_takes_the_supply_along(demo, by_key):
    name = demo.project.supply[0].block
    demo.click_map(name)
    demo.answers.append("<b>=1+1")
    if by_key:
        demo.key(Qt.Key.Key_F2)
    else:
        demo.qtbot.mouseDClick(demo.bench.map, Qt.MouseButton.LeftButton, pos=demo.pixel(name))
    demo.wait()
    assert demo.project.supply[0].block == demo.session.site == "<b>=1+1"
    assert "<b>=1+1" in demo.bench.status.message.text()
    assert demo.bench.status.message.textFormat() == Qt.TextFormat.PlainText


def test_a_taken_name_is_refused(demo):
    before = demo.project
    demo.click_map(before.sites[0].name)
    demo.press("Rename", before.sites[1].name.upper())
    assert "is taken" in demo.error()
    assert demo.project is before


def test_delete_and_undo(demo):
    before, name = demo.project, demo.project.supply[0].block
    demo.click_map(name)
    demo.key(Qt.Key.Key_Delete)
    assert name not in [site.name for site in demo.bench.stage.scene.sites]
    assert demo.session.site is None
    demo.press("Undo")
    assert demo.project == before


def test_escape_ends_placing(demo):
    count, site = len(demo.project.sites), demo.project.sites[0]
    demo.press("Station")
    demo.click_map((site.lon + 0.2, site.lat))
    demo.key(Qt.Key.Key_Escape)
    demo.click_map((site.lon + 0.4, site.lat - 0.1))
    assert [site.kind for site in demo.project.sites[count:]] == ["station"]


def test_the_right_button_places_a_site(demo):
    site = demo.project.sites[0]
    spot = demo.pixel((site.lon + 0.2, site.lat))
    QApplication.sendEvent(demo.bench.map, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, spot, spot))
    menu = QApplication.activePopupWidget()
    demo.qtbot.mouseClick(
        menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(menu.actions()[1]).center()
    )
    demo.wait()
    assert demo.project.sites[-1].name == "Mill 1"


def test_the_map_and_the_table_of_sites_choose_each_other(demo):
    grid = demo.tab("Sites").grid
    demo.click_map(demo.project.sites[3].name)
    assert grid.chosen_rows == {3}
    demo.click_cell(grid, 1, "Kind")
    assert demo.session.site == demo.project.sites[1].name
