"""Paints the part of a Gantt chart that is in sight."""

import math
from dataclasses import dataclass
from datetime import datetime

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QGuiApplication, QPainter, QPalette, QPen

from lpl_gui.charts.gantt import ACTIVITY_COLOURS
from lpl_gui.charts.theme import LIGHT
from lpl_gui.i18n import N_, _, local_date
from lpl_gui.model.schedules import Activity
from lpl_gui.window.gantt_rows import GanttRows
from lpl_gui.window.widgets import is_dark

_WEEKDAYS = (N_("Mon"), N_("Tue"), N_("Wed"), N_("Thu"), N_("Fri"), N_("Sat"), N_("Sun"))
_TICK_STEPS_H = (0.25, 0.5, 1, 2, 3, 6, 12)
_LEAST_NAMED_BAR_PX = 44
_KEPT_OPACITY = 0.35
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
Role = QPalette.ColorRole


@dataclass(frozen=True)
class Frame:
    """Where hours and rows lie on the widget."""

    plot: QRectF  # right of the names and under the axis
    start_h: float
    span_h: float
    row_px: int
    scrolled_px: int

    @property
    def hour_px(self) -> float:
        return max(self.plot.width(), 1) / self.span_h

    def x(self, hours: float) -> float:
        return self.plot.left() + (hours - self.start_h) * self.hour_px

    def hours(self, x: float) -> float:
        return self.start_h + (x - self.plot.left()) / self.hour_px

    def row(self, y: float) -> int:
        return math.floor((y - self.plot.top() + self.scrolled_px) / self.row_px)

    def box(self, row: int, start_h: float, end_h: float) -> QRectF:
        top = self.plot.top() + row * self.row_px - self.scrolled_px
        return QRectF(self.x(start_h), top, (end_h - start_h) * self.hour_px, self.row_px)


def paint_bar(painter: QPainter, box: QRectF, activity: Activity, kept: bool = False) -> None:
    """Kept work is pale and hatched."""
    colour = QColor(ACTIVITY_COLOURS[activity])
    if colour.lightness() < 88 and is_dark(QGuiApplication.palette()):
        colour = colour.lighter(165)
    if kept:
        painter.fillRect(box, QBrush(colour, Qt.BrushStyle.BDiagPattern))
        colour.setAlphaF(_KEPT_OPACITY)
    painter.fillRect(box, colour)


