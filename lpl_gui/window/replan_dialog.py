"""Asks from when to plan the rest of a schedule again, and which trucks are out."""

from datetime import datetime

from PySide6.QtCore import QDate, QDateTime, Qt, QTime, QTimeZone, Signal
from PySide6.QtWidgets import QDateTimeEdit, QDialog, QFormLayout, QListWidget, QListWidgetItem, QWidget

from lpl_gui.i18n import _, date_pattern
from lpl_gui.model.project import Project
from lpl_gui.window.dialogs import Buttons
from lpl_gui.window.gantt_rows import GanttRows
from lpl_gui.window.options import seconds_option
from lpl_gui.window.session import Session
from lpl_gui.window.widgets import column, label

_NO_SUMMER_TIME = QTimeZone.utc()  # a schedule's clock skips no hour


def with_road_edits(project: Project, source: Project) -> Project:
    edits = {"road_changes": source.road_changes, "drawn_roads": source.drawn_roads}
    return project.model_copy(update=edits)


class ReplanDialog(QDialog):
    """It leaves the window free, so that a moment can be picked on the chart and a road shut on the map."""

    moment_changed = Signal(object)
    confirmed = Signal()  # it is only hidden, so that its answers are still there if the work fails

    def __init__(self, parent: QWidget, session: Session, rows: GanttRows, seconds: int) -> None:
        super().__init__(parent)
        self._session, schedule = session, rows.schedule
        self._schedule = schedule
        self.setWindowTitle(_("Plan the rest again"))
        self.when = QDateTimeEdit()
        self.when.setTimeZone(_NO_SUMMER_TIME)
        self.when.setDisplayFormat(f"{date_pattern()} HH:mm")
        self.when.setCalendarPopup(True)
        first = schedule.replanned_at or rows.moment(0)
        self.set_moment(datetime.now() if first <= datetime.now() < rows.moment(rows.length_h) else first)
        self.when.dateTimeChanged.connect(lambda: self.moment_changed.emit(self.moment))
        self.trucks = QListWidget()
        for truck in rows.trucks:
            item, is_out = QListWidgetItem(truck, self.trucks), truck in schedule.broken
            item.setCheckState(Qt.CheckState.Checked if is_out else Qt.CheckState.Unchecked)
            if is_out:
                item.setFlags(Qt.ItemFlag.NoItemFlags)
        self.seconds = seconds_option(seconds)
        self.roads = label()
        self.buttons = Buttons(self, _("Plan again"))
        form = QFormLayout()
        form.addRow(_("From"), self.when)
        form.addRow(_("Broken down"), self.trucks)
        form.addRow(self.seconds.title, self.seconds.widget)
        hint = label(_("Trips begun by then are kept. Type the moment, or click the chart's time axis."))
        self.setLayout(layout := column(hint, self.roads, self.buttons, margin=12))
        layout.insertLayout(1, form)
        self.resize(320, 420)
        session.changed.connect(self._show_roads)
        self._show_roads()

    @property
    def moment(self) -> datetime:
        day, clock = self.when.date(), self.when.time()
        return datetime(day.year(), day.month(), day.day(), clock.hour(), clock.minute())

    @property
    def broken(self) -> list[str]:
        items = map(self.trucks.item, range(self.trucks.count()))
        return [item.text() for item in items if item.checkState() == Qt.CheckState.Checked]

    def accept(self) -> None:
        self.hide()
        self.confirmed.emit()

    def set_moment(self, at: datetime) -> None:
        day, clock = QDate(at.year, at.month, at.day), QTime(at.hour, at.minute)
        self.when.setDateTime(QDateTime(day, clock, _NO_SUMMER_TIME))

    def tick(self, truck: str) -> None:
        for item in self.trucks.findItems(truck, Qt.MatchFlag.MatchExactly):
            item.setCheckState(Qt.CheckState.Checked)
            self.trucks.scrollToItem(item)

    def _show_roads(self) -> None:
        project, before = self._session.project, self._schedule.project.road_changes
        shut = sum(change.closed and change not in before for change in project.road_changes)
        text = _(
            "Roads shut since this schedule was made: {count}. To shut one, press Edit road above the map."
        )
        lines = [text.format(count=shut)]
        if with_road_edits(self._session.solved, project) != project:
            lines.append(_("Your other changes to the project count only when you press Run."))
        self.roads.setText("\n".join(lines))
