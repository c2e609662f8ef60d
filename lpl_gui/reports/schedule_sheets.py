"""The tables of a schedule."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from itertools import accumulate

from lpl_gui.i18n import _
from lpl_gui.model.plans import CAUSE_TITLES
from lpl_gui.model.schedules import ACTIVITY_TITLES, Activity, Duty, Event, Schedule
from lpl_gui.model.settings import title_of
from lpl_gui.model.sheets import Column, Sheet


def events_of(duties: Iterable[Duty], *activities: Activity) -> list[Event]:
    return [event for duty in duties for event in duty.events if event.activity in activities]


def volume_m3(events: Iterable[Event]) -> float:
    return sum(event.volume_m3 or 0.0 for event in events)


def hours_of(events: Iterable[Event]) -> float:
    return sum((event.hours for event in events), 0.0)


def loaded_share(duties: Sequence[Duty]) -> float | None:
    km = sum(duty.km for duty in duties)
    return sum(event.km for event in events_of(duties, "drive_loaded")) / km if km else None


def duties_by_truck(schedule: Schedule) -> dict[str, list[Duty]]:
    """In the fleet's order, idle trucks included."""
    duties: dict[str, list[Duty]] = {shift.truck: [] for shift in schedule.project.fleet}
    for duty in schedule.duties:
        duties.setdefault(duty.shift.truck, []).append(duty)
    return duties


def shift_hours(schedule: Schedule) -> dict[str, float]:
    """Of each truck, on all the working days."""
    days = (schedule.first_day + timedelta(number) for number in range(schedule.days))
    working_days = sum(map(schedule.project.settings.work.is_working_day, days))
    hours: dict[str, float] = defaultdict(float)
    for shift in schedule.project.fleet:
        hours[shift.truck] += shift.hours * working_days
    return hours


def duties_sheet(schedule: Schedule) -> Sheet:
    duties = schedule.duties
    columns = (
        Column("truck", _("Truck"), [duty.shift.truck for duty in duties]),
        Column("garage", _("Garage"), [duty.shift.garage for duty in duties]),
        Column("start", _("Leaves"), [duty.events[0].start for duty in duties]),
        Column("end", _("Ends"), [duty.events[-1].end for duty in duties]),
        *_work_columns([[duty] for duty in duties], schedule),
        Column("note", _("Note"), [_("Cut short") if duty.cut_short else "" for duty in duties]),
    )
    return Sheet("duties", _("Shifts"), columns)


def events_sheet(schedule: Schedule) -> Sheet:
    events = [event for duty in schedule.duties for event in duty.events]
    titles = {activity: _(title) for activity, title in ACTIVITY_TITLES.items()}
    activities = [event.activity for event in events]
    columns = (
        Column("truck", _("Truck"), [duty.shift.truck for duty in schedule.duties for _event in duty.events]),
        Column("start", _("Start"), [event.start for event in events]),
        Column("end", _("End"), [event.end for event in events]),
        Column("activity", _("Activity"), [titles[activity] for activity in activities], codes=activities),
        Column("from", _("From"), [event.origin for event in events]),
        Column("to", _("To"), [event.destination for event in events]),
        Column("assortment", _("Assortment"), [event.assortment for event in events]),
        Column("volume_m3", _("Volume, m³"), [event.volume_m3 for event in events], 3),
        Column("km", _("Distance, km"), [event.km for event in events], 2, summed=True),
        Column("mill", _("For mill"), [event.mill for event in events]),
    )
    return Sheet("events", _("Events"), columns)


def deliveries_sheet(schedule: Schedule) -> Sheet:
    """A load counts on the day when its unloading starts."""
    loads: dict[tuple[str, date, str, str], list[Event]] = defaultdict(list)
    for event in events_of(schedule.duties, "unload"):
        station = event.destination if event.destination != event.mill else ""
        loads[event.mill, event.start.date(), event.assortment, station].append(event)
    keys = sorted(loads)
    columns = (
        Column("mill", _("Mill"), [key[0] for key in keys]),
        Column("day", _("Day"), [key[1] for key in keys]),
        Column("assortment", _("Assortment"), [key[2] for key in keys]),
        Column("station", _("Left at station"), [key[3] for key in keys]),
        Column("loads", _("Loads"), [len(loads[key]) for key in keys], 0, summed=True),
        Column("volume_m3", _("Volume, m³"), [volume_m3(loads[key]) for key in keys], 1, summed=True),
    )
    return Sheet("deliveries", _("Deliveries by mill and day"), columns)


