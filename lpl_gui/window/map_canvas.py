"""Shows a scene. While the view moves it shifts the last picture, and a sharp one follows."""

import threading
from collections.abc import Iterable, Sequence
from dataclasses import replace
from queue import SimpleQueue

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF, QPoint, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QWidget

from lpl_gui.charts.map import extent_of
from lpl_gui.charts.scene import Mark, Scene, Selection, Trace
from lpl_gui.charts.theme import DARK, LIGHT
from lpl_gui.charts.viewport import Viewport
from lpl_gui.window.map_pictures import Picture, Request, as_qimage, start_drawing
from solvers.arrays import Floats

_PAUSE_MS = 55  # in a gesture, after which the sharp picture is drawn
_LOOK_EVERY_MS = 8
_LEGEND_STRIP_PX = 170
_LEGEND_OPEN_FROM_PX = 480
_OVERLAY_STEP_PX = 2  # vertices that are closer are drawn as one
_RAIL_DASH_PX = 7


class MapCanvas(QWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 160)
        self.scene, self.selection, self.theme = Scene(), Selection(), LIGHT
        self.view = Viewport(self.width(), self.height())
        self.pictures_drawn = 0
        self._legend_folded: bool | None = None  # until the user chooses, it depends on the room
        self._framed: tuple[Floats, float] | None = None  # what stays in view on resizing, and its margin
        self._picture: Picture | None = None
        self._widest: tuple[Request, QImage] | None = None  # fills the edges that a gesture lays bare
        self._overlay: tuple[Sequence[Floats], str] = (), ""
        self.live_traces: Sequence[Trace] = ()
        self.live_text = ""
        self.badges: Sequence[Mark] = ()
        self._cursor = QPointF()
        self._thread: threading.Thread | None = None
        # The thread touches no Qt object, so the widget may go at any time.
        self._outcomes: SimpleQueue[Picture | Exception] = SimpleQueue()
        self._asked: Request | None = None
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._draw)
        self._look = QTimer(self, interval=_LOOK_EVERY_MS)
        self._look.timeout.connect(self._collect)

    @property
    def settled(self) -> bool:
        """Whether the sharp picture of everything that was set is up."""
        return self._picture is not None and self._picture.request == self._request()

    def set_scene(self, scene: Scene) -> None:
        """The view stays, unless the network is the first or lies elsewhere."""
        before, self.scene = self.scene.roads, scene
        is_new = scene.roads is not None and (before is None or before.network is not scene.roads.network)
        if is_new and (self._widest is None or not self._sees_network()):
            self.fit()
        # The roads, or a moved site's way to them, follow at once, and one picture does for both.
        awaits_joins = not is_new and len(scene.joins) != len(scene.sites)
        self._redraw(_PAUSE_MS if awaits_joins else 0)

    def set_selection(self, site: str | None, trace_keys: Iterable[int], extra: Sequence[Trace] = ()) -> None:
        selection = Selection(site, frozenset(trace_keys), tuple(extra))
        if selection != self.selection:
            self.selection = selection
            self._redraw()

    def set_overlay(self, lines: Sequence[ArrayLike], text: str = "") -> None:
        """Lines over the finished picture, and a text by the cursor. They cost no redraw."""
        self._overlay = [np.asarray(line, np.float64) for line in lines], text
        self.update()

    def set_live_route(self, traces: Sequence[Trace], text: str) -> None:
        """As `set_overlay`, and shown along with it."""
        self.live_traces, self.live_text = traces, text
        self.update()

    def set_badges(self, badges: Sequence[Mark]) -> None:
        """Short texts over sites' symbols. Unlike names, none is left out for lack of room."""
        self.badges = badges
        self.update()

    def set_dark(self, dark: bool) -> None:
        self.theme = DARK if dark else LIGHT
        self._redraw()

    def fit(self) -> None:
        self._frame(extent_of(self.scene, "all"), 20)

    def show_area(self, lonlat: ArrayLike) -> None:
        self._frame(np.asarray(lonlat, np.float64), 60)

    def zoom(self, factor: float) -> None:
        """Closer by a factor above 1."""
        self._move(self.view.zoomed(factor, self.view.width / 2, self.view.height / 2))

    def pixel_of(self, lon: float, lat: float) -> QPoint:
        x, y = np.clip(self.view.pixels((lon, lat))[0], -1e9, 1e9)
        return QPoint(round(x), round(y))

    def metres_per_pixel(self) -> float:
        return self.view.metres_per_pixel

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.view = replace(self.view, width=self.width(), height=self.height())
        if self._framed:
            self._frame(*self._framed)
        self._redraw(_PAUSE_MS if self._picture else 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self.theme.land))
            if picture := self._picture:
                if picture.request.view != self.view and self._widest:
                    self._paint_moved(painter, *self._widest)
                self._paint_moved(painter, picture.request, picture.image)
                self._paint_corners(painter, picture)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_badges(painter)
            self._paint_overlay(painter)
        if not self._pause.isActive():
            self._draw()  # the window may have come to a screen with finer pixels

    def _move(self, view: Viewport) -> None:
        self.view, self._framed = view, None
        self._redraw(_PAUSE_MS)

    def _frame(self, lonlat: Floats, margin: float) -> None:
        if len(lonlat):
            self.view = replace(self.view, width=self.width(), height=self.height())
            strip = 0 if self._request().legend_folded else min(_LEGEND_STRIP_PX, self.width() / 4)
            self.view, self._framed = self.view.showing(lonlat, margin, strip), (lonlat, margin)
            self._redraw()

    def _sees_network(self) -> bool:
        bounds = self.scene.roads.network.index.bounds if self.scene.roads else None
        seen = np.array(self.view.bounds())
        return bounds is not None and bool((bounds[:2] <= seen[2:]).all() and (bounds[2:] >= seen[:2]).all())

    def _on_legend(self, at: QPointF) -> bool:
        return bool(self._picture and self._picture.boxes and self._corner(self._picture, 0)[1].contains(at))

    def _toggle_legend(self) -> None:
        self._legend_folded = not self._request().legend_folded
        self._redraw()

    def _request(self) -> Request:
        folded = self.width() < _LEGEND_OPEN_FROM_PX if self._legend_folded is None else self._legend_folded
        return Request(self.scene, self.selection, self.view, self.theme, self.devicePixelRatioF(), folded)

    def _redraw(self, after_ms: int = 0) -> None:
        self._pause.start(after_ms)
        self.update()

    def _draw(self) -> None:
        request = self._request()
        if self._thread is None and not self.settled and request != self._asked:
            self._asked = request
            self._thread = start_drawing(request, self._picture, self._outcomes.put)
            self._look.start()

    def _collect(self) -> None:
        if self._thread is None or self._outcomes.empty():
            return
        self._thread.join()
        self._thread, outcome = None, self._outcomes.get()
        self._look.stop()
        self.update()
        if not self._pause.isActive():
            self._pause.start(0)  # this picture may be out of date already
        if isinstance(outcome, Exception):
            raise outcome  # `_asked` keeps it from being tried again and again
        self._picture, self._asked = outcome, None
        self.pictures_drawn += 1
        if outcome.request.scene.roads and not self._widest_serves(outcome.request):
            self._widest = outcome.request, as_qimage(outcome.ground, outcome.request.ratio, opaque=True)

    def _widest_serves(self, request: Request) -> bool:
        if self._widest is None:
            return False
        old = self._widest[0]
        networks = [scene.roads and scene.roads.network for scene in (old.scene, request.scene)]
        return (
            networks[0] is networks[1] and old.theme is request.theme and old.view.scale <= request.view.scale
        )

    def _paint_moved(self, painter: QPainter, request: Request, image: QImage) -> None:
        old = request.view
        factor = self.view.scale / old.scale
        x, y = self.view.place(np.array([old.left, old.top]))
        if factor == 1:
            painter.drawImage(QPointF(x, y), image)
        elif factor < 40:  # any larger, and it is a blur that says nothing
            painter.drawImage(QRectF(x, y, old.width * factor, old.height * factor), image)

    def _paint_corners(self, painter: QPainter, picture: Picture) -> None:
        for place in range(len(picture.boxes)):
            source, target = self._corner(picture, place)
            painter.drawImage(target, picture.corners, source)

    def _corner(self, picture: Picture, place: int) -> tuple[QRectF, QRectF]:
        """Where a box is in its image, and where on the widget, which may have been resized since."""
        box, old, ratio = picture.boxes[place], picture.request.view, picture.request.ratio
        left, top, right, bottom = np.round((np.array(box) + np.array([-1, -1, 1, 1])) * ratio).tolist()
        source = QRectF(left, top, right - left, bottom - top).intersected(picture.corners.rect())
        target = QRectF(source.topLeft() / ratio, source.size() / ratio)
        shift_x = self.view.width - old.width if box.right > old.width - 20 else 0
        shift_y = self.view.height - old.height if box.bottom > old.height - 20 else 0
        return source, target.translated(shift_x, shift_y)

    def _paint_badges(self, painter: QPainter) -> None:
        metrics = painter.fontMetrics()
        for badge in self.badges:
            box = QRectF(0, 0, metrics.horizontalAdvance(badge.label) + 9, metrics.height() + 1)
            box.moveCenter(QPointF(self.pixel_of(badge.lon, badge.lat)) - QPointF(1, 1) * box.height() / 2)
            painter.setPen(QColor(self.theme.panel))
            painter.setBrush(QColor(self.theme.ink))
            painter.drawRoundedRect(box, 7, 7)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, badge.label)

    def _paint_line(
        self, painter: QPainter, lonlat: Floats, strokes: Sequence[tuple[str, float]], dashed: bool = False
    ) -> None:
        pixels = self.view.pixels(lonlat)
        along_px = np.cumsum(np.hypot(*np.diff(pixels, axis=0, prepend=pixels[:1]).T))
        kept = np.diff(along_px // _OVERLAY_STEP_PX, prepend=-1) > 0
        kept[-1] = True
        start, end, along_px = pixels[kept][:-1], pixels[kept][1:], along_px[kept][:-1]
        size = self.view.width, self.view.height
        seen = ((np.maximum(start, end) >= 0) & (np.minimum(start, end) <= size)).all(axis=1)
        # Qt strokes separate segments far faster than one long, wide line.
        segments = [QLineF(*ends) for ends in np.hstack((start, end))[seen].tolist()]
        for colour, width in strokes:
            painter.setPen(QPen(QColor(colour), width, c=Qt.PenCapStyle.RoundCap))
            painter.drawLines(segments)
        if dashed:
            gaps = QPen(QColor(self.theme.panel), strokes[-1][1], c=Qt.PenCapStyle.FlatCap)
            gaps.setDashPattern([_RAIL_DASH_PX / gaps.widthF()] * 2)
            for segment, offset_px in zip(segments, along_px[seen].tolist(), strict=True):
                gaps.setDashOffset(offset_px / gaps.widthF())
                painter.setPen(gaps)
                painter.drawLine(segment)

    def _paint_overlay(self, painter: QPainter) -> None:
        lines, text = self._overlay
        for line in filter(len, lines):
            self._paint_line(painter, line, ((self.theme.panel, 5), (self.theme.ink, 2.2)))
        glowing = (self.theme.highlight, 8), (self.theme.live, 3.2)  # as the ring around the chosen site
        for trace in self.live_traces:
            self._paint_line(painter, trace.lonlat, glowing, trace.dashed)
        if text := text or self.live_text:
            size = QRectF(painter.fontMetrics().boundingRect(self.rect(), Qt.TextFlag.TextWordWrap, text))
            box = QRectF(self._cursor + QPointF(16, 16), size.adjusted(0, 0, 14, 8).size())
            box.moveRight(min(box.right(), self.width() - 2))
            if box.bottom() > self.height():
                box.moveBottom(self._cursor.y() - 10)
            painter.setPen(QColor(self.theme.rule))
            painter.setBrush(QColor(self.theme.panel))
            painter.drawRoundedRect(box, 4, 4)
            painter.setPen(QColor(self.theme.ink))
            painter.drawText(box.adjusted(7, 4, 0, 0), Qt.TextFlag.TextWordWrap, text)
