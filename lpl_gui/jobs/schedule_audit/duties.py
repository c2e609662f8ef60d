"""Each truck's own rules: its hours, the order of its work, its driver's rest and its cost."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta
from itertools import pairwise

from lpl_gui.jobs.schedule_audit.terms import DRIVES, SERVICES, SLACK_H, moment, place
from lpl_gui.model.schedules import Duty, Event, Schedule
from lpl_gui.model.settings import TruckType, WorkSettings
from lpl_gui.model.times import minute_of


def strangers(schedule: Schedule) -> Iterator[str]:
    fleet, names = set(schedule.project.fleet), {site.name for site in schedule.project.sites}
    for duty in schedule.duties:
        if duty.shift not in fleet:
            yield f"{place(duty)}: its shift is not in the fleet"
        if not duty.events:
            yield f"{place(duty)}: a duty with no events"
        for event in duty.events:
            if not {event.origin, event.destination} <= names:
                yield f"{place(duty, event)}: an unknown site"


def faults(schedule: Schedule) -> Iterator[str]:
    settings = schedule.project.settings
    by_truck: dict[str, list[Duty]] = defaultdict(list)
    for duty in sorted(schedule.duties, key=lambda duty: duty.events[0].start):
        truck, earlier = settings.trucks[duty.shift.type], by_truck[duty.shift.truck]
        yield from _hours(duty, schedule)
        yield from _places(duty)
        yield from _cargo(duty, truck)
        yield from _driving(duty, settings.work)
        yield from _replanning(duty, schedule)
        yield from _cost(duty, truck, first_of_day=all(other.day != duty.day for other in earlier))
        if earlier and duty.events[0].start < earlier[-1].events[-1].end:
            yield f"{place(duty)}: two duties at once"
        if any((other.shift, other.day) == (duty.shift, duty.day) for other in earlier):
            yield f"{place(duty)}: one shift is worked twice"
        earlier.append(duty)
    if not 0 <= schedule.lower_bound <= schedule.total_cost * (1 + 1e-9) + 1e-6:
        yield f"the lower bound {schedule.lower_bound} is not between 0 and the cost {schedule.total_cost}"


def _hours(duty: Duty, schedule: Schedule) -> Iterator[str]:
    if not 0 <= (duty.day - schedule.first_day).days < schedule.days:
        yield f"{place(duty)}: outside the scheduled days"
    if not schedule.project.settings.work.is_working_day(duty.day):
        yield f"{place(duty)}: works on a day off"
    opens = moment(duty.day, minute_of(duty.shift.start))
    closes = opens + timedelta(hours=duty.shift.hours + SLACK_H / 2)
    if duty.events[0].start < opens or duty.events[-1].end > closes:
        yield f"{place(duty)}: outside the shift's hours"
    for event in duty.events:
        if event.end < event.start:
            yield f"{place(duty, event)}: ends before it starts"
    for before, event in pairwise(duty.events):
        if event.start != before.end:
            yield f"{place(duty, event)}: does not start as the event before it ends"


def _places(duty: Duty) -> Iterator[str]:
    here = duty.shift.garage
    before: Event | None = None
    under_way = False  # a drive has been cut by a break, and must go on
    for event in duty.events:
        ends = event.origin, event.destination
        on_road = event.activity == "break" and event.origin != event.destination
        if on_road or under_way:
            if not before or ends != (before.origin, before.destination):
                yield f"{place(duty, event)}: a break on the road does not share the ends of its drive"
            elif not on_road and event.activity not in DRIVES:
                yield f"{place(duty, event)}: the drive does not go on after its break"
        elif event.origin != here and not _goes_on(before, event):
            yield f"{place(duty, event)}: starts at {event.origin}, but the truck is at {here}"
        if event.activity not in DRIVES and (event.km or (event.origin != event.destination and not on_road)):
            yield f"{place(duty, event)}: moves without driving"
        here, before, under_way = event.destination, event, on_road
    if (under_way or here != duty.shift.garage) and not duty.cut_short:
        yield f"{place(duty)}: does not end at its garage"


def _goes_on(before: Event | None, event: Event) -> bool:
    """A break of no length leaves nothing between the two rows of a drive."""
    return (
        before is not None
        and event.activity in DRIVES
        and (before.activity, before.origin, before.destination)
        == (event.activity, event.origin, event.destination)
    )


def _cargo(duty: Duty, truck: TruckType) -> Iterator[str]:
    aboard = None
    for event in duty.events:
        cargo = event.assortment, event.volume_m3, event.mill
        if event.activity == "load":
            if aboard:
                yield f"{place(duty, event)}: loads a truck that is not empty"
            aboard = cargo
        elif event.activity == "drive_empty" and aboard:
            yield f"{place(duty, event)}: drives empty with a load aboard"
        elif event.activity in ("drive_loaded", "unload") and cargo != aboard:
            yield f"{place(duty, event)}: carries {cargo}, which is not what was loaded"
        if event.activity == "unload":
            aboard = None
        if event.activity in SERVICES:
            minutes = truck.load_min if event.activity == "load" else truck.unload_min
            if abs(event.hours - minutes / 60) > SLACK_H:
                yield f"{place(duty, event)}: does not take the service time of {minutes} min"
    if aboard and not duty.cut_short:
        yield f"{place(duty)}: ends with a load aboard"


def _driving(duty: Duty, work: WorkSettings) -> Iterator[str]:
    total_h = unbroken_h = rest_h = 0.0
    for event in duty.events:
        rest_h = rest_h + event.hours if event.activity == "break" else 0.0
        if rest_h >= work.break_min / 60 - SLACK_H:
            unbroken_h = 0.0
        if event.activity in DRIVES:
            total_h, unbroken_h = total_h + event.hours, unbroken_h + event.hours
            if work.break_min and unbroken_h > work.break_after_h + SLACK_H:
                yield f"{place(duty, event)}: {unbroken_h:.3f} h of driving without a break"
    if total_h > work.max_driving_h + SLACK_H:
        yield f"{place(duty)}: {total_h:.3f} h is more than the longest driving in a shift"


def _replanning(duty: Duty, schedule: Schedule) -> Iterator[str]:
    at = schedule.replanned_at
    if at is None and (duty.cut_short or any(event.kept for event in duty.events)):
        yield f"{place(duty)}: kept or cut short in a schedule that was not made again"
    for event in duty.events:
        if at and not event.kept and event.start < at:
            yield f"{place(duty, event)}: new work in the past"
        if duty.shift.truck in schedule.broken and not (at and event.kept and event.start <= at):
            yield f"{place(duty, event)}: new work for a broken truck"


def _cost(duty: Duty, truck: TruckType, first_of_day: bool) -> Iterator[str]:
    hours = (duty.events[-1].end - duty.events[0].start) / timedelta(hours=1)
    cost = duty.km * truck.cost_per_km + hours * truck.cost_per_h + first_of_day * truck.fixed_cost_per_day
    if not math.isclose(duty.cost, cost, rel_tol=1e-7, abs_tol=1e-4):
        yield f"{place(duty)}: its cost is {cost:.4f}, not {duty.cost:.4f}"
