"""A schedule laid out for its Gantt chart: a row for each truck, in hours from the first midnight."""

from bisect import bisect_right
from datetime import datetime, time, timedelta
from typing import NamedTuple

from lpl_gui.i18n import _, local_date
from lpl_gui.model.schedules import ACTIVITY_TITLES, Event, Schedule
from lpl_gui.reports.numbers import shown


class Bar(NamedTuple):
    start_h: float
    end_h: float
    duty: int  # its place among the schedule's duties
    event: Event


class GanttRows:
    """A truck with no work has its row too."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self._midnight = datetime.combine(schedule.first_day, time())
        self.trucks = list(dict.fromkeys(shift.truck for shift in schedule.project.fleet))
        self.bars: list[list[Bar]] = [[] for _truck in self.trucks]
        self.spans: list[tuple[int, float, float]] = []  # of each duty: its row, its start and its end
        for place, duty in enumerate(schedule.duties):
            row = self.trucks.index(duty.shift.truck)
            bars = [Bar(self.hours(one.start), self.hours(one.end), place, one) for one in duty.events]
            self.bars[row] += bars
            self.spans.append((row, bars[0].start_h, bars[-1].end_h))
        self.length_h = max([24.0 * schedule.days, *(end_h for _row, _start_h, end_h in self.spans)])

    def hours(self, moment: datetime) -> float:
        return (moment - self._midnight).total_seconds() / 3600

    def moment(self, hours: float) -> datetime:
        return self._midnight + timedelta(minutes=round(hours * 60))

    def between(self, row: int, start_h: float, end_h: float) -> list[Bar]:
        bars = self.bars[row]
        first = bisect_right(bars, start_h, key=lambda bar: bar.end_h)
        return bars[first : bisect_right(bars, end_h, key=lambda bar: bar.start_h)]


def place_of(event: Event) -> str:
    return event.origin if event.origin == event.destination else f"{event.origin} → {event.destination}"


def description(truck: str, event: Event) -> str:
    lines = [
        f"{truck}, {local_date(event.start)}–{event.end:%H:%M}",
        f"{_(ACTIVITY_TITLES[event.activity])}: {place_of(event)}",
    ]
    if event.km:
        lines.append(_("{distance} km").format(distance=shown(event.km, 1)))
    if event.volume_m3:
        load = _("{volume} m³ of {assortment} for {mill}")
        lines.append(
            load.format(volume=shown(event.volume_m3, 1), assortment=event.assortment, mill=event.mill)
        )
    if event.kept:
        lines.append(_("Kept from the earlier schedule."))
    return "\n".join(lines)
