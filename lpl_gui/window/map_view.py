"""The map as the user handles it. It reports what is done on it, and changes nothing itself."""

from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QCursor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from lpl_gui.charts.pen import Pen
from lpl_gui.charts.sites import SYMBOL_RADIUS, draw_symbol, site_at
from lpl_gui.charts.traces import trace_at
from lpl_gui.charts.viewport import Viewport
from lpl_gui.model.records import Site
from lpl_gui.window.map_canvas import MapCanvas
from lpl_gui.window.map_pictures import as_qimage

_DRAG_FROM_PX = 5
_WHEEL_ZOOM, _KEY_ZOOM, _KEY_PAN_PX = 1.35, 1.5, 100
_PANS = {Qt.Key.Key_Left: (1, 0), Qt.Key.Key_Right: (-1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}
_ZOOMS = {Qt.Key.Key_Plus: _KEY_ZOOM, Qt.Key.Key_Equal: _KEY_ZOOM, Qt.Key.Key_Minus: 1 / _KEY_ZOOM}


class Pointer(NamedTuple):
    """Where the mouse is, and what lies under it."""

    lon: float
    lat: float
    site: str | None
    trace_key: int | None
    position: QPoint  # on the widget


@dataclass
class _Press:
    button: Qt.MouseButton
    start: QPointF
    site: Site | None  # that it would drag
    symbol: QImage | None = None
    cursor: QCursor | None = None  # to put back; set once the press has become a drag


class MapView(MapCanvas):
    clicked = Signal(object)
    double_clicked = Signal(object)
    menu_wanted = Signal(object)
    hovered = Signal(object)
    site_carried = Signal(str, float, float)  # at each step of a drag
    let_go = Signal()  # the mouse left the map, or a drag of a site ended in any way
    site_dropped = Signal(str, float, float)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.sites_draggable = True
        self._press: _Press | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def site_at(self, position: QPoint) -> str | None:
        site = site_at(self.view, self.scene.sites, position.x(), position.y())
        return site.name if site else None

    def trace_at(self, position: QPoint) -> int | None:
        # In the midst of a zoom, ask the view that was drawn: its lanes are laid out already.
        view = self._picture.request.view if self._picture and self._pause.isActive() else self.view
        x, y = view.pixels(self.view.lonlat(position.x(), position.y()))[0]
        for traces in self.selection.extra, self.scene.traces:
            if trace := trace_at(view, traces, x, y):
                return trace.key
        return None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        button, at = event.button(), event.position()
        if self._press or button not in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            return
        drags = self.sites_draggable and button == Qt.MouseButton.LeftButton and not self._on_legend(at)
        site = site_at(self.view, self.scene.sites, at.x(), at.y()) if drags else None
        self._press, self._cursor = _Press(button, at, site), at

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at, before = event.position(), self._cursor
        self._cursor = at
        if self._press and not event.buttons() & self._press.button:
            self._end_press()  # a dialog took the release
        press = self._press
        if press is None:
            self.hovered.emit(self._pointer(at))
            if self._overlay[1] or self.live_text:
                self.update()
            return
        if press.cursor is None:
            if (at - press.start).manhattanLength() < _DRAG_FROM_PX:
                return
            press.cursor, before = self.cursor(), press.start
            press.symbol = self._symbol_of(press.site) if press.site else None
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
        if press.site:
            to = self._carried(press.site, at - press.start)
            self.site_carried.emit(press.site.name, *self.view.lonlat(to.x(), to.y()))
            self.update()
        else:
            self._move(self.view.panned(at.x() - before.x(), at.y() - before.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press, at = self._press, event.position()
        if press is None or event.button() != press.button:
            return
        self._end_press()
        if press.cursor is not None:
            if press.site and self.rect().contains(at.toPoint()):
                to = self._carried(press.site, at - press.start)
                self.site_dropped.emit(press.site.name, *self.view.lonlat(to.x(), to.y()))
        elif press.button == Qt.MouseButton.LeftButton:
            if self._on_legend(at):
                self._toggle_legend()
            else:
                self.clicked.emit(self._pointer(at))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not self._on_legend(event.position()):
            self.double_clicked.emit(self._pointer(event.position()))

    def leaveEvent(self, event: QEvent) -> None:
        self.let_go.emit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._end_press()
        self.menu_wanted.emit(self._pointer(QPointF(event.pos())))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom_at(_WHEEL_ZOOM ** (event.angleDelta().y() / 120), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _PANS:
            self._move(self.view.panned(*(_KEY_PAN_PX * step for step in _PANS[key])))
        elif key in _ZOOMS:
            self.zoom(_ZOOMS[key])
        elif key == Qt.Key.Key_Escape and self._press:
            self._end_press()
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self._zoom_at(1 + event.value(), event.position())
                return True
        elif event.type() == QEvent.Type.ShortcutOverride and self._press:
            event.accept()  # so that Escape ends the drag, whatever else it does in the window
            return True
        return super().event(event)

    def _paint_overlay(self, painter: QPainter) -> None:
        super()._paint_overlay(painter)
        if (press := self._press) and press.site and press.symbol:
            to = self._carried(press.site, self._cursor - press.start)
            painter.drawImage(to - QPointF(2 * SYMBOL_RADIUS, 2 * SYMBOL_RADIUS), press.symbol)

    def _zoom_at(self, factor: float, at: QPointF) -> None:
        if not (self._press and self._press.site):
            self._move(self.view.zoomed(factor, at.x(), at.y()))

    def _end_press(self) -> None:
        if self._press and self._press.cursor is not None:
            self.setCursor(self._press.cursor)
            if self._press.site:
                self.let_go.emit()
            self.update()
        self._press = None

    def _pointer(self, at: QPointF) -> Pointer:
        position = at.toPoint()
        lon, lat = self.view.lonlat(at.x(), at.y())
        return Pointer(lon, lat, self.site_at(position), self.trace_at(position), position)

    def _carried(self, site: Site, by: QPointF) -> QPointF:
        return QPointF(*self.view.pixels((site.lon, site.lat))[0]) + by

    def _symbol_of(self, site: Site) -> QImage:
        pen, ratio = Pen(Viewport(4 * SYMBOL_RADIUS, 4 * SYMBOL_RADIUS)), self.devicePixelRatioF()
        draw_symbol(pen, site.kind, (2 * SYMBOL_RADIUS, 2 * SYMBOL_RADIUS), SYMBOL_RADIUS, self.theme)
        return as_qimage(pen.as_image(ratio), ratio)
