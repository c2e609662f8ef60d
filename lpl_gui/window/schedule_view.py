"""A schedule as the window shows it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtWidgets import QWidget

from lpl_gui.charts.scene import Mark, Scene
from lpl_gui.charts.schedule_scene import duty_traces, schedule_scene
from lpl_gui.i18n import _, local_date
from lpl_gui.jobs.export import report_of
from lpl_gui.model.schedules import ACTIVITY_TITLES, Duty, Schedule
from lpl_gui.model.sheets import Column, Sheet
from lpl_gui.reports.schedule import fleet_charts, queue_charts
from lpl_gui.reports.stops import place_numbers, stops_of
from lpl_gui.window.chart_page import ChartPage
from lpl_gui.window.gantt_rows import GanttRows
from lpl_gui.window.presentation import Details, Page, Presentation
from solvers.watch import Watch


@dataclass(frozen=True, eq=False)
class ScheduleView(Presentation):
    result: Schedule


def view_of(schedule: Schedule, make_gantt: Callable[[GanttRows], QWidget], watch: Watch) -> ScheduleView:
    traces, key = schedule_scene(schedule)
    pages = [Page(_("Gantt chart"), partial(make_gantt, GanttRows(schedule)), leads=True)]
    charts = {_("Queue chart"): queue_charts(schedule), _("Fleet chart"): fleet_charts(schedule)}
    pages += [Page(title, partial(ChartPage, own)) for title, own in charts.items() if own]
    return ScheduleView(
        schedule,
        report_of(schedule, watch),
        Scene(traces=traces, key=key),
        partial(_details, schedule),
        pages,
        day=schedule.first_day,
        chosen_row=0 if schedule.duties else None,
        shares_traces=True,
    )


def _details(schedule: Schedule, row: int) -> Details:
    duty = schedule.duties[row]
    numbers = {place: str(number) for place, number in place_numbers(stops_of(duty)).items()}  # the driver's
    sites = [site for site in schedule.project.sites if site.name in numbers]
    title = f"{duty.shift.truck}, {local_date(duty.events[0].start)}–{duty.events[-1].end:%H:%M}"
    return Details(
        title + (" " + _("(cut short)") if duty.cut_short else ""),
        sheets=[_timetable(duty, numbers)],
        traces=duty_traces(duty, row),
        badges=[Mark(site.lon, site.lat, numbers[site.name]) for site in sites],
    )


def _timetable(duty: Duty, numbers: dict[str, str]) -> Sheet:
    events = duty.events
    places = [
        _("On the road") if e.activity == "break" and e.origin != e.destination else e.destination
        for e in events
    ]
    columns = (
        Column("start", _("Start"), [f"{event.start:%H:%M}" for event in events]),
        Column("activity", _("Activity"), [_(ACTIVITY_TITLES[event.activity]) for event in events]),
        Column("stop", _("No."), [numbers.get(place, "") for place in places]),
        Column("place", _("At or to"), places),
        Column("volume_m3", _("m³"), [event.volume_m3 for event in events], 1),
        Column("km", _("km"), [event.km or None for event in events], 1),
        Column("assortment", _("Assortment"), [event.assortment for event in events]),
        Column("kept", _("Note"), [_("Kept") if event.kept else "" for event in events]),
    )
    return Sheet("timetable", _("Timetable"), columns)
