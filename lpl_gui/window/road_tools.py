"""Roads on the map: pick them, change, shut and reopen them, and see what was edited."""

from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QMenu

from lpl_gui.charts.scene import EdgeTint, Mark, Scene, TintStep
from lpl_gui.i18n import _, length_text
from lpl_gui.jobs.road_edits import Picked, change_roads, edited_edges, pick_roads, without_edits
from lpl_gui.model.base import LonLat
from lpl_gui.model.project import Project
from lpl_gui.model.settings import title_of
from lpl_gui.network.geodesy import along_m
from lpl_gui.network.picking import drawn_at
from lpl_gui.network.roads import Roads
from lpl_gui.reports.numbers import shown
from lpl_gui.window.map_bar import MapBar
from lpl_gui.window.map_view import Pointer
from lpl_gui.window.road_drawing import REACH_PX, DrawTool
from lpl_gui.window.tools import Tool
from lpl_gui.window.widgets import button, icon
from lpl_gui.window.workbench import Workbench
from solvers.arrays import Floats
from solvers.watch import Watch

_JOIN_M = 30  # a drawn road this short is marked, since it could not be seen
_MOST_RINGED = 5  # shut roads: a lone bridge is too short to see, and a long way needs no help
_ARROW = np.array([[-9, -6], [0, 0], [-9, 6]])


def install(bench: Workbench) -> None:
    bench.toolbar.addSeparator()
    draw, edit = DrawTool(bench), EditTool(bench)
    # Translators: keep this and "Edit road" to about 12 letters, so that the toolbar fits a small screen.
    bench.add_tool(_("Draw road"), "vector-polyline-plus", draw, shortcut="Ctrl+5")
    bench.add_tool(_("Edit road"), "road-variant", edit, shortcut="Ctrl+6")
    bench.toolbar.addSeparator()
    bench.menus["map"].addSeparator()

    def begin(tool: Tool, pointer: Pointer) -> None:
        bench.tools.take(tool)
        tool.clicked(pointer)

    def add_to_menu(menu: QMenu, pointer: Pointer) -> None:
        if (roads := bench.stage.scene.roads) is None:
            return
        menu.addSeparator()
        menu.addAction(icon("vector-polyline-plus"), _("Draw a road from here"), lambda: begin(draw, pointer))
        reach_m = REACH_PX * bench.map.metres_per_pixel()
        if roads.network.nearest(pointer.lon, pointer.lat, reach_m):
            menu.addAction(icon("road-variant"), _("Change or shut this road"), lambda: begin(edit, pointer))
        drawn = drawn_at(bench.session.project.drawn_roads, np.array([pointer[:2]]), reach_m)
        if drawn[0] >= 0:
            gone, title = frozenset(drawn.tolist()), _("Remove the drawn road")
            menu.addAction(
                icon("eraser"), title, lambda: bench.edit(title, lambda old: without_edits(old, drawn=gone))
            )

    bench.context_menu_opening.connect(add_to_menu)
    _show_edits(bench)


