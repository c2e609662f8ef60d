"""The shifts that are there to be filled, and what is kept of an earlier schedule."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from itertools import combinations

from lpl_gui.errors import InputError
from lpl_gui.i18n import _
from lpl_gui.model.project import Project
from lpl_gui.model.records import Shift
from lpl_gui.model.schedules import Duty, Event, Schedule
from lpl_gui.model.times import minute_of

MOST_DAYS = 62


@dataclass(frozen=True, eq=False)
class Slot:
    """A fleet row on a day. With events `done` it is under way, and goes on from the end of the last one."""

    shift: Shift
    day: date
    earliest: datetime
    latest: datetime
    done: tuple[Event, ...] = ()

    @property
    def start_site(self) -> str:
        return self.done[-1].destination if self.done else self.shift.garage

    def driven_s(self) -> tuple[int, int]:
        """In all, and since the last break."""
        driven_s = unrested_s = 0
        for event in self.done:
            seconds = round(3600 * event.hours) * event.activity.startswith("drive")
            driven_s += seconds
            unrested_s = 0 if event.activity == "break" else unrested_s + seconds
        return driven_s, unrested_s


def days_of(first_day: date, days: int) -> list[date]:
    if not 1 <= days <= MOST_DAYS:
        raise InputError(
            _("A schedule covers from 1 to {most} days. Give such a number.").format(most=MOST_DAYS)
        )
    if not 1900 < first_day.year < 3000:
        raise InputError(
            _("“{value}” cannot be used.").format(value=first_day)
            + " "
            + _("Give a date such as 2027-03-31.")
        )
    return [first_day + timedelta(offset) for offset in range(days)]


def slots_of(project: Project, days: list[date]) -> list[Slot]:
    _check_fleet(project)
    working = [day for day in days if project.settings.work.is_working_day(day)]
    if not working:
        raise InputError(_("All of these days are days off. Choose other days, or change the working time."))
    slots = []
    for shift in project.fleet:
        for day in working:
            start = datetime.combine(day, time()) + timedelta(minutes=minute_of(shift.start))
            slots.append(Slot(shift, day, start, start + timedelta(seconds=int(3600 * shift.hours + 1e-6))))
    return slots


def rest_of(
    schedule: Schedule, slots: list[Slot], at: datetime, broken: Collection[str]
) -> tuple[list[Duty], list[Slot]]:
    """The duties that are over by then, and the slots that are left or under way."""
    free = {
        (slot.shift.truck, slot.shift.start, slot.day): slot
        for slot in slots
        if slot.shift.truck not in broken
    }
    over, under_way = [], []
    for duty in schedule.duties:
        if duty.events[0].start >= at:
            continue
        slot = free.pop((duty.shift.truck, duty.shift.start, duty.day), None)
        done = tuple(replace(event, kept=True) for event in _begun(duty, at, finishing=slot is not None))
        if slot and len(done) < len(duty.events):
            under_way.append(replace(slot, shift=duty.shift, earliest=done[-1].end, done=done))
        elif done:
            over.append(replace(duty, events=done, cut_short=duty.cut_short or len(done) < len(duty.events)))
    left = [replace(slot, earliest=max(slot.earliest, at)) for slot in free.values() if slot.latest > at]
    return over, under_way + left


def _begun(duty: Duty, at: datetime, finishing: bool) -> Iterator[Event]:
    """Whole trips: those set out on by then, or for a truck that is out, those finished by then."""
    trip: list[Event] = []
    for event in duty.events:
        trip.append(event)
        if event.activity == "unload" or event is duty.events[-1]:
            is_kept = (trip[0].start < at) if finishing else (event.end <= at)
            if is_kept:
                yield from trip
            trip = []


def _check_fleet(project: Project) -> None:
    if not project.fleet:
        raise InputError(_("The project has no fleet. List the trucks and their garages in the Fleet table."))
    for (row, one), (other_row, other) in combinations(enumerate(project.fleet, 1), 2):
        if one.truck != other.truck:
            continue
        place = _("Fleet, rows {one} and {other}").format(one=row, other=other_row)
        later_min = (minute_of(other.start) - minute_of(one.start)) % 1440
        if later_min < 60 * one.hours - 1e-6 or 1440 - later_min < 60 * other.hours - 1e-6:
            cause = _("The shifts of truck “{truck}” overlap. Start the second after the first has ended.")
            raise InputError(f"{place}: {cause.format(truck=one.truck)}")
        if (one.type, one.garage) != (other.type, other.garage):
            cause = _("Truck “{truck}” has two types or two garages. Give both shifts the same.")
            raise InputError(f"{place}: {cause.format(truck=one.truck)}")
