"""The report on a schedule."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from functools import partial

from lpl_gui.charts.gantt import gantt_figure
from lpl_gui.i18n import _
from lpl_gui.model.report import Chart
from lpl_gui.model.routes import SiteJoin
from lpl_gui.model.schedules import Duty, Schedule
from lpl_gui.model.settings import title_of
from lpl_gui.reports import schedule_sheets as sheets
from lpl_gui.reports.bars import stacked_bars, upright_bars
from lpl_gui.reports.numbers import shown
from lpl_gui.reports.schedule_sheets import events_of, hours_of
from lpl_gui.reports.summary import Figure, Report, assumptions_of, figure, joins_sheets, per_m3, titled
from lpl_gui.reports.tall_chart import TallChart

_GANTT_TRUCKS, _GANTT_DAYS = 56, 7  # on one chart
_MOST_TRUCK_BARS = 40


def schedule_report(schedule: Schedule, joins: Sequence[SiteJoin] = ()) -> Report:
    """The rows of its first sheet are the schedule's duties, in order."""
    last_day = schedule.first_day + timedelta(schedule.days - 1)
    title = _("Schedule from {first} to {last}") if schedule.days > 1 else _("Schedule for {first}")
    return Report(
        titled(title.format(first=shown(schedule.first_day), last=shown(last_day)), schedule.project),
        _figures(schedule),
        [
            sheets.duties_sheet(schedule),
            sheets.events_sheet(schedule),
            sheets.deliveries_sheet(schedule),
            sheets.queues_sheet(schedule),
            sheets.trucks_sheet(schedule),
            sheets.shortfalls_sheet(schedule),
            *joins_sheets(schedule.project, joins),
        ],
        list(schedule.notes),
        _assumptions(schedule),
        [*_gantt_charts(schedule), *queue_charts(schedule), *fleet_charts(schedule)],
    )


def schedule_totals(schedule: Schedule) -> dict[str, object]:
    """What programs read in summary.json."""
    duties = schedule.duties
    return {
        "delivered_m3": float(schedule.delivered_m3),
        "shortfall_m3": float(schedule.shortfall_m3),
        "total_cost": float(schedule.total_cost),
        "lower_bound": float(schedule.lower_bound),
        "gap": schedule.gap,
        "extra_cost": float(schedule.extra_cost),
        "currency": schedule.project.settings.currency,
        "km": sum(duty.km for duty in duties),
        "empty_km": sum(event.km for event in events_of(duties, "drive_empty")),
        "loaded_share": sheets.loaded_share(duties),
        "truck_hours": sum(duty.hours for duty in duties),
        "diesel_l": _diesel_l(schedule),
        "co2_kg": _co2_kg(schedule),
        "seed": int(schedule.seed),
        "iterations": int(schedule.iterations),
    }


def _diesel_l(schedule: Schedule) -> float:
    project = schedule.project
    return sum(
        duty.km * project.settings.trucks[project.truck_name(duty.shift.type)].diesel_l_per_km
        for duty in schedule.duties
    )


def _co2_kg(schedule: Schedule) -> float:
    return _diesel_l(schedule) * schedule.project.settings.plan.co2_kg_per_l


def _figures(schedule: Schedule) -> list[Figure]:
    duties, currency, gap = schedule.duties, schedule.project.settings.currency, schedule.gap
    figures = [
        figure(_("Delivered"), schedule.delivered_m3, _("m³")),
        figure(_("Shortfall"), schedule.shortfall_m3, _("m³"), 2 if 0 < schedule.shortfall_m3 < 1 else 0),
        figure(_("Total cost"), schedule.total_cost, currency),
        figure(_("Lower bound"), schedule.lower_bound, currency),
        Figure(_("Gap to the bound"), _("not known"))
        if gap is None
        else figure(_("Gap to the bound"), 100 * gap, "%", 2),
    ]
    if schedule.delivered_m3:
        figures.append(
            figure(_("Mean cost"), schedule.total_cost / schedule.delivered_m3, per_m3(currency), 2)
        )
    if schedule.extra_cost:
        figures.append(figure(_("Onward haulage and chipping, extra"), schedule.extra_cost, currency))
    if (share := sheets.loaded_share(duties)) is not None:
        co2_kg = _co2_kg(schedule)
        figures += [
            figure(_("Trucks at work"), len({duty.shift.truck for duty in duties})),
            figure(_("Trucks drive"), sum(duty.km for duty in duties), _("km")),
            figure(_("Driven loaded"), 100 * share, "%"),
            figure(_("Truck hours"), sum(duty.hours for duty in duties), _("h")),
            figure(_("Diesel"), _diesel_l(schedule), _("l")),
            figure(_("CO₂"), co2_kg / 1000, _("t"), 1 if co2_kg >= 1000 else 3),
        ]
    return figures


