import gc
from dataclasses import replace

import numpy as np
import pytest
from map_samples import EAST, MIDDLE, NORTH, SITES, WEST, sample_scene
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QWheelEvent
from PySide6.QtWidgets import QApplication

from lpl_gui.charts.map import view_figure
from lpl_gui.charts.scene import Trace
from lpl_gui.charts.theme import DARK, LIGHT
from lpl_gui.window import map_pictures
from lpl_gui.window.map_view import MapView

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def view(qtbot):
    view = MapView()
    qtbot.addWidget(view)
    view.resize(800, 500)
    view.show()
    view.heard = []
    for name in "clicked", "double_clicked", "menu_wanted", "site_dropped":
        getattr(view, name).connect(lambda *values, name=name: view.heard.append((name, *values)))
    view.set_scene(sample_scene(traces=(Trace(5, np.array([MIDDLE, NORTH]), 0),)))
    settle(qtbot, view)
    return view


def settle(qtbot, view):
    qtbot.waitUntil(lambda: view.settled, timeout=60_000)


def drag(qtbot, view, start, by, release=True):
    qtbot.mousePress(view, LEFT, pos=start)
    for share in 0.3, 0.6, 1:
        qtbot.mouseMove(view, start + by * share)
    if release:
        qtbot.mouseRelease(view, LEFT, pos=start + by)


def colours_around(view, at, reach=9):
    image, steps = view.grab().toImage(), range(-reach, reach + 1)
    return {image.pixelColor(at + QPoint(x, y)).name() for x in steps for y in steps}


def test_the_first_network_is_fitted_and_one_elsewhere_is_found(view):
    assert all(view.rect().contains(view.pixel_of(*point)) for point in (WEST, EAST, NORTH))
    view.zoom(2)
    closer = view.view
    view.set_scene(sample_scene())
    assert view.view == closer
    view.set_scene(sample_scene([((8, 49), (8.1, 49.1))], sites=()))
    assert view.rect().contains(view.pixel_of(8, 49))


def test_the_wheel_zooms_about_the_cursor_and_one_picture_follows(qtbot, view):
    at, before_m, drawn = QPointF(view.pixel_of(*EAST)), view.metres_per_pixel(), view.pictures_drawn
    under = view.view.lonlat(at.x(), at.y())
    for _notch in range(5):
        still = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False
        QApplication.sendEvent(view, QWheelEvent(at, at, QPoint(), QPoint(0, 120), *still))
    assert view.pixel_of(*under) == at.toPoint()
    assert view.metres_per_pixel() < before_m / 3
    assert not view.settled
    settle(qtbot, view)
    assert view.pictures_drawn == drawn + 1


def test_dragging_moves_the_picture_at_once_and_is_no_click(qtbot, view):
    mill = view.pixel_of(*EAST)
    drag(qtbot, view, QPoint(100, 100), QPoint(-60, 30))
    assert view.pixel_of(*EAST) == mill + QPoint(-60, 30)
    assert LIGHT.sites["mill"] in colours_around(view, mill + QPoint(-60, 30))
    assert view.heard == []


def test_keys_pan_and_zoom(qtbot, view):
    middle, before_m = view.pixel_of(*MIDDLE), view.metres_per_pixel()
    qtbot.keyClick(view, Qt.Key.Key_Right)
    assert view.pixel_of(*MIDDLE).x() < middle.x()
    qtbot.keyClick(view, Qt.Key.Key_Minus)
    assert view.metres_per_pixel() > before_m


def test_clicks_say_what_lies_under_them(qtbot, view):
    qtbot.mouseClick(view, LEFT, pos=view.pixel_of(*EAST))
    qtbot.mouseDClick(view, LEFT, pos=view.pixel_of(30.1, 62.03))
    bare = view.pixel_of(30.04, 62.03)
    QApplication.sendEvent(view, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, bare, bare))
    assert [(name, pointer.site, pointer.trace_key) for name, pointer in view.heard] == [
        ("clicked", "Mill", None),
        ("double_clicked", None, 5),
        ("menu_wanted", None, None),
    ]
    assert view.heard[-1][1][:2] == pytest.approx((30.04, 62.03), abs=3e-4)


def test_a_dragged_site_follows_the_cursor_and_is_dropped(qtbot, view):
    start, end = view.pixel_of(*EAST), view.pixel_of(30.15, 62.03)
    drag(qtbot, view, start, end - start, release=False)
    assert LIGHT.sites["mill"] in colours_around(view, end)
    qtbot.mouseRelease(view, LEFT, pos=end)
    ((name, site, *lonlat),) = view.heard
    assert (name, site, lonlat) == ("site_dropped", "Mill", pytest.approx([30.15, 62.03], abs=5e-4))


def test_escape_or_a_lock_leaves_a_site_where_it_is(qtbot, view):
    start, by = view.pixel_of(*EAST), QPoint(-50, -50)
    drag(qtbot, view, start, by, release=False)
    qtbot.keyClick(view, Qt.Key.Key_Escape)
    qtbot.mouseRelease(view, LEFT, pos=start + by)
    view.sites_draggable = False
    drag(qtbot, view, start, by)
    assert (view.heard, view.pixel_of(*EAST)) == ([], start + by)


def test_only_a_change_of_the_ground_redraws_it(qtbot, view, monkeypatch):
    grounds, draw_base = [], map_pictures.draw_base
    monkeypatch.setattr(map_pictures, "draw_base", lambda *parts: grounds.append(draw_base(*parts)))
    view.set_scene(replace(view.scene, sites=SITES[:1], traces=()))
    view.set_selection("Block", set())
    settle(qtbot, view)
    assert LIGHT.sites["mill"] not in colours_around(view, view.pixel_of(*EAST))
    assert not grounds
    view.set_dark(True)
    settle(qtbot, view)
    assert len(grounds) == 1
    assert colours_around(view, QPoint(20, 20)) == {DARK.land}


def test_an_overlay_costs_no_picture(view):
    view.set_overlay([np.array([(30.02, 62.03), (30.06, 62.03)])], "<b>12 km")
    assert LIGHT.ink in colours_around(view, view.pixel_of(30.04, 62.03))
    assert view.settled


def test_a_click_on_the_legend_folds_it_and_places_nothing(qtbot, view):
    low_in_legend = QPoint(view.width() - 30, 60)
    qtbot.mouseClick(view, LEFT, pos=low_in_legend)
    settle(qtbot, view)
    assert (view.heard, colours_around(view, low_in_legend)) == ([], {LIGHT.land})


def test_a_fault_in_drawing_is_raised_once_and_the_map_recovers(qtbot, view, monkeypatch):
    with monkeypatch.context() as patch, qtbot.captureExceptions() as faults:
        patch.setattr(map_pictures, "draw_subject", lambda *_parts: 1 / 0)
        view.set_selection("Mill", set())
        qtbot.waitUntil(lambda: bool(faults))
        qtbot.wait(60)
    assert [fault[0] for fault in faults] == [ZeroDivisionError]
    view.set_selection("Block", set())
    settle(qtbot, view)
    qtbot.waitUntil(lambda: gc.get_threshold()[0] > 0)


def test_the_export_has_the_shape_of_the_view(view):
    width, height = view_figure(view.scene, view.view, view.theme).get_size_inches()
    assert width / height == pytest.approx(800 / 500)
