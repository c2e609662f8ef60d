"""The Gantt chart as a tab of the results, with its legend and its commands."""

from collections.abc import Callable
from datetime import datetime

from PySide6.QtCore import QPoint, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton, QWidget

from lpl_gui.i18n import _
from lpl_gui.model.schedules import ACTIVITY_TITLES, Activity
from lpl_gui.window.gantt import Gantt
from lpl_gui.window.gantt_painter import paint_bar
from lpl_gui.window.gantt_rows import GanttRows
from lpl_gui.window.session import Session
from lpl_gui.window.widgets import column, icon, row

_SWATCH_PX = 11


class SchedulePage(QWidget):
    def __init__(self, session: Session, rows: GanttRows, replan: Callable[[str], None]) -> None:
        """`replan` gets a truck that broke down, or ""."""
        super().__init__()
        self._session, self._replan = session, replan
        self._shown = session.presentation
        self.gantt = gantt = Gantt(rows)
        tools = [
            _tool(
                _("Closer (wheel, or double-click a shift)"), "magnify-plus-outline", lambda: gantt.zoom(2)
            ),
            _tool(_("Further"), "magnify-minus-outline", lambda: gantt.zoom(1 / 2)),
            _tool(_("All days"), "arrow-expand-horizontal", gantt.show_all),
        ]
        layout = column(gantt, row(Legend(rows.schedule.replanned_at is not None), *tools))
        layout.setSpacing(0)
        self.setLayout(layout)
        gantt.duty_clicked.connect(session.choose_row)
        gantt.moment_picked.connect(gantt.show_moment)
        gantt.menu_wanted.connect(self._show_menu)
        session.row_chosen.connect(self._show_row)

    def _show_row(self) -> None:
        if self._session.presentation is self._shown:  # else this page is about to go
            self.gantt.show_duty(self._session.row)

    def _show_menu(self, moment: datetime, truck: str, place: QPoint) -> None:
        self.gantt.moment_picked.emit(moment)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(_("Plan again from here…"), lambda: self._replan(""))
        if truck:
            title = _("{truck} broke down here…").format(truck=truck.replace("&", "&&"))
            menu.addAction(title, lambda: self._replan(truck))
        menu.popup(place)


class Legend(QWidget):
    def __init__(self, has_kept: bool) -> None:
        super().__init__()
        self.entries: list[tuple[str, Activity, bool]] = [
            (_(title), activity, False) for activity, title in ACTIVITY_TITLES.items()
        ]
        if has_kept:
            self.entries.insert(0, (_("Kept"), "drive_loaded", True))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)

    def minimumSizeHint(self) -> QSize:
        return QSize(sum(self._width_px(title) for title, *_look in self.entries) + 6, 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        x = 6
        with QPainter(self) as painter:
            for title, activity, kept in self.entries:
                swatch = QRectF(x, (self.height() - _SWATCH_PX) // 2, _SWATCH_PX, _SWATCH_PX)
                paint_bar(painter, swatch, activity, kept)
                box = QRectF(swatch.right() + 3, 0, self.width(), self.height())
                painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, title)
                x += self._width_px(title)

    def _width_px(self, title: str) -> int:
        return _SWATCH_PX + 11 + self.fontMetrics().horizontalAdvance(title)


def _tool(tip: str, icon_name: str, on_click: Callable[[], None]) -> QToolButton:
    tool = QToolButton(autoRaise=True)
    tool.setIcon(icon(icon_name))
    tool.setText(tip)
    tool.setToolTip(tip)
    tool.clicked.connect(lambda: on_click())
    return tool