class GanttPainter:
    def __init__(self, painter: QPainter, palette: QPalette, rows: GanttRows, frame: Frame) -> None:
        self._painter, self._palette, self._rows, self._frame = painter, palette, rows, frame
        self._metrics, self._plot = painter.fontMetrics(), frame.plot
        self._end_h = frame.start_h + frame.span_h
        last_row = min(frame.row(frame.plot.bottom()), len(rows.trucks) - 1)
        self._seen = range(frame.row(frame.plot.top()), last_row + 1)

    def paint(self, chosen: int | None, moment: datetime | None) -> None:
        painter, plot, rows = self._painter, self._plot, self._rows
        span = None if chosen is None else rows.spans[chosen]
        painter.fillRect(QRectF(0, 0, plot.right(), plot.top()), self._palette.window())
        painter.setClipRect(QRectF(0, plot.top(), plot.right(), plot.height()))
        for row in self._seen:
            self._name(row, is_chosen=span is not None and span[0] == row)
        painter.setClipRect(QRectF(plot.left(), 0, plot.width(), plot.bottom()))
        self._axis()
        if moment:
            self._flag(moment)
        painter.setClipRect(plot)
        for row in self._seen:
            self._work(row)
        if span:
            painter.setPen(QPen(self._palette.color(Role.Text), 2))
            painter.drawRect(self._frame.box(*span).adjusted(-1, 1, 1, -1))
        for line, style in (
            (rows.schedule.replanned_at, Qt.PenStyle.DashLine),
            (moment, Qt.PenStyle.SolidLine),
        ):
            if line:
                self._rule(rows.hours(line), plot.top(), QPen(QColor(LIGHT.warning), 2, style))

    def _name(self, row: int, is_chosen: bool) -> None:
        band = self._frame.box(row, self._frame.start_h, self._end_h)
        band.setLeft(0)
        if is_chosen or row % 2:
            self._painter.fillRect(band, self._faint(Role.Highlight, 60) if is_chosen else self._faint())
        band.setRight(self._plot.left())
        self._write(band.adjusted(6, 0, -2, 0), self._rows.trucks[row], self._palette.color(Role.Text))

    def _axis(self) -> None:
        frame, plot, line_px = self._frame, self._plot, self._plot.top() / 2
        work, ink = self._rows.schedule.project.settings.work, self._palette.color(Role.WindowText)
        for number in range(int(frame.start_h // 24), int(self._end_h // 24) + 1):
            day = self._rows.moment(24 * number).date()
            box = QRectF(frame.x(24 * number), 0, 24 * frame.hour_px, line_px)
            if not work.is_working_day(day):
                self._painter.fillRect(QRectF(box.x(), plot.top(), box.width(), plot.height()), self._faint())
            self._rule(24 * number, 0, QPen(self._faint(alpha=110)))
            box.setLeft(max(box.left(), plot.left()) + 4)
            name = _(_WEEKDAYS[day.weekday()])
            titles = [f"{name} {day.day}", str(day.day)]
            # By the widest name, so that all the days are written alike.
            if all(
                self._fits(f"{_(other)} {local_date(day)}", 24 * frame.hour_px - 4) for other in _WEEKDAYS
            ):
                titles.insert(0, f"{name} {local_date(day)}")
            self._write(box, next((title for title in titles if self._fits(title, box.width())), ""), ink)
        wide_enough = (
            h for h in _TICK_STEPS_H if self._fits("00:000" if h < 1 else "000", h * frame.hour_px)
        )
        if (step_h := next(wide_enough, None)) is None:
            return
        for tick in range(int(frame.start_h / step_h), int(self._end_h / step_h) + 1):
            at_h, width_px = tick * step_h, step_h * frame.hour_px
            self._rule(at_h, line_px, QPen(self._faint(alpha=30)))
            clock = f"{self._rows.moment(at_h):%H:%M}"
            box = QRectF(frame.x(at_h) + 3, line_px, width_px, line_px)
            self._write(box, clock if self._fits("00:000", width_px) else clock[:2], self._faint(alpha=170))

    def _work(self, row: int) -> None:
        frame, schedule = self._frame, self._rows.schedule
        for bar in self._rows.between(row, frame.start_h, self._end_h):
            box, event = frame.box(row, bar.start_h, bar.end_h).adjusted(0, 3, 0, -3), bar.event
            paint_bar(self._painter, box, event.activity, event.kept)
            if box.width() > _LEAST_NAMED_BAR_PX and event.activity in ("load", "unload", "drive_loaded"):
                is_deep = QColor(ACTIVITY_COLOURS[event.activity]).lightness() < 140
                ink = (
                    self._palette.color(Role.Text) if event.kept else QColor("white" if is_deep else "black")
                )
                text = event.assortment if event.activity == "drive_loaded" else event.origin
                self._write(box.adjusted(3, -3, -1, 3), text, ink)
        if schedule.replanned_at and self._rows.trucks[row] in schedule.broken:
            box = frame.box(row, max(self._rows.hours(schedule.replanned_at), frame.start_h), self._end_h)
            self._write(box.adjusted(6, 0, 0, 0), _("Out of service"), QColor(LIGHT.warning))

    def _flag(self, moment: datetime) -> None:
        text, line_px = f"{moment:%H:%M}", self._plot.top() / 2
        width_px = self._metrics.horizontalAdvance(text) + 8
        box = QRectF(self._frame.x(self._rows.hours(moment)) - width_px / 2, line_px, width_px, line_px)
        self._painter.fillRect(box, QColor(LIGHT.warning))
        self._write(box.adjusted(4, 0, 0, 0), text, QColor("white"))

    def _rule(self, at_h: float, top: float, pen: QPen) -> None:
        self._painter.setPen(pen)
        self._painter.drawLine(QLineF(self._frame.x(at_h), top, self._frame.x(at_h), self._plot.bottom()))

    def _write(self, box: QRectF, text: str, colour: QColor) -> None:
        self._painter.setPen(colour)
        fitted = self._metrics.elidedText(text, Qt.TextElideMode.ElideRight, math.ceil(box.width()))
        self._painter.drawText(box, _LEFT, fitted)

    def _fits(self, text: str, width_px: float) -> bool:
        return self._metrics.horizontalAdvance(text) < width_px

    def _faint(self, role: Role = Role.Text, alpha: int = 12) -> QColor:
        colour = self._palette.color(role)
        colour.setAlpha(alpha)
        return colour