class EditTool(Tool):
    cursor = Qt.CursorShape.PointingHandCursor

    def __init__(self, bench: Workbench) -> None:
        self._bench = bench
        self.hint = _(
            "Click a road to change or shut it. A second click takes the whole way between the two."
        )
        self.picked: Picked | None = None
        self._points: list[LonLat] = []
        self.classes, self.directions = QComboBox(), QComboBox()
        self.directions.addItems(
            [_("Two-way"), _("One-way, along the arrow"), _("One-way, against the arrow")]
        )
        for box in (self.classes, self.directions):
            box.setPlaceholderText(_("Mixed"))
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.classes.activated.connect(
            lambda: self._change(_("Change a road's class"), road_class=self.classes.currentData())
        )
        self.directions.activated.connect(
            lambda at: self._change(_("Change a road's direction"), oneway=at > 0, backwards=at == 2)
        )
        self._shut = button(_("Shut"), "cancel", lambda: self._change(_("Shut a road"), closed=True))
        self._reopen = button(_("Reopen"), "check", lambda: self._change(_("Reopen a road"), closed=False))
        self._restore = button(_("Undo its edits"), "restore", lambda: self._drop_edits(drawn_too=False))
        self._remove = button(_("Remove the drawn road"), "eraser", lambda: self._drop_edits(drawn_too=True))
        buttons = self._shut, self._reopen, self._restore, self._remove
        self.bar = MapBar(bench.map, self.classes, self.directions, *buttons)
        bench.session.changed.connect(self._pick)

    def clicked(self, pointer: Pointer) -> None:
        roads, reach_m = self._bench.stage.scene.roads, REACH_PX * self._bench.map.metres_per_pixel()
        if roads and (joint := roads.network.nearest(pointer.lon, pointer.lat, reach_m)):
            self._points = [*self._points * (len(self._points) == 1), (joint.lon, joint.lat)]
            self._pick()
        else:
            self.put_down()

    def put_down(self) -> None:
        self._bench.worker.cancel("pick")
        self._show(None)

    def _pick(self) -> None:
        if points := self._points:
            project, self.picked = self._bench.session.project, None
            self._bench.worker.start(
                "pick", "", lambda watch: pick_roads(project, points, watch), self._show, self._fail
            )

    def _fail(self, error: Exception) -> None:
        self._show(None)
        self._bench.complain(error)

    def _show(self, picked: Picked | None) -> None:
        self.picked = picked
        if picked is None:
            self._points = []
            self.bar.hide()
            self._bench.map.set_overlay([])
            return
        roads, edges = picked.roads, picked.edges
        self.classes.clear()
        for name in roads.class_names:
            self.classes.addItem(title_of(name), name)
        ways = roads.direction[edges] * picked.way % 3  # 0, 1 and -1 as places in the list
        for box, values in ((self.classes, roads.edge_class[edges]), (self.directions, ways)):
            box.setCurrentIndex(int(values[0]) if (values == values[0]).all() else -1)
        self._shut.setVisible(not roads.closed[edges].all())
        self._reopen.setVisible(bool(roads.closed[edges].any()))
        self._restore.setVisible(bool(picked.changes))
        self._remove.setVisible(bool(picked.drawn))
        more = _("Click another road to take the whole way to it.") if len(self._points) == 1 else ""
        self.bar.tell(f"{_description(picked, self._bench.session.project)} {more}".strip())
        ordered = zip(edges.tolist(), picked.way.tolist(), strict=True)
        line = np.concatenate([roads.network.shape(edge)[::way] for edge, way in ordered])
        self._bench.map.set_overlay([line, self._arrow(line)])

    def _arrow(self, line: Floats) -> list[LonLat]:
        """Beside the point that was clicked first, which is in sight."""
        view = self._bench.map.view
        pixels, at = view.pixels(line), view.pixels(self._points[0])[0]
        start, step = pixels[:-1], np.diff(pixels, axis=0)
        share = np.clip(((at - start) * step).sum(axis=1) / ((step**2).sum(axis=1) + 1e-12), 0, 1)
        x, y = step[np.hypot(*(start + share[:, None] * step - at).T).argmin()]
        turn = np.array([[x, y], [-y, x]]) / (np.hypot(x, y) or 1)
        return [view.lonlat(*corner) for corner in at + 1.5 * _ARROW @ turn]

    def _change(self, title: str, **fields: Any) -> None:
        points = self._points

        def change(project: Project, watch: Watch) -> tuple[Project, tuple[()]]:
            picked = pick_roads(project, points, watch)
            return change_roads(project, picked, **fields) if picked else project, ()

        if points:
            self._bench.edit_slowly(title, change)

    def _drop_edits(self, drawn_too: bool) -> None:
        if picked := self.picked:
            edits = {"drawn": picked.drawn} if drawn_too else {"changes": picked.changes}
            title = _("Remove the drawn road") if drawn_too else _("Undo a road's edits")
            self._bench.edit(title, lambda project: without_edits(project, **edits))


def _description(picked: Picked, project: Project) -> str:
    roads, edges = picked.roads, picked.edges
    traits = roads.network.edges.traits[edges]
    names = [roads.class_names[place] for place in np.unique(roads.edge_class[edges])]
    texts = [f"{length_text(roads.network.length_m[edges].sum())}: {', '.join(map(_, names))}."]
    class_t = [project.settings.classes[name].max_t or np.inf for name in names]
    for values, text in (
        ([*traits["max_t"], *class_t], _("Weight limit: {number} t.")),
        (traits["max_kmh"], _("Speed limit: {number} km/h.")),
        (traits["speed_kmh"], _("Its own speed: {number} km/h.")),
    ):
        if finite := [float(value) for value in values if np.isfinite(value)]:
            texts.append(text.format(number=shown(round(min(finite), 1))))
    if (closed := roads.closed[edges]).any():
        texts.append(_("It is shut.") if closed.all() else _("A part of it is shut."))
    return " ".join(texts)


def _show_edits(bench: Workbench) -> None:
    """Keep the edited roads tinted, unless the results on show tint the roads themselves."""

    def refresh() -> None:
        project, roads, results = bench.session.project, bench.stage.scene.roads, bench.session.presentation
        bench.worker.cancel("edits")
        bench.stage.set_layer("edits", None)  # a tint fits one network alone

        def show(layer: Scene) -> None:
            bench.stage.set_layer("edits", layer)

        if (
            roads
            and (project.drawn_roads or project.road_changes)
            and not (results and results.scene.edge_tint)
        ):
            bench.worker.start("edits", "", lambda _watch: _edits_layer(project, roads), show)

    bench.stage.loaded.connect(refresh)
    bench.session.presented.connect(refresh)


def _edits_layer(project: Project, roads: Roads) -> Scene:
    network = roads.network
    step, steps = np.full(len(network.edges), -1, np.int8), list[TintStep]()
    looks = TintStep("#c2189b", _("drawn road")), TintStep("#0097b2", _("changed road"))
    drawn, changed = edited_edges(project, network)
    shut, still_open = changed[roads.closed[changed]], changed[~roads.closed[changed]]
    for edges, look in zip((drawn, still_open), looks, strict=True):
        if len(edges):
            step[edges] = len(steps)
            steps.append(look)
    short = [road for road in project.drawn_roads if along_m(np.array(road.points))[-1] < _JOIN_M]
    marks = tuple(Mark(*road.points[0], _("Joined")) for road in short)
    if len(shut) <= _MOST_RINGED:
        spots = (network.shape(edge)[:2].mean(axis=0) for edge in shut.tolist())
        marks += tuple(Mark(lon, lat, _("closed road")) for lon, lat in spots)
    return Scene(marks=marks, edge_tint=EdgeTint(_("Your edits"), tuple(steps), step) if steps else None)
