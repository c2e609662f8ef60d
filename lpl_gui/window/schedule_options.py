"""The choices of a schedule that follow the project."""

from datetime import date, timedelta

from PySide6.QtCore import QDate

from lpl_gui.i18n import _
from lpl_gui.model.project import Project
from lpl_gui.model.times import first_day, month_of
from lpl_gui.window.options import Choice, Day


class FirstDay(Day):
    def __init__(self) -> None:
        super().__init__(_("First day"))
        self._offered: date | None = None

    def follow(self, project: Project) -> None:
        if (
            day := likely_first_day(project, date.today())
        ) != self._offered:  # else the planner's choice stays
            self._offered = day
            self.editor.setDate(QDate(day.year, day.month, day.day))


def likely_first_day(project: Project, today: date) -> date:
    """The next Monday on which wood is wanted and some is cut. If all demand is past, its first Monday."""
    months = sorted({demand.month for demand in project.demand if demand.month})
    if not months:
        return _monday_from(
            max(today, min((row.first_day or today for row in project.supply), default=today))
        )
    mondays = (_monday_from(max(today, first_day(month))) for month in months if month >= month_of(today))
    return next((day for day in mondays if month_of(day) in months), _monday_from(first_day(months[0])))


def volumes_option() -> Choice:
    """True for the volumes of the year plan, which needs a demand by months."""

    def choices(project: Project) -> dict[bool, str]:
        by_months = any(demand.month for demand in project.demand)
        return {False: _("From the tables")} | ({True: _("From the year plan")} if by_months else {})

    option = Choice(_("Volumes"), choices)
    option.box.setToolTip(
        _("The tables are Supply and Demand. A plan of monthly demand saves wood for later months.")
    )
    return option


def _monday_from(day: date) -> date:
    return day + timedelta(-day.weekday() % 7)
