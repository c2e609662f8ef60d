"""A Gantt chart by truck, as the user handles it. It reports what is done on it."""

from datetime import datetime

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from lpl_gui.i18n import _
from lpl_gui.window.gantt_painter import Frame, GanttPainter
from lpl_gui.window.gantt_rows import Bar, GanttRows, description
from lpl_gui.window.widgets import plain_tip

_LEAST_SPAN_H = 2
_ZOOM_STEP = 1.35
_DRAG_FROM_PX, _REACH_PX, _WIDEST_NAMES_PX = 5, 3, 150
_MOMENT_STEP_H = 0.25
_ZOOMS = {Qt.Key.Key_Plus: _ZOOM_STEP, Qt.Key.Key_Equal: _ZOOM_STEP, Qt.Key.Key_Minus: 1 / _ZOOM_STEP}
_STEPS = {Qt.Key.Key_Left: (0, -1), Qt.Key.Key_Right: (0, 1), Qt.Key.Key_Up: (-1, 0), Qt.Key.Key_Down: (1, 0)}
_FEW_TRUCKS = 8  # their rows can be taller, and still all in sight


class Gantt(QAbstractScrollArea):
    """The horizontal scroll bar counts minutes, and the vertical one pixels."""

    duty_clicked = Signal(int)
    moment_picked = Signal(object)
    menu_wanted = Signal(object, str, object)  # the moment, the truck or "", and the place on the screen

    def __init__(self, rows: GanttRows) -> None:
        super().__init__()
        self.rows = rows
        self.chosen: int | None = None
        self.moment: datetime | None = None
        self._span_h = rows.length_h
        self._press: tuple[QPointF, Frame] | None = None
        self._is_dragging = False
        metrics = self.fontMetrics()
        self._axis_px = 2 * metrics.height() + 4
        self._row_px = metrics.height() + (14 if len(rows.trucks) <= _FEW_TRUCKS else 4)
        self._names_px = min(max(map(metrics.horizontalAdvance, rows.trucks)) + 14, _WIDEST_NAMES_PX)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(_("Gantt chart"))
        self.verticalScrollBar().setSingleStep(self._row_px)

    @property
    def frame(self) -> Frame:
        plot = QRectF(self.viewport().rect()).adjusted(self._names_px, self._axis_px, 0, 0)
        start_h, scrolled_px = self.horizontalScrollBar().value() / 60, self.verticalScrollBar().value()
        return Frame(plot, start_h, self._span_h, self._row_px, scrolled_px)

    def show_hours(self, start_h: float, span_h: float) -> None:
        self._span_h = min(max(span_h, _LEAST_SPAN_H), self.rows.length_h)
        bar, span_min = self.horizontalScrollBar(), round(60 * self._span_h)
        bar.setRange(0, round(60 * self.rows.length_h) - span_min)
        bar.setPageStep(span_min)
        bar.setSingleStep(span_min // 20)
        bar.setValue(round(60 * start_h))
        self.viewport().update()

    def show_all(self) -> None:
        self.show_hours(0, self.rows.length_h)

    def zoom(self, factor: float, x: float | None = None) -> None:
        """Closer by a factor above 1. The time at `x` stays where it is."""
        frame = self.frame
        at_h = frame.hours(frame.plot.center().x() if x is None else x)
        span_h = max(frame.span_h / factor, _LEAST_SPAN_H)
        self.show_hours(at_h - (at_h - frame.start_h) * span_h / frame.span_h, span_h)

    def show_duty(self, duty: int | None) -> None:
        self.chosen = duty
        if duty is not None:
            frame, (row, start_h, end_h), bar = self.frame, self.rows.spans[duty], self.verticalScrollBar()
            top_px = row * self._row_px
            bar.setValue(min(max(bar.value(), top_px + self._row_px - int(frame.plot.height())), top_px))
            if end_h <= frame.start_h or start_h >= frame.start_h + frame.span_h:
                self.show_hours(start_h - max(frame.span_h - (end_h - start_h), 0) / 2, frame.span_h)
        self.viewport().update()

    def show_moment(self, moment: datetime | None) -> None:
        self.moment = moment
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            GanttPainter(painter, self.palette(), self.rows, self.frame).paint(self.chosen, self.moment)

    def resizeEvent(self, event: QResizeEvent) -> None:
        room_px = int(self.frame.plot.height())
        self.verticalScrollBar().setRange(0, max(len(self.rows.trucks) * self._row_px - room_px, 0))
        self.verticalScrollBar().setPageStep(room_px)
        if event.oldSize().height() < 0:  # only now is it known what is in sight
            self.show_duty(self.chosen)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn, x = event.angleDelta(), event.position().x()
        if x < self._names_px or abs(turn.x()) > abs(turn.y()):
            super().wheelEvent(event)
        else:
            self.zoom(_ZOOM_STEP ** (turn.y() / 120), x)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._press, self._is_dragging = (event.position(), self.frame), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._press:
            start, frame = self._press
            moved = event.position() - start
            self._is_dragging |= moved.manhattanLength() >= _DRAG_FROM_PX
            if self._is_dragging:
                self.show_hours(frame.start_h - moved.x() / frame.hour_px, frame.span_h)
                self.verticalScrollBar().setValue(round(frame.scrolled_px - moved.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press, self._press, at = self._press, None, event.position()
        if press is None or self._is_dragging:
            return
        if self._on_axis(at):
            self.moment_picked.emit(self._moment_at(at))
        elif bar := self._bar_at(at):
            self.duty_clicked.emit(bar.duty)
        elif at.x() < self._names_px and (row := self._row_at(at)) is not None:
            self._choose_nearest([row], self.frame.start_h)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if bar := self._bar_at(event.position()):
            _row, start_h, end_h = self.rows.spans[bar.duty]
            self.show_hours(start_h - 0.5, end_h - start_h + 1)
        elif not self._on_axis(event.position()):
            self.show_all()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        at = QPointF(event.pos())
        truck = "" if (row := self._row_at(at)) is None else self.rows.trucks[row]
        self.menu_wanted.emit(self._moment_at(at), truck, event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _ZOOMS:
            self.zoom(_ZOOMS[key])
        elif key in _STEPS and self.rows.spans:
            self._step(*_STEPS[key])
        else:
            super().keyPressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), plain_tip(self._tip_at(QPointF(event.pos()))), self)
            return True
        return super().viewportEvent(event)

    def _tip_at(self, at: QPointF) -> str:
        if self._on_axis(at):
            return _("Click to pick the moment from which to plan again.")
        if (row := self._row_at(at)) is None:
            return ""
        if bar := self._bar_at(at):
            return description(self.rows.trucks[row], bar.event)
        return self.rows.trucks[row] if at.x() < self._names_px else ""

    def _step(self, down: int, right: int) -> None:
        if self.chosen is None:
            self.duty_clicked.emit(0)
        elif right:
            self.duty_clicked.emit(min(max(self.chosen + right, 0), len(self.rows.spans) - 1))
        else:
            row, start_h, _end_h = self.rows.spans[self.chosen]
            end = len(self.rows.trucks) if down > 0 else -1
            self._choose_nearest(list(range(row + down, end, down)), start_h)

    def _choose_nearest(self, rows: list[int], at_h: float) -> None:
        """The duty that starts nearest to that hour, in the first of these rows that has any."""
        if bars := next(filter(None, (self.rows.bars[row] for row in rows)), None):
            duties = range(bars[0].duty, bars[-1].duty + 1)
            self.duty_clicked.emit(min(duties, key=lambda duty: abs(self.rows.spans[duty][1] - at_h)))

    def _on_axis(self, at: QPointF) -> bool:
        return at.y() < self.frame.plot.top() and at.x() >= self._names_px

    def _row_at(self, at: QPointF) -> int | None:
        row = self.frame.row(at.y())
        return row if at.y() >= self.frame.plot.top() and row < len(self.rows.trucks) else None

    def _bar_at(self, at: QPointF) -> Bar | None:
        if (row := self._row_at(at)) is None or at.x() < self._names_px:
            return None
        at_h, reach_h = self.frame.hours(at.x()), _REACH_PX / self.frame.hour_px
        near = self.rows.between(row, at_h - reach_h, at_h + reach_h)
        return min(near, key=lambda bar: max(bar.start_h - at_h, at_h - bar.end_h), default=None)

    def _moment_at(self, at: QPointF) -> datetime:
        at_h = self.frame.hours(max(at.x(), self._names_px))
        return self.rows.moment(round(at_h / _MOMENT_STEP_H) * _MOMENT_STEP_H)