def queues_sheet(schedule: Schedule) -> Sheet:
    served: dict[str, list[Event]] = defaultdict(list)
    waiting: dict[str, list[Event]] = defaultdict(list)
    for event in events_of(schedule.duties, "load", "unload", "wait"):
        (waiting if event.activity == "wait" else served)[event.origin].append(event)
    sites = [site for site in schedule.project.sites if site.name in served or site.name in waiting]
    visits, waits = [served[site.name] for site in sites], [waiting[site.name] for site in sites]
    longest_min = [60 * max((event.hours for event in own), default=0.0) for own in waits]
    columns = (
        Column("site", _("Site"), [site.name for site in sites]),
        Column("bays", _("Bays"), [site.bays for site in sites], 0),
        Column("visits", _("Trucks served"), list(map(len, visits)), 0, summed=True),
        Column("service_h", _("Loading and unloading, h"), list(map(hours_of, visits)), 1, summed=True),
        Column("most_served", _("Most served at once"), list(map(_most_at_once, visits)), 0),
        Column("waits", _("Trucks that wait"), list(map(len, waits)), 0, summed=True),
        Column("waiting_h", _("Waiting, h"), list(map(hours_of, waits)), 2, summed=True),
        Column("longest_wait_min", _("Longest wait, min"), longest_min, 0),
        Column("longest_queue", _("Longest queue"), list(map(_most_at_once, waits)), 0),
    )
    return Sheet("queues", _("Queues"), columns)


def trucks_sheet(schedule: Schedule) -> Sheet:
    duties, available_h = duties_by_truck(schedule), shift_hours(schedule)
    types = {shift.truck: shift.type for shift in schedule.project.fleet}
    kinds = [types.get(truck, "") for truck in duties]
    used = [
        100 * sum(duty.hours for duty in own) / available_h[truck] if available_h[truck] else None
        for truck, own in duties.items()
    ]
    columns = (
        Column("truck", _("Truck"), list(duties)),
        Column("type", _("Type"), list(map(title_of, kinds)), codes=kinds),
        Column("shifts", _("Shifts worked"), list(map(len, duties.values())), 0, summed=True),
        Column("used_pct", _("Shift hours used, %"), used, 0),
        *_work_columns(list(duties.values()), schedule),
    )
    return Sheet("trucks", _("Use of the fleet"), columns)


def shortfalls_sheet(schedule: Schedule) -> Sheet:
    rows = schedule.shortfalls
    causes = [row.cause for row in rows]
    columns = (
        Column("mill", _("Mill"), [row.mill for row in rows]),
        Column("assortment", _("Assortment"), [row.assortment for row in rows]),
        Column("volume_m3", _("Volume, m³"), [row.volume_m3 for row in rows], 1, summed=True),
        Column("cause", _("Cause"), [_(CAUSE_TITLES[cause]) for cause in causes], codes=causes),
    )
    return Sheet("shortfalls", _("Shortfalls"), columns)


def _work_columns(groups: Sequence[Sequence[Duty]], schedule: Schedule) -> list[Column]:
    loads = [events_of(group, "unload") for group in groups]
    shares = [None if share is None else 100 * share for share in map(loaded_share, groups)]
    cost_title = _("Cost, {unit}").format(unit=schedule.project.settings.currency)
    return [
        Column("loads", _("Loads"), list(map(len, loads)), 0, summed=True),
        Column("volume_m3", _("Volume, m³"), list(map(volume_m3, loads)), 1, summed=True),
        Column("km", _("Distance, km"), [sum(duty.km for duty in own) for own in groups], 1, summed=True),
        Column("loaded_pct", _("Driven loaded, %"), shares, 0),
        Column("hours", _("Time, h"), [sum(duty.hours for duty in own) for own in groups], 1, summed=True),
        Column("cost", cost_title, [sum(duty.cost for duty in own) for own in groups], 0, summed=True),
    ]


def _most_at_once(events: Sequence[Event]) -> int:
    changes = sorted(change for event in events for change in ((event.start, 1), (event.end, -1)))
    return max(accumulate((step for _moment, step in changes), initial=0))