def _assumptions(schedule: Schedule) -> list[str]:
    project, settings = schedule.project, schedule.project.settings
    types = {name: settings.trucks[name] for name in {project.truck_name(s.type): 0 for s in project.fleet}}
    fixed = ", ".join(f"{title_of(name)} {shown(truck.fixed_cost_per_day)}" for name, truck in types.items())
    diesel = ", ".join(f"{title_of(name)} {shown(truck.diesel_l_per_km)}" for name, truck in types.items())
    paid = _(
        "A truck is paid for its km and hours from garage to garage, and for each day that it works, "
        "in {currency}: {costs}."
    )
    rest = _(
        "A driver rests {rest} min before driving passes {after} h, and drives at most {most} h a shift."
    )
    work = settings.work
    return [
        *assumptions_of(project, types, paid.format(currency=settings.currency, costs=fixed)),
        rest.format(
            rest=shown(work.break_min), after=shown(work.break_after_h), most=shown(work.max_driving_h)
        ),
        _(
            "No schedule that delivers as much costs less than the lower bound, once any difference in "
            "onward haulage and chipping is counted. The cost exceeds the best possible by the gap at most."
        ),
        _("Waiting is for a bay or for a site to open. A break taken meanwhile does not count as waiting."),
        _("Diesel in l/km: {rates}. CO₂ is that of the trucks alone, at {co2} kg a litre.").format(
            rates=diesel, co2=shown(settings.plan.co2_kg_per_l)
        ),
        _("The seed of the search is {seed}.").format(seed=schedule.seed),
    ]


def _gantt_charts(schedule: Schedule) -> list[Chart]:
    rows = {truck: row for row, truck in enumerate(dict.fromkeys(d.shift.truck for d in schedule.duties))}
    parts: dict[tuple[int, int], list[Duty]] = defaultdict(list)
    for duty in schedule.duties:
        week = (duty.day - schedule.first_day).days // _GANTT_DAYS
        parts[week, rows[duty.shift.truck] // _GANTT_TRUCKS].append(duty)
    return [
        TallChart(
            partial(gantt_figure, _("What each truck does"), duties),
            height_in=1 + 0.15 * len({duty.shift.truck for duty in duties}),
        )
        for _part, duties in sorted(parts.items())
    ]


def queue_charts(schedule: Schedule) -> list[Chart]:
    served_h: dict[str, float] = defaultdict(float)
    waiting_h: dict[str, float] = defaultdict(float)
    for event in events_of(schedule.duties, "load", "unload", "wait"):
        (waiting_h if event.activity == "wait" else served_h)[event.origin] += event.hours
    sites = list(served_h | waiting_h)
    series = {
        _("Loading and unloading"): [served_h[site] for site in sites],
        _("Waiting"): [waiting_h[site] for site in sites],
    }
    chart = partial(stacked_bars, _("Queues: truck hours at each site"), sites, series)
    return [TallChart(chart, height_in=0.9 + 0.15 * min(len(sites), 15))] if sites else []


def fleet_charts(schedule: Schedule) -> list[Chart]:
    duties, available_h = sheets.duties_by_truck(schedule), sheets.shift_hours(schedule)
    charts: list[Chart] = []
    for first in range(0, len(duties) if schedule.duties else 0, _MOST_TRUCK_BARS):
        trucks = list(duties)[first : first + _MOST_TRUCK_BARS]
        groups = [duties[truck] for truck in trucks]
        series = {
            _("Drive loaded"): [hours_of(events_of(own, "drive_loaded")) for own in groups],
            _("Loading and unloading"): [hours_of(events_of(own, "load", "unload")) for own in groups],
            _("Waits and breaks"): [hours_of(events_of(own, "wait", "break")) for own in groups],
            _("Drive empty"): [hours_of(events_of(own, "drive_empty")) for own in groups],
        }
        limit = {_("Shift hours"): [available_h[truck] for truck in trucks]}
        names = [name if len(name) <= 14 else f"…{name[-13:]}" for name in trucks]
        chart = partial(upright_bars, _("Use of the fleet, h"), names, series, lines=limit, stacked=True)
        charts.append(TallChart(chart, height_in=2.4))
    return charts
