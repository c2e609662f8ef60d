"""What the checks have in common."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from lpl_gui.model.base import folded
from lpl_gui.model.schedules import Activity, Duty, Event, Schedule
from lpl_gui.model.settings import Settings, TruckType

DRIVES: tuple[Activity, ...] = ("drive_empty", "drive_loaded")
SERVICES: tuple[Activity, ...] = ("load", "unload")
SLACK_H = 1.001 / 3600  # events are timed to the second
SLACK_M3 = 1e-3


def events_of(schedule: Schedule, *activities: Activity) -> Iterator[tuple[Duty, Event]]:
    for duty in schedule.duties:
        yield from ((duty, event) for event in duty.events if event.activity in activities)


def place(duty: Duty, event: Event | None = None) -> str:
    if event is None:
        return f"{duty.shift.truck} on {duty.day}"
    return f"{duty.shift.truck}, {event.activity} at {event.start}"


def moment(day: date, minute: int) -> datetime:
    return datetime.combine(day, time()) + timedelta(minutes=minute)


def days_from(first: date, count: int) -> list[date]:
    return [first + timedelta(day) for day in range(count)]


def payload_m3(truck: TruckType, assortment: str, settings: Settings) -> float:
    """By volume or loose volume, and by mass. Nothing, if the type does not carry the assortment."""
    wood = settings.wood(assortment)
    if truck.assortments and folded(assortment) not in map(folded, truck.assortments):
        return 0.0
    if truck.loose_m3:
        room_m3 = truck.loose_m3 / wood.loose_per_m3 * (wood.chip_roadside_per_m3 is not None)
    else:
        needs_chip_truck = wood.is_chipped and wood.chip_plant_per_m3 is None
        room_m3 = 0.0 if needs_chip_truck else truck.payload_m3 * wood.load_share
    return min(room_m3, truck.payload_t / wood.t_per_m3) if truck.payload_t else room_m3
