import pytest
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QCheckBox, QMenu

from lpl_gui.charts.theme import DARK, LIGHT


@pytest.fixture
def wear(demo, tmp_path, monkeypatch):
    monkeypatch.setenv("LPL_HOME", str(tmp_path))

    def wear(title):
        (menu,) = [one for one in demo.bench.findChildren(QMenu) if one.title() == "Light or dark"]
        (action,) = [one for one in menu.actions() if one.text() == title]
        action.trigger()
        demo.qtbot.wait(20)
        demo.wait()

    yield wear
    wear("As the system")


def test_the_map_and_the_tick_boxes_follow_a_change_of_look(demo, wear):
    box = next(one for one in demo.bench.findChildren(QCheckBox) if one.isVisible() and one.isEnabled())
    for title, theme in ("Dark", DARK), ("Light", LIGHT):
        wear(title)
        assert demo.bench.map.theme is theme
        assert (box.palette().color(QPalette.ColorRole.WindowText).lightness() > 128) == (theme is DARK)
        image = demo.bench.grab().toImage()
        left = box.mapTo(demo.bench, box.rect().topLeft())
        across = [image.pixelColor(left.x() + x, left.y() + box.height() // 2).lightness() for x in range(6)]
        assert max(across) - min(across) > 50  # the outline stands out
