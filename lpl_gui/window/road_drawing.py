"""The tool that draws a missing road."""

from itertools import pairwise

import numpy as np
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QComboBox

from lpl_gui.i18n import _, length_text
from lpl_gui.jobs.road_edits import draw_roads
from lpl_gui.model.base import LonLat
from lpl_gui.model.settings import title_of
from lpl_gui.network.geodesy import along_m
from lpl_gui.network.picking import snapped
from lpl_gui.window.map_bar import MapBar
from lpl_gui.window.map_view import Pointer
from lpl_gui.window.tools import Tool
from lpl_gui.window.widgets import button, label
from lpl_gui.window.workbench import Workbench

REACH_PX = 10
_RING = 6 * np.array([(np.cos(turn), np.sin(turn)) for turn in np.linspace(0, 2 * np.pi, 13)])


class DrawTool(Tool):
    def __init__(self, bench: Workbench) -> None:
        self._bench = bench
        self.hint = _("Click along the missing road. Enter or a double click ends it; Esc gives it up.")
        self._points: list[tuple[LonLat, bool]] = []  # each with whether it lies on a road
        self.classes = QComboBox()
        self.classes.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._done = button(_("Finish the road"), "check", self._finish)
        self._bar = MapBar(bench.map, label(_("Road class"), wrap=False), self.classes, self._done)
        # The keys belong to the button, so they work only while it is in sight.
        for key, act in (("Return", self._finish), ("Enter", self._finish), ("Backspace", self._step_back)):
            QShortcut(QKeySequence(key), self._done).activated.connect(act)
        bench.tools.taken.connect(self._follow)
        bench.session.changed.connect(self._follow)

    def clicked(self, pointer: Pointer) -> None:
        point = self._point_at(pointer)
        if self._bench.stage.scene.roads and point not in self._points[-1:]:
            self._points.append(point)
        self.hovered(pointer)

    def double_clicked(self, pointer: Pointer) -> None:
        last = self._points and self._bench.map.pixel_of(*self._points[-1][0])
        if not last or (last - pointer.position).manhattanLength() > 2 * REACH_PX:
            self.clicked(pointer)
        self._finish()

    def hovered(self, pointer: Pointer) -> None:
        self._show([*self._points, self._point_at(pointer)])

    def put_down(self) -> None:
        self._points = []
        self._show([])
        self._bar.hide()

    def _follow(self) -> None:
        if self._bench.tools.current is self:
            settings, chosen = self._bench.session.project.settings, self.classes.currentData()
            self.classes.clear()
            for name in settings.classes:
                self.classes.addItem(title_of(name), name)
            name = chosen if chosen in settings.classes else settings.network.default_class
            self.classes.setCurrentIndex(self.classes.findData(name))
            self._done.setEnabled(bool(self._points))
            self._bar.tell(_("Click along the missing road. It joins other roads where a ring shows."))

    def _point_at(self, pointer: Pointer) -> tuple[LonLat, bool]:
        roads, reach_m = self._bench.stage.scene.roads, REACH_PX * self._bench.map.metres_per_pixel()
        if roads and (joint := snapped(roads.network, pointer.lon, pointer.lat, reach_m)):
            return (joint.lon, joint.lat), True
        return (pointer.lon, pointer.lat), False

    def _show(self, points: list[tuple[LonLat, bool]]) -> None:
        view, line = self._bench.map.view, np.reshape([point for point, _joins in points], (-1, 2))
        rings = [[view.lonlat(x, y) for x, y in view.pixels(at) + _RING] for at, joins in points if joins]
        texts = [length_text(along_m(line)[-1])] if len(line) > 1 else []
        texts += [_("joins this road")] * bool(points and points[-1][1])
        self._bench.map.set_overlay([line, *rings], ", ".join(texts))
        self._done.setEnabled(bool(self._points))

    def _step_back(self) -> None:
        self._points = self._points[:-1]
        self._show(self._points)

    def _finish(self) -> None:
        if len(self._points) < 2:
            return
        points, name = [point for point, _joins in self._points], self.classes.currentData()
        # Only a road's ends join others, so it is cut wherever it was put on one.
        cuts = sorted({0, len(points) - 1, *(at for at, (_point, joins) in enumerate(self._points) if joins)})
        lines = [points[start : end + 1] for start, end in pairwise(cuts)]
        self._points = []
        self._show([])
        self._bench.edit_slowly(
            _("Draw a road"), lambda old, watch: (draw_roads(old, lines, name, watch), ())
        )
